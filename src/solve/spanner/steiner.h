/* Steiner trees by the minimum spanning tree heuristic, with every edge counting as one. */
#ifndef CR_SOLVE_SPANNER_STEINER_H
#define CR_SOLVE_SPANNER_STEINER_H

#include "model/control.h"
#include "solve/spanner/subgraph.h"

/* In preorder from the first terminal, each edge leads from a reached vertex to a new one. */
typedef enum { CR_ANY_ORDER, CR_PREORDER } cr_tree_order;

/*
 * For each list of terminals, a tree within `adjacency` that has at most twice the edges of the
 * best. The terminals must be connected there.
 */
cr_status cr_steiner_trees(cr_arena *arena, const cr_graph *graph, cr_adjacency adjacency,
                           const cr_lists *terminals, cr_tree_order order,
                           const cr_control *control, cr_lists *trees, cr_error *error);

#endif
