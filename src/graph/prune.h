/* Cuts a set of edges down to a forest in which some group needs every edge. */
#ifndef CR_GRAPH_PRUNE_H
#define CR_GRAPH_PRUNE_H

#include "model/graph.h"
#include "model/sets.h"

/* Work space for one graph and one thread. */
typedef struct cr_pruner cr_pruner;

cr_status cr_pruner_new(const cr_graph *graph, cr_pruner **pruner);
void cr_pruner_free(cr_pruner *pruner);

/*
 * Drops each of `edges` that closes a cycle with earlier ones, then each that is on no path between
 * two terminals of one of `groups` (indices into `terminals`). Vertices in one set of `joined`
 * (NULL for none) count as one. `kept` is in the order given, and lasts until the next call. The
 * time is near-linear in the edges and terminals passed, whatever the size of the graph.
 */
cr_status cr_prune(cr_pruner *pruner, const cr_sets *joined, cr_ids edges,
                   const cr_lists *terminals, cr_ids groups, cr_ids *kept);

#endif
