#include "api/auto.h"

#include "lp/lp.h"
#include "solve/search/opening.h"
#include "solve/search/search.h"

enum {
    DEFAULT_PATIENCE = 32, /* jobs */
    MORE_SEARCH = 4        /* times the default work */
};

/* What the LP may take when no deadline ends it. */
#define LP_WORK UINT64_C(3000000000)

typedef struct {
    const cr_instance *instance;
    const cr_auto_request *request;
    const cr_control *control;
    cr_best *best;
    cr_search *search;
    bool exhausted; /* the LP is solved and branch and cut has ended: no step can gain anything */
} ladder;

static bool spends_time(const ladder *climb)
{
    return climb->request->spend_time && climb->control->deadline > 0;
}

/* Whether more effort is wanted, and could help. */
static bool goes_on(const ladder *climb)
{
    return !climb->exhausted && !cr_best_is_optimal(climb->best) &&
           !cr_should_stop(climb->control) &&
           (spends_time(climb) || !cr_best_settles(climb->best, climb->request->claim));
}

static cr_status take_outcome(ladder *climb, const cr_lp_request *asked, cr_lp_outcome *outcome)
{
    climb->exhausted = outcome->solved && outcome->searched;
    cr_best_offer_dual(climb->best, &outcome->dual,
                       asked->directed ? "the directed cut LP" : "the cut LP");
    return cr_best_offer_routing(climb->best, climb->instance, &outcome->routing,
                                 outcome->nodes > 0 ? "branch and cut" : "the LP's solution");
}

/* There is a result already, so an LP that is too large or fails is only passed over. */
static cr_status run_lp(ladder *climb, cr_lp_request request, const cr_control *control)
{
    cr_error why;
    cr_lp_outcome outcome = {0};
    request.directed = cr_lp_admit(climb->instance, true, &why) == CR_OK;
    request.integer = request.integer && request.directed;
    request.seeds = &climb->best->dual;
    request.incumbent = &climb->best->routing;
    if (!request.directed && cr_lp_admit(climb->instance, false, &why) != CR_OK)
        return CR_OK;
    cr_status status = CR_OK;
    if (cr_lp_solve(climb->instance, &request, control, &outcome, &why) == CR_OK)
        status = take_outcome(climb, &request, &outcome);
    else
        cr_progress(control, "going on without the LP");
    cr_lp_outcome_free(&outcome);
    return status;
}

/* The LP's dual, then branch and cut. A run that spends its time keeps a third for more search. */
static cr_status escalate_to_lp(ladder *climb, cr_claim until)
{
    cr_control control = *climb->control;
    cr_lp_request request = {.integer = true, .work_limit = control.deadline > 0 ? 0 : LP_WORK};
    if (spends_time(climb))
        control.deadline -= (control.deadline - cr_clock()) / 3;
    mpq_t needed;
    mpq_init(needed);
    if (until.ratio && until.cost) {
        mpq_div(needed, until.cost, until.ratio);
        request.target_bound = needed;
    } else {
        request.target_ratio = until.ratio;
    }
    cr_status status = run_lp(climb, request, &control);
    mpq_clear(needed);
    return status;
}

static cr_status climb_ladder(ladder *climb, cr_error *error)
{
    uint64_t work = cr_search_default_work(climb->search);
    cr_claim until = spends_time(climb) ? (cr_claim){0} : climb->request->claim;
    CR_TRY(cr_search_run(climb->search, (cr_effort){.work = work, .patience = DEFAULT_PATIENCE},
                         error));
    if (goes_on(climb))
        CR_TRY(cr_search_run(climb->search,
                             (cr_effort){MORE_SEARCH * work, MORE_SEARCH * DEFAULT_PATIENCE, until},
                             error));
    if (goes_on(climb))
        CR_TRY(escalate_to_lp(climb, until));
    if (goes_on(climb) && climb->control->deadline > 0)
        CR_TRY(cr_search_run(climb->search, (cr_effort){CR_UNLIMITED, .until = until}, error));
    return CR_OK;
}

static cr_status offer_start(const cr_instance *instance, const cr_routing *start, cr_best *best)
{
    cr_routing copy = {0};
    cr_status status = cr_routing_append(&copy, start);
    if (status == CR_OK)
        status = cr_best_offer_routing(best, instance, &copy, "the given routing");
    cr_routing_free(&copy);
    return status;
}

cr_status cr_auto(const cr_instance *instance, const cr_auto_request *request,
                  const cr_control *control, cr_best *best, cr_error *error)
{
    ladder climb = {.instance = instance, .request = request, .control = control, .best = best};
    if (request->start)
        CR_TRY(offer_start(instance, request->start, best));
    CR_TRY(cr_offer_openings(instance, control, best, error));
    if (cr_best_is_optimal(best) || cr_should_stop(control))
        return CR_OK;
    CR_TRY(cr_search_new(instance, control, best, &climb.search));
    cr_status status = climb_ladder(&climb, error);
    cr_search_free(climb.search);
    return status;
}
