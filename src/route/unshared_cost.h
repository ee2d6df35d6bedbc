/* What a routing would cost if each group paid in full for its own tree, duplicates included. */
#ifndef CR_ROUTE_UNSHARED_COST_H
#define CR_ROUTE_UNSHARED_COST_H

#include "model/routing.h"

/*
 * The cost is over instance->scale. The routing must serve every group. `known` is false if the
 * trees together have more than about `allowed` edges.
 */
cr_status cr_unshared_cost(cr_arena *arena, const cr_instance *instance, const cr_routing *routing,
                           uint64_t allowed, cr_int *cost, bool *known);

#endif
