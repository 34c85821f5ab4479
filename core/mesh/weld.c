/* Kept vertices are hashed by the grid cell that they lie in. Cells are much wider than the
 * tolerance, so most vertices need look in one alone. */
#include "core/mesh/weld.h"

#include "core/geometry/vector.h"

#define CELL_IN_TOLERANCES 16.0
#define NONE UINT32_MAX

typedef struct grid {
    const vec3s *vertices;
    uint32_t *slots; /* a kept vertex plus 1; 0 if free */
    size_t mask;
    vec3s origin;
    double tolerance, cells_per_mm;
} grid;

static int64_t cell_of(const grid *g, vec3s p, int axis, double shift)
{
    /* The half keeps flat faces through the origin off the borders of cells. */
    const double cells =
        ((double)p.raw[axis] - g->origin.raw[axis] + shift) * g->cells_per_mm + 0.5;
    const int64_t whole = (int64_t)cells;
    return whole - ((double)whole > cells);
}

static size_t first_slot(const grid *g, int64_t x, int64_t y, int64_t z)
{
    uint64_t hash = (uint64_t)x * 0x9E3779B97F4A7C15u;
    hash = (hash ^ hash >> 29 ^ (uint64_t)y) * 0xD6E8FEB86659FD93u;
    hash = (hash ^ hash >> 29 ^ (uint64_t)z) * 0x9E3779B97F4A7C15u;
    return (size_t)(hash >> 32) & g->mask;
}

static bool is_near(vec3s a, vec3s b, double tolerance)
{
    return fabsf(a.x - b.x) <= tolerance && fabsf(a.y - b.y) <= tolerance &&
           fabsf(a.z - b.z) <= tolerance;
}

/* The earliest of all within reach, so that every copy of a point gets the same answer. */
static uint32_t earliest_near(const grid *g, vec3s p)
{
    int64_t low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = cell_of(g, p, axis, -g->tolerance);
        high[axis] = cell_of(g, p, axis, g->tolerance);
    }
    uint32_t best = NONE;
    for (int64_t x = low[0]; x <= high[0]; x++)
        for (int64_t y = low[1]; y <= high[1]; y++)
            for (int64_t z = low[2]; z <= high[2]; z++)
                for (size_t s = first_slot(g, x, y, z); g->slots[s]; s = (s + 1) & g->mask) {
                    const uint32_t kept = g->slots[s] - 1;
                    if (kept < best && is_near(g->vertices[kept], p, g->tolerance))
                        best = kept;
                }
    return best;
}

static uint32_t find_or_keep(const grid *g, uint32_t vertex)
{
    const vec3s p = g->vertices[vertex];
    size_t slot = first_slot(g, cell_of(g, p, 0, 0), cell_of(g, p, 1, 0), cell_of(g, p, 2, 0));
    for (; g->slots[slot]; slot = (slot + 1) & g->mask)
        if (is_near(g->vertices[g->slots[slot] - 1], p, 0))
            return g->slots[slot] - 1;
    const uint32_t near = earliest_near(g, p);
    if (near != NONE)
        return near;
    g->slots[slot] = vertex + 1;
    return vertex;
}

/* `twin` holds, plus 1, the kept vertex of each that has been met. */
static void join_corners(wf_mesh *mesh, const grid *g, uint32_t *twin)
{
    size_t kept = 0;
    for (size_t t = 0; t < mesh->triangles.count; t++) {
        wf_triangle triangle = mesh->triangles.at[t];
        uint32_t *const c = triangle.corner;
        for (int i = 0; i < 3; i++) {
            if (!twin[c[i]])
                twin[c[i]] = find_or_keep(g, c[i]) + 1;
            c[i] = twin[c[i]] - 1;
        }
        if (c[0] != c[1] && c[1] != c[2] && c[2] != c[0])
            mesh->triangles.at[kept++] = triangle;
    }
    mesh->triangles.count = kept;
}

static void drop_unused_vertices(wf_mesh *mesh, uint32_t *new_index)
{
    for (size_t v = 0; v < mesh->vertices.count; v++)
        new_index[v] = NONE;
    for (size_t t = 0; t < mesh->triangles.count; t++)
        for (int i = 0; i < 3; i++)
            new_index[mesh->triangles.at[t].corner[i]] = 0;
    uint32_t kept = 0;
    for (size_t v = 0; v < mesh->vertices.count; v++)
        if (new_index[v] != NONE) {
            mesh->vertices.at[kept] = mesh->vertices.at[v];
            new_index[v] = kept++;
        }
    mesh->vertices.count = kept;
    for (size_t t = 0; t < mesh->triangles.count; t++)
        for (int i = 0; i < 3; i++)
            mesh->triangles.at[t].corner[i] = new_index[mesh->triangles.at[t].corner[i]];
}

bool wf_mesh_weld(wf_mesh *mesh, double tolerance)
{
    const size_t count = mesh->vertices.count;
    if (count == 0 || mesh->triangles.count == 0) {
        mesh->vertices.count = 0;
        return true;
    }
    size_t slots = 16;
    while (slots < count + count / 3)
        slots *= 2;
    const grid g = {.vertices = mesh->vertices.at,
                    .slots = calloc(slots, sizeof *g.slots),
                    .mask = slots - 1,
                    .origin = mesh->vertices.at[mesh->triangles.at[0].corner[0]],
                    .tolerance = tolerance,
                    .cells_per_mm = 1 / (CELL_IN_TOLERANCES * tolerance)};
    uint32_t *const scratch = calloc(count, sizeof *scratch);
    const bool has_memory = g.slots && scratch;
    if (has_memory) {
        join_corners(mesh, &g, scratch);
        drop_unused_vertices(mesh, scratch);
    }
    free(g.slots);
    free(scratch);
    return has_memory;
}
