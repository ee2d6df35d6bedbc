/* What a run may spend. Work is counted, not timed, so a limit on it gives the same result
 * anywhere. */
#ifndef CR_LP_BUDGET_H
#define CR_LP_BUDGET_H

#include <stdint.h>

#include "model/control.h"

typedef struct {
    const cr_control *control;
    cr_error *error;
    uint64_t limit; /* 0 for none */
    uint64_t spent;
} cr_budget;

static inline bool cr_budget_exhausted(const cr_budget *budget)
{
    return budget->limit > 0 && budget->spent >= budget->limit;
}

/* Counts work that has been done. CR_STOPPED if no more may be. */
static inline cr_status cr_spend(cr_budget *budget, uint64_t work)
{
    budget->spent += work;
    if (cr_budget_exhausted(budget))
        return CR_FAIL(budget->error, CR_STOPPED, "the limit on work was reached");
    return cr_poll(budget->control, budget->error);
}

#endif
