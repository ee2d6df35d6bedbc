/* Exact minimum cuts between a set of sources and one sink, by Dinic's method from the sink's end.
 */
#ifndef CR_GRAPH_MIN_CUT_H
#define CR_GRAPH_MIN_CUT_H

#include "model/graph.h"

/* The arc of `edge` that enters `vertex`. Arc 2e runs along edge e, and arc 2e + 1 against it. */
static inline cr_id cr_arc_into(const cr_graph *graph, cr_id edge, cr_id vertex)
{
    return 2 * edge + (graph->edges[edge].to != vertex);
}

/* The caller sets `residual` and `source`. */
typedef struct {
    const cr_graph *graph;
    cr_int *residual; /* by arc */
    bool *source;     /* by vertex */
    cr_int thin;   /* arcs with no more room than this are used last. It only affects the speed */
    uint64_t work; /* arcs looked at */

    cr_id *entering; /* by place in graph->arcs: the arc from that neighbour */
    cr_id *level, *next, *path;
    cr_id *reached; /* by the last search, in order */
    size_t reached_count;
} cr_mincut;

cr_status cr_mincut_init(cr_arena *arena, const cr_graph *graph, cr_mincut *cut);

/*
 * Sends up to *wanted more flow to the sink, and lowers *wanted by what was sent. If some is left,
 * `reached` is the sink's side of the minimum cut that is nearest to it. Large numbers go in
 * `arena`.
 */
void cr_mincut_send(cr_mincut *cut, cr_arena *arena, cr_id sink, cr_int *wanted);

/* Writes the arcs that enter the `reached` vertices, and returns how many there are. */
size_t cr_mincut_arcs(const cr_mincut *cut, cr_id *arcs);

#endif
