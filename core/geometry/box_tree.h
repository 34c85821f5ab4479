/* A tree of boxes round things that appear one after another, to find those that a solid may touch.
 */
#ifndef WF_CORE_GEOMETRY_BOX_TREE_H
#define WF_CORE_GEOMETRY_BOX_TREE_H

#include <stdint.h>

#include "core/array.h"
#include "core/geometry/vector.h"

typedef struct wf_box_node {
    float low[3], high[3];
    uint32_t since; /* the time from which the thing, or the first thing below, is there */
    uint32_t
        link; /* a leaf's is the caller's; a branch's is WF_BRANCH | the node after all below it */
} wf_box_node;

#define WF_BRANCH 0x80000000u

typedef WF_ARRAY(wf_box_node) wf_box_nodes;

/** Sorts the leaves into a tree, in place. False if memory ran out. */
bool wf_box_tree_build(wf_box_nodes *nodes, int threads);

/** Four floats that are worked on at once. */
typedef float wf_floats __attribute__((vector_size(16)));

/** A region: within a box, and behind some planes. */
typedef struct wf_box_query {
    float low[3], high[3];
    /* Two sets of four planes: x, y and z of the outward normals, and the region's reach along
     * them. A zeroed plane holds everything. */
    wf_floats planes[2][4];
    bool has_sides; /* else the first set is not looked at */
    uint32_t now;   /* only things with `since` below this count */
} wf_box_query;

static inline bool wf_box_node_overlaps(const wf_box_node *node, const wf_box_query *query)
{
    /* One branch in place of seven, which no processor could predict. */
    float apart = 0;
    for (int k = 0; k < 3; k++) {
        const float above = node->low[k] - query->high[k], below = query->low[k] - node->high[k];
        const float gap = above > below ? above : below;
        apart = gap > apart ? gap : apart;
    }
    return (apart == 0) & (node->since < query->now);
}

/** The next leaf that reaches into the region, or NULL. Start with *cursor at 0. */
const wf_box_node *wf_box_tree_next(const wf_box_nodes *tree, const wf_box_query *query,
                                    size_t *cursor);

#endif
