/*
 * A lower bound for any demands by directed dual ascent. Small packet sets go first, and a larger
 * one gets what its parts leave of each edge. Capacities are machine integers, rounded down, so the
 * dual is exactly feasible whatever the size of the costs.
 */
#ifndef CR_SOLVE_SEARCH_ASCENT_H
#define CR_SOLVE_SEARCH_ASCENT_H

#include "solve/search/best.h"
#include "solve/search/searcher.h"

typedef struct {
    unsigned tries;  /* roots to try for each packet set */
    bool varied;     /* whether even the first is chosen at random */
    bool *saturated; /* by edge, or NULL: set where saturated arcs lead from a root */
} cr_ascent_options;

/* `best` has a routing, which guides the cuts. If work runs out, the dual is valid all the same. */
cr_status cr_directed_bound(cr_searcher *searcher, const cr_best *best, cr_ascent_options options,
                            cr_dual *dual);

#endif
