/* Local search on one forest at a time, while the others stand still. */
#ifndef CR_ROUTE_LOCAL_SEARCH_H
#define CR_ROUTE_LOCAL_SEARCH_H

#include "route/searcher.h"

/* One pass of each move over the searcher's pruned forest, which stays pruned. */
cr_status cr_improve_forest(cr_searcher *searcher, cr_needs needs, bool *improved);

/* Improves the forests of a complete solution in turn, until no move helps or work runs out. */
cr_status cr_descend(cr_searcher *searcher);

/*
 * Descends, and if `moves` is not 0, tries that many of ruin and recreate and descends again. Those
 * keep to the solution's edges and the `promising` ones (NULL for all), which is quicker.
 */
cr_status cr_local_search(cr_searcher *searcher, uint64_t moves, const bool *promising);

#endif
