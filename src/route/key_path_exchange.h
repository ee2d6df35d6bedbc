/*
 * Key-path exchange and key-vertex removal: a key path, or a Steiner vertex with all its key paths,
 * is taken out, and the cheapest paths join the parts again. All such moves are priced in the time
 * of a few shortest-path runs, by the method of Uchoa and Werneck.
 */
#ifndef CR_ROUTE_KEY_PATH_EXCHANGE_H
#define CR_ROUTE_KEY_PATH_EXCHANGE_H

#include "route/searcher.h"

/* One pass over the searcher's pruned forest, which may need pruning again. */
cr_status cr_exchange_paths(cr_searcher *searcher, cr_needs needs, bool *improved);

#endif
