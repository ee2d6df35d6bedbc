/* What a routing would cost if each group paid in full for its own tree, duplicates included. */
#ifndef CR_SOLVE_UNSHARED_H
#define CR_SOLVE_UNSHARED_H

#include "model/routing.h"

/*
 * The cost is over instance->scale. The routing must serve every group. `known` is false if the
 * trees together are so much larger than the instance that listing them would take too long.
 */
cr_status cr_unshared_cost(cr_arena *arena, const cr_instance *instance, const cr_routing *routing,
                           cr_int *cost, bool *known);

#endif
