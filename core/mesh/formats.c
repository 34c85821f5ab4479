#include "core/mesh/formats.h"

#include <string.h>

#include "core/geometry/vector.h"
#include "core/limits.h"
#include "core/number.h"
#include "core/strings.h"

static wf_status too_many(int most, const char *what, wf_place place, wf_error *err)
{
    return WF_FAIL(err, WF_ERR_TOO_LARGE, place,
                   "the mesh has more than %d %s, which is the limit" WF_HINT
                   "export it with a coarser tolerance",
                   most, what);
}

wf_status wf_mesh_add_typed_vertex(wf_mesh *mesh, const char *text, const char **rest,
                                   wf_place place, wf_error *err)
{
    double xyz[3];
    for (int i = 0; i < 3; i++) {
        text = wf_skip_space(text);
        if (!*text)
            return WF_FAIL(err, WF_ERR_INPUT, place,
                           "this vertex has %d of its 3 coordinates" WF_HINT
                           "the file is damaged or cut short; export it again",
                           i);
        const char *const end = wf_number_read(text, '.', &xyz[i]);
        if (!end || (*end && !wf_is_space(*end)) || fabs(xyz[i]) > WF_MOST_COORDINATE)
            return WF_FAIL(err, WF_ERR_INPUT, place,
                           "'%.*s' is not a coordinate" WF_HINT
                           "write a number with a decimal point, within %d mm of the origin",
                           (int)wf_min(40, (double)strcspn(text, " \t")), text, WF_MOST_COORDINATE);
        text = end;
    }
    *rest = text;
    if (mesh->vertices.count >= WF_MOST_VERTICES)
        return too_many(WF_MOST_VERTICES, "vertices", place, err);
    return WF_PUSH(mesh->vertices, wf_narrow(wf_v3_of(xyz))) ? WF_OK : WF_OUT_OF_MEMORY(err);
}

wf_status wf_mesh_add_triangle(wf_mesh *mesh, wf_triangle triangle, wf_place place, wf_error *err)
{
    if (mesh->triangles.count >= WF_MOST_TRIANGLES)
        return too_many(WF_MOST_TRIANGLES, "triangles", place, err);
    return WF_PUSH(mesh->triangles, triangle) ? WF_OK : WF_OUT_OF_MEMORY(err);
}
