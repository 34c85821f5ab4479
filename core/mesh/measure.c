#include "core/mesh/measure.h"

enum { SHORT_LIST = 24 };

wf_mesh_size wf_mesh_measure(const wf_mesh *mesh)
{
    wf_mesh_size size = {.bounds = WF_EMPTY_BOX};
    for (size_t t = 0; t < mesh->triangles.count; t++) {
        wf_v3 p[3];
        for (int i = 0; i < 3; i++) {
            p[i] = wf_widen(mesh->vertices.at[mesh->triangles.at[t].corner[i]]);
            wf_box_include(&size.bounds, p[i]);
        }
        /* Cones from a point of the mesh lose fewer digits than cones from a distant origin. */
        const wf_v3 apex = wf_widen(mesh->vertices.at[mesh->triangles.at[0].corner[0]]);
        const wf_v3 normal = wf_v3_cross(wf_v3_sub(p[1], p[0]), wf_v3_sub(p[2], p[0]));
        size.area += wf_v3_length(normal) / 2;
        size.volume += wf_v3_dot(normal, wf_v3_sub(p[0], apex)) / 6;
    }
    return size;
}

static int compare(const void *a, const void *b)
{
    const uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

static void sort(uint32_t *list, size_t count)
{
    if (count > SHORT_LIST) {
        qsort(list, count, sizeof *list, compare);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const uint32_t item = list[i];
        size_t k = i;
        for (; k > 0 && list[k - 1] > item; k--)
            list[k] = list[k - 1];
        list[k] = item;
    }
}

/* Lists each side of a triangle under its lower vertex, as twice the higher one plus 1 if it runs
 * downwards. Vertex v's list then ends at ends[v]. */
static void list_sides(const wf_mesh *mesh, uint32_t *ends, uint32_t *sides)
{
    for (size_t t = 0; t < mesh->triangles.count; t++)
        for (int i = 0; i < 3; i++) {
            const uint32_t *const c = mesh->triangles.at[t].corner, a = c[i], b = c[(i + 1) % 3];
            ends[(a < b ? a : b) + 1]++;
        }
    for (size_t v = 0; v < mesh->vertices.count; v++)
        ends[v + 1] += ends[v];
    for (size_t t = 0; t < mesh->triangles.count; t++)
        for (int i = 0; i < 3; i++) {
            const uint32_t *const c = mesh->triangles.at[t].corner, a = c[i], b = c[(i + 1) % 3];
            sides[ends[a < b ? a : b]++] = a < b ? 2 * b : 2 * a + 1;
        }
}

static void count_flaws(uint32_t *sides, size_t count, wf_mesh_edges *edges)
{
    sort(sides, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        size_t downwards = 0;
        for (; end < count && sides[end] / 2 == sides[first] / 2; end++)
            downwards += sides[end] % 2;
        edges->open += end - first == 1;
        edges->unbalanced += end - first > 1 && 2 * downwards != end - first;
    }
}

bool wf_mesh_check_edges(const wf_mesh *mesh, wf_mesh_edges *out)
{
    *out = (wf_mesh_edges){0};
    uint32_t *const ends = calloc(mesh->vertices.count + 1, sizeof *ends);
    uint32_t *const sides = calloc(3 * mesh->triangles.count + 1, sizeof *sides);
    const bool has_memory = ends && sides;
    if (has_memory) {
        list_sides(mesh, ends, sides);
        for (size_t v = 0, start = 0; v < mesh->vertices.count; start = ends[v++])
            count_flaws(sides + start, ends[v] - start, out);
    }
    free(ends);
    free(sides);
    return has_memory;
}
