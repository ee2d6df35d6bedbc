/* Method `auto`: search with the default effort, then escalate until the claim is settled. */
#ifndef CR_API_AUTO_H
#define CR_API_AUTO_H

#include "model/control.h"
#include "solve/search/best.h"

/* {0} asks for the default search, and never runs the LP. Pointers are borrowed. */
typedef struct {
    cr_claim claim;
    const cr_routing *start; /* NULL, or serves every group; it may hold cycles and repeats */
    bool short_lp;   /* on a small instance, raise the bound with the LP whatever the claim */
    bool spend_time; /* if there is a deadline, go on improving until then */
} cr_auto_request;

/*
 * The instance must be feasible. `best` starts as {0}, and must be freed, on failure too. Its
 * routing is never dearer than `start`. If `control` says stop, the status is CR_OK as long as
 * there is a routing.
 */
cr_status cr_auto(const cr_instance *instance, const cr_auto_request *request,
                  const cr_control *control, cr_best *best, cr_error *error);

#endif
