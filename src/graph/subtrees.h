/* The smallest subtrees of a forest that span sets of terminals, in time near-linear in their size.
 */
#ifndef CR_GRAPH_SUBTREES_H
#define CR_GRAPH_SUBTREES_H

#include "graph/marks.h"
#include "graph/spanning_forest.h"

typedef struct {
    cr_forest forest;
    cr_marks taken; /* the nodes whose edge upwards has been listed; the caller clears them */
    cr_id *skip;    /* by taken node: one further up, with only taken edges between */
} cr_subtrees;

cr_status cr_subtrees_init(cr_arena *arena, const cr_graph *graph, cr_subtrees *subtrees);

/* Appends the subtree's edges that are not yet taken. `edges` are those that the forest was built
 * of. */
cr_status cr_subtrees_take(cr_arena *arena, cr_subtrees *subtrees, cr_ids edges, cr_ids terminals,
                           cr_id_vector *listed);

#endif
