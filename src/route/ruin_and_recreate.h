/*
 * Ruin and recreate: a region or a few clusters are torn out of one demand, or of all that share
 * the place, and they are connected again one after another at marginal cost.
 */
#ifndef CR_ROUTE_RUIN_AND_RECREATE_H
#define CR_ROUTE_RUIN_AND_RECREATE_H

#include "route/searcher.h"

/*
 * Tries this many moves on a complete solution, or as many as the work allows. At first a move may
 * lose up to `tolerance` times what it tore out; that falls to nothing by the end.
 */
cr_status cr_ruin_and_recreate(cr_searcher *searcher, uint64_t moves, double tolerance);

#endif
