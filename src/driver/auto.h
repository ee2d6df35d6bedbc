/* Method `auto`: search with the default effort, then escalate until the claim is settled. */
#ifndef CR_DRIVER_AUTO_H
#define CR_DRIVER_AUTO_H

#include "driver/best.h"
#include "model/control.h"

/* {0} asks for the default search, and never runs the LP. Pointers are borrowed. */
typedef struct {
    cr_claim claim;
    uint64_t most_work; /* for the default search, and again for the short LP; 0 for the usual */
    bool short_lp;      /* on a small instance, raise the bound with the LP whatever the claim */
    bool spend_time;    /* if there is a deadline, go on improving until then */
    bool find_optimum;  /* after the LP, look for the optimal routing, whose proof is not kept */
} cr_auto_request;

/*
 * The instance must be feasible. `best` may have a routing to start from, even with cycles and
 * repeats. If `control` says stop, the status is CR_OK as long as there is a routing.
 */
cr_status cr_auto(cr_best *best, const cr_auto_request *request, const cr_control *control,
                  cr_error *error);

#endif
