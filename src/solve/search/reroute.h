/*
 * Ruin and repair: part of a plan is torn out of one demand, or of all that share it, and they are
 * connected again one after another at marginal cost. The part may be a key path, a region, a few
 * bundles or a whole forest. A repair that costs a little more is accepted early in a run.
 */
#ifndef CR_SOLVE_SEARCH_REROUTE_H
#define CR_SOLVE_SEARCH_REROUTE_H

#include "solve/search/searcher.h"

/*
 * Tries this many moves on a complete plan, or as many as the work allows. At first a move may lose
 * up to `tolerance` times what it tore out; that falls to nothing by the end.
 */
cr_status cr_reroute(cr_searcher *searcher, uint64_t moves, double tolerance);

#endif
