/* An undirected multigraph with exact costs. */
#ifndef CR_MODEL_GRAPH_H
#define CR_MODEL_GRAPH_H

#include "model/lists.h"
#include "model/number.h"

typedef struct {
    cr_id from, to;
} cr_edge;

/* An edge as seen from one of its ends. */
typedef struct {
    cr_id to, edge;
} cr_arc;

typedef struct {
    cr_id vertex_count, edge_count;
    cr_edge *edges;
    cr_int *cost; /* edge e costs cost[e] / cost_scale */
    cr_int cost_scale;
    cr_id *first; /* vertex v's arcs are first[v] up to first[v + 1], in edge order */
    cr_arc *arcs; /* loops have none */
} cr_graph;

static inline cr_id cr_other_end(const cr_graph *graph, cr_id edge, cr_id vertex)
{
    return graph->edges[edge].from ^ graph->edges[edge].to ^ vertex;
}

/* Fills `first` and `arcs` from the counts and `edges`. */
cr_status cr_graph_link(cr_arena *arena, cr_graph *graph);

#endif
