/* What the readers of each mesh format share. A new format is one parser and a row in read.c. */
#ifndef WF_CORE_MESH_FORMATS_H
#define WF_CORE_MESH_FORMATS_H

#include "core/io/text.h"
#include "core/mesh/mesh.h"

/** Adds the file's triangles to *out as they are, with no welding. */
typedef wf_status wf_mesh_parser(wf_context *ctx, const char *file, const wf_bytes *bytes,
                                 wf_mesh *out);

wf_mesh_parser wf_stl_parse, wf_obj_parse;

/** Whether the content is STL beyond doubt, whatever the file's name. */
bool wf_stl_is_certain(const wf_bytes *bytes);

/** Adds the vertex whose three coordinates start `text`. *rest is what follows them. */
wf_status wf_mesh_add_typed_vertex(wf_mesh *mesh, const char *text, const char **rest,
                                   wf_place place, wf_error *err);

wf_status wf_mesh_add_triangle(wf_mesh *mesh, wf_triangle triangle, wf_place place, wf_error *err);

/** Adds a face of 3 to WF_MOST_FACE_CORNERS vertices of the mesh, convex or not, as count - 2
 *  triangles. Sets *tangled if its outline crosses itself so that they cannot all face one way. */
wf_status wf_mesh_add_face(wf_mesh *mesh, const uint32_t *corners, size_t count, bool *tangled,
                           wf_place place, wf_error *err);

#endif
