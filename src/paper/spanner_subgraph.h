/* A subgraph that grows edge by edge, and short walks in it: of unit edges, so with no heap. */
#ifndef CR_PAPER_SPANNER_SUBGRAPH_H
#define CR_PAPER_SPANNER_SUBGRAPH_H

#include "model/graph.h"

/* Vertex v's arcs are arcs[first[v]] up to arcs[end[v]]. */
typedef struct {
    const cr_id *first, *end;
    const cr_arc *arcs;
} cr_adjacency;

static inline cr_adjacency cr_adjacency_of(const cr_graph *graph)
{
    return (cr_adjacency){graph->first, graph->first + 1, graph->arcs};
}

typedef struct cr_subgraph cr_subgraph;

/* It starts with no edges, and lives in the arena. */
cr_status cr_subgraph_new(cr_arena *arena, const cr_graph *graph, cr_subgraph **subgraph);

bool cr_subgraph_has(const cr_subgraph *subgraph, cr_id edge);

/* The edge is new, and no loop. */
void cr_subgraph_add(cr_subgraph *subgraph, cr_id edge);

cr_adjacency cr_subgraph_adjacency(const cr_subgraph *subgraph);

/* Walks lead to the targets, a set of vertices that grows until it is cleared. */
void cr_subgraph_add_target(cr_subgraph *subgraph, cr_id vertex);
bool cr_subgraph_is_target(const cr_subgraph *subgraph, cr_id vertex);
void cr_subgraph_clear_targets(cr_subgraph *subgraph);

/* No threshold is longer: it is 2 log g, and g fits in 32 bits. */
#define CR_LONGEST_WALK 64

typedef struct {
    cr_id edges[CR_LONGEST_WALK];
    size_t count;
} cr_walk;

/* Finds a shortest walk to a target from a vertex that is none, if one has at most `limit` edges.
 */
bool cr_subgraph_walk(cr_subgraph *subgraph, cr_id from, cr_id limit, cr_walk *walk);

#endif
