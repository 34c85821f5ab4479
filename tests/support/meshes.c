#include "tests/support/meshes.h"

#include "core/mesh/measure.h"
#include "core/mesh/read.h"

void assert_solid(const char *path, size_t vertices, double area, double volume,
                  const char *warning)
{
    wf_mesh mesh;
    wf_mesh_edges edges;
    ctx.warnings.count = 0;
    assert_ok(wf_mesh_read(&ctx, path, &mesh));
    ck_assert(wf_mesh_check_edges(&mesh, &edges) && wf_mesh_is_solid(&edges));
    ck_assert_uint_eq(mesh.vertices.count, vertices);
    assert_near(wf_mesh_measure(&mesh).area, area, 0.01);
    assert_near(wf_mesh_measure(&mesh).volume, volume, 0.01);
    ck_assert_uint_eq(ctx.warnings.count, warning != NULL);
    if (warning)
        assert_holds(ctx.warnings.at[0].message, warning);
    wf_mesh_free(&mesh);
}

wf_status read_soundly(const char *path)
{
    wf_mesh mesh;
    wf_status status = wf_mesh_read(&ctx, path, &mesh);
    bool sound = status != WF_OK || mesh.triangles.count > 0;
    for (size_t i = 0; status == WF_OK && i < 3 * mesh.triangles.count; i++)
        sound &= mesh.triangles.at[i / 3].corner[i % 3] < mesh.vertices.count;
    ck_assert(sound && (status != WF_OK || isfinite(wf_mesh_measure(&mesh).volume)));
    wf_mesh_free(&mesh);
    return status;
}

void assert_bad(const char *path, long line, const char *words)
{
    ck_assert_int_eq(read_soundly(path), WF_ERR_INPUT);
    assert_holds(ctx.error.cause, words);
    ck_assert_int_eq(ctx.error.line, line);
}
