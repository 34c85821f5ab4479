#include "job/describe.h"

#include "core/mesh/measure.h"
#include "core/mesh/read.h"
#include "core/strings.h"

static void summarise_bounds(const wf_box *box, wf_summary *summary)
{
    const wf_v3 low = box->low, high = box->high, size = wf_v3_sub(high, low);
    wf_summary_numbers(summary, NULL, "bounds",
                       (const double[]){low.x, low.y, low.z, high.x, high.y, high.z}, 6, 6);
    wf_summary_line(summary, "Size", "%g x %g x %g mm, from (%g, %g, %g)", size.x, size.y, size.z,
                    low.x, low.y, low.z);
}

static void summarise_mesh(const wf_mesh *mesh, const wf_mesh_edges *edges, wf_summary *summary)
{
    const wf_mesh_size size = wf_mesh_measure(mesh);
    const bool solid = wf_mesh_is_solid(edges);
    wf_summary_string(summary, NULL, "kind", "mesh");
    wf_summary_number(summary, NULL, "triangles", (double)mesh->triangles.count, 0);
    wf_summary_number(summary, NULL, "vertices", (double)mesh->vertices.count, 0);
    wf_summary_line(summary, "Mesh", "%zu triangles, %zu vertices", mesh->triangles.count,
                    mesh->vertices.count);
    summarise_bounds(&size.bounds, summary);
    wf_summary_number(summary, NULL, "area_mm2", size.area, 9);
    wf_summary_number(summary, NULL, "volume_mm3", solid ? size.volume : NAN, 9); /* NAN is null */
    wf_summary_flag(summary, NULL, "closed", edges->open == 0);
    wf_summary_number(summary, NULL, "open_edges", (double)edges->open, 0);
    wf_summary_number(summary, NULL, "unbalanced_edges", (double)edges->unbalanced, 0);
    wf_summary_line(summary, "Area", "%.7g mm2", size.area);
    if (solid)
        wf_summary_line(summary, "Volume", "%.7g mm3, closed", size.volume);
    else
        wf_summary_line(summary, "Volume",
                        "none: %zu edges are open, and at %zu the faces disagree on the outside",
                        edges->open, edges->unbalanced);
}

wf_status wf_describe_mesh(wf_context *ctx, const char *path, wf_summary *summary)
{
    wf_mesh mesh;
    wf_mesh_edges edges;
    wf_status status = wf_mesh_read(ctx, path, &mesh);
    if (status == WF_OK && !wf_mesh_check_edges(&mesh, &edges))
        status = WF_OUT_OF_MEMORY(&ctx->error);
    if (status == WF_OK)
        summarise_mesh(&mesh, &edges, summary);
    wf_mesh_free(&mesh);
    return status;
}

void wf_describe_toolpath(const wf_toolpath *path, bool sized, wf_summary *summary)
{
    const wf_toolpath_totals totals = wf_toolpath_measure(path);
    wf_box tips = WF_EMPTY_BOX;
    bool has_role[WF_ROLE_COUNT] = {0};
    int last_tool = 0;
    for (const wf_move *move = path->moves.at; move <= &WF_LAST(path->moves); move++) {
        wf_box_include(&tips, wf_widen(move->tip));
        has_role[move->role] = true;
        last_tool = move->tool > last_tool ? move->tool : last_tool;
    }
    wf_summary_string(summary, NULL, "kind", "toolpath");
    wf_summary_number(summary, NULL, "layers", (double)totals.layers, 0);
    wf_summary_number(summary, NULL, "moves", (double)path->moves.count - 1, 0);
    wf_summary_number(summary, NULL, "extruded_mm", totals.laid, 2);
    wf_summary_number(summary, NULL, "volume_mm3", sized ? totals.volume : NAN, 3);
    wf_summary_number(summary, NULL, "tilt_deg", wf_degrees(totals.tilt), 1);
    wf_summary_number(summary, NULL, "tools", last_tool + 1, 0);
    wf_summary_line(summary, "Toolpath",
                    "%zu layers, %zu moves, %.1f mm of bead, tool tilted up to %.0f deg",
                    totals.layers, path->moves.count - 1, totals.laid, wf_degrees(totals.tilt));
    summarise_bounds(&tips, summary);
    if (sized)
        wf_summary_line(summary, "Volume", "%.7g mm3", totals.volume);
    char names[200] = "";
    cJSON *const roles = wf_summary_array(summary, NULL, "roles");
    for (wf_role role = 0; role < WF_ROLE_COUNT; role++)
        if (has_role[role]) {
            wf_summary_string(summary, roles, NULL, wf_role_name(role));
            wf_append_listed(names, sizeof names, wf_role_name(role));
        }
    wf_summary_line(summary, "Roles", "%s", names);
}
