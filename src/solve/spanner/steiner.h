/* Steiner trees by the minimum spanning tree heuristic, with every edge counting as one. */
#ifndef CR_SOLVE_SPANNER_STEINER_H
#define CR_SOLVE_SPANNER_STEINER_H

#include "model/control.h"
#include "solve/spanner/subgraph.h"

/*
 * For each list of terminals, a tree within `adjacency` that has at most twice the edges of the
 * best. The terminals must be connected there. The edges are in preorder from the first terminal,
 * so each leads from a vertex already reached to a new one.
 */
cr_status cr_steiner_trees(cr_arena *arena, const cr_graph *graph, cr_adjacency adjacency,
                           const cr_lists *terminals, const cr_control *control, cr_lists *trees,
                           cr_error *error);

#endif
