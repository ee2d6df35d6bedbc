/* Makes routings out of the LP's solutions, and keeps the cheapest. */
#ifndef CR_LP_ROUNDING_H
#define CR_LP_ROUNDING_H

#include "lp/budget.h"
#include "lp/formulation.h"
#include "model/routing.h"

/* Starts as {0}. */
typedef struct {
    cr_arena arena;
    bool found;
    cr_routing routing;
    cr_int cost; /* over instance->scale */
} cr_incumbent;

/* Keeps a copy of the routing if it is the first or the cheapest. */
cr_status cr_incumbent_offer(cr_incumbent *best, const cr_instance *instance,
                             const cr_routing *routing);

/*
 * Offers a routing along shortest paths, on which what `value` has bought is cheaper. If that is an
 * integral solution, the routing costs no more. `value` may be NULL; `turn` varies the roots. The
 * budget stops it only if there is a routing already.
 */
cr_status cr_round(const cr_formulation *model, const double *value, uint64_t turn,
                   cr_budget *budget, cr_incumbent *best);

void cr_incumbent_free(cr_incumbent *best);

#endif
