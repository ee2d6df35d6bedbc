/*
 * Pools: sets of classes whose unused slack is worth a further phase of moats. A moat for a pool
 * may be paid for by any of its classes, so it can grow where each class alone is stuck.
 */
#ifndef CR_BOUND_CLASS_POOLS_H
#define CR_BOUND_CLASS_POOLS_H

#include "model/demands.h"

/*
 * Lists distinct sets of two or more classes, smallest first: each demand, and for each class all
 * that is wanted wherever it is. A pool uses up one of `budget` for each class and one for its
 * phase; if that runs short, the heaviest pools are kept.
 */
cr_status cr_pools_choose(cr_arena *arena, const cr_demands *demands, size_t budget,
                          cr_lists *pools);

#endif
