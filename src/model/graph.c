#include "model/graph.h"

cr_status cr_graph_link(cr_arena *arena, cr_graph *graph)
{
    CR_NEW(arena, graph->first, (size_t)graph->vertex_count + 2);
    CR_NEW(arena, graph->arcs, 2 * (size_t)graph->edge_count);

    /* next[v] is where v's next arc goes, and ends as first[v + 1]. */
    cr_id *next = graph->first + 1;
    for (cr_id e = 0; e < graph->edge_count; e++) {
        cr_edge edge = graph->edges[e];
        if (edge.from != edge.to) {
            next[edge.from + 1]++;
            next[edge.to + 1]++;
        }
    }
    for (cr_id v = 0; v < graph->vertex_count; v++)
        next[v + 1] += next[v];
    for (cr_id e = 0; e < graph->edge_count; e++) {
        cr_edge edge = graph->edges[e];
        if (edge.from != edge.to) {
            graph->arcs[next[edge.from]++] = (cr_arc){edge.to, e};
            graph->arcs[next[edge.to]++] = (cr_arc){edge.from, e};
        }
    }
    return CR_OK;
}
