/* The cheapest routing and the highest bound found so far, compared exactly, and their origins. */
#ifndef CR_SOLVE_SEARCH_BEST_H
#define CR_SOLVE_SEARCH_BEST_H

#include "model/certificate.h"
#include "model/control.h"

/* Nothing here has been checked. Starts as {0}. The routing and the dual may be moved out. */
typedef struct {
    cr_arena arena;
    cr_routing routing;
    cr_dual dual;
    cr_fraction cost, bound; /* the cost is over the instance's scale */
    cr_int granularity;      /* likewise; every routing costs a multiple of it */

    const char *routing_source, *bound_source; /* constant phrases; NULL before the first offer */
    bool guaranteed; /* the method of the instance's theorem has run to its end */
    bool stopped;    /* time or the caller ended a method that would have gone on */
} cr_best;

/* Each keeps the offer if it is the first or strictly better. It is moved in, on failure too. */
cr_status cr_best_offer_routing(cr_best *best, const cr_instance *instance, cr_routing *routing,
                                const char *source);
void cr_best_offer_dual(cr_best *best, cr_dual *dual, const char *source);

/* As cr_best_offer_dual, but for each set of packets that stands apart. `best` has a dual. */
cr_status cr_best_blend_dual(cr_best *best, const cr_instance *instance, cr_dual *dual,
                             const char *source);

/* Whether the bound, rounded up to the granularity, reaches the cost. */
bool cr_best_is_optimal(const cr_best *best);

/* The work of one pass over the graph, and one over all that the dual's moats cover. */
uint64_t cr_best_volume(const cr_best *best, const cr_graph *graph);

/* Past this volume, demands that cross get less effort. */
#define CR_HUGE_VOLUME 20000000u

/* A claim to prove or refute: cost <= ratio x optimum. */
typedef struct {
    mpq_srcptr ratio; /* NULL for no claim */
    mpq_srcptr cost;  /* another solver's; NULL for that of the best routing */
} cr_claim;

/* Whether the bound proves the claim, or the routing refutes it. True if there is no claim. */
bool cr_best_settles(const cr_best *best, cr_claim claim);

/* Tells the caller's progress function what is being done, and how wide the gap is. */
void cr_best_report(const cr_best *best, const char *activity, const cr_control *control);

void cr_best_free(cr_best *best);

#endif
