/*
 * Improves a routing and a bound in rounds of independent jobs. A job's outcome depends only on its
 * number and on earlier rounds, so threads do not change the result.
 */
#ifndef CR_DRIVER_SEARCH_H
#define CR_DRIVER_SEARCH_H

#include "driver/best.h"
#include "graph/meter.h"

typedef struct cr_search cr_search;

/* Borrows both. `best` has a routing and a dual, and may be offered others between runs. */
cr_status cr_search_new(cr_best *best, const cr_control *control, cr_search **search);
void cr_search_free(cr_search *search);

typedef struct {
    uint64_t work;      /* may be CR_UNLIMITED */
    unsigned patience;  /* stop after this many jobs in a row have gained nothing; 0 for never */
    cr_claim claim;     /* a proved optimum ends the run only if this is settled too */
    bool until_settled; /* and with this, that alone ends it */
} cr_effort;

/* The work that suits this instance: enough for a bound, and for a trial or more. */
uint64_t cr_search_fair_work(const cr_search *search);

/* Goes on from where the last run ended. It also stops when `control` says so. */
cr_status cr_search_run(cr_search *search, cr_effort effort, cr_error *error);

#endif
