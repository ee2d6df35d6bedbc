/*
 * A `forest` block for one packet set. One shared ascent sets the prices: each of its moats belongs
 * to the best-ranked cluster that it touches. A tree does not enter the moats around its own root,
 * so each leader makes up that toll with potentials of its own, in the slack that is left. All
 * leaders may use the same slack.
 */
#ifndef CR_BOUND_PRICED_ROOTS_H
#define CR_BOUND_PRICED_ROOTS_H

#include "bound/shared_ascent.h"

typedef struct {
    cr_shared_task ascent; /* its clusters are in order of rank, and its root is in the first */
    double reserve; /* the share of each arc off the guide that the shared ascent leaves for the
                       tolls */
} cr_pricing_task;

typedef struct {
    int64_t worth;           /* the sum of the prices */
    int64_t unpaid;          /* tolls that were not made up, and so are not in the prices */
    int64_t *unpaid_by_rank; /* the caller's array */
} cr_pricing;

/*
 * Fills a block that has no leader yet, within the `capacity` of each edge. Afterwards the
 * climber's slack is what the block leaves of each arc.
 */
cr_status cr_price_roots(cr_climber *climber, const cr_pricing_task *task, const int64_t *capacity,
                         cr_forest_block *block, cr_pricing *outcome);

#endif
