/* Algorithm 1's pruning stage, which makes a routing of the forests that its phases bought. */
#ifndef CR_PAPER_ALGORITHM1_PRUNING_H
#define CR_PAPER_ALGORITHM1_PRUNING_H

#include "model/routing.h"
#include "paper/demand_forest.h"

/* From the largest demands down, keeps the edges that a demand's own groups cannot do without. */
cr_status cr_prune_by_demand(cr_arena *arena, const cr_instance *instance,
                             const cr_demand_forest *nesting, cr_ids *forests, cr_routing *routing);

#endif
