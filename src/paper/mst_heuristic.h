/*
 * Steiner trees by the minimum spanning tree heuristic, with every edge counting as one. So it
 * needs no heap: two trees for a group take less time than one Dijkstra run (doc/performance.md).
 */
#ifndef CR_PAPER_MST_HEURISTIC_H
#define CR_PAPER_MST_HEURISTIC_H

#include "model/control.h"
#include "paper/spanner_subgraph.h"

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
