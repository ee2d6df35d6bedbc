#include "graph/subtrees.h"

cr_status cr_subtrees_init(cr_arena *arena, const cr_graph *graph, cr_subtrees *subtrees)
{
    CR_NEW(arena, subtrees->skip, graph->vertex_count);
    CR_TRY(cr_marks_init(arena, &subtrees->taken, graph->vertex_count));
    return cr_forest_init(arena, graph, &subtrees->forest);
}

/* Climbs from each terminal to the first node that has them all below it. */
cr_status cr_subtrees_take(cr_arena *arena, cr_subtrees *subtrees, cr_ids edges, cr_ids terminals,
                           cr_id_vector *listed)
{
    const cr_forest_node *nodes = subtrees->forest.nodes.at;
    if (terminals.count < 2)
        return CR_OK;
    cr_id low = CR_NONE, high = 0;
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id start = nodes[cr_forest_node_of(&subtrees->forest, NULL, terminals.at[i])].start;
        low = start < low ? start : low;
        high = start > high ? start : high;
    }
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id node = cr_forest_node_of(&subtrees->forest, NULL, terminals.at[i]);
        while (nodes[node].start > low || nodes[node].start + nodes[node].size <= high) {
            if (cr_mark(&subtrees->taken, node)) {
                CR_PUSH(arena, *listed, edges.at[nodes[node].link]);
                subtrees->skip[node] = nodes[node].parent;
            }
            if (cr_marked(&subtrees->taken, subtrees->skip[node]))
                subtrees->skip[node] = subtrees->skip[subtrees->skip[node]];
            node = subtrees->skip[node];
        }
    }
    return CR_OK;
}
