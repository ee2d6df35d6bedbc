#include "api/auto.h"

#include "lp/lp.h"
#include "solve/search/opening.h"
#include "solve/search/search.h"

enum {
    DEFAULT_PATIENCE = 32, /* jobs */
    MORE_SEARCH = 4,       /* times the default work */
    SMALL_MODEL = 4000,    /* edges times groups, up to which the default effort includes the LP */
    SHORT_LP_WORK = 20000000
};

/* What the LP may take when no deadline ends it. */
#define LP_WORK UINT64_C(3000000000)

typedef struct {
    const cr_instance *instance;
    const cr_auto_request *request;
    cr_control control;
    cr_best *best;
    cr_search *search;
    bool relaxed;   /* the directed LP is solved, which leaves the search no bound to find */
    bool exhausted; /* branch and cut has ended too: no step can gain anything */
} ladder;

static bool spends_time(const ladder *climb)
{
    return climb->request->spend_time && climb->control.deadline > 0;
}

/* Whether nothing is left to gain. An optimum may still need a higher bound to settle a claim. */
static bool is_done(const ladder *climb)
{
    return climb->exhausted ||
           (cr_best_is_optimal(climb->best) &&
            (climb->relaxed || cr_best_settles(climb->best, climb->request->claim)));
}

/* Whether more effort is wanted, and could help. */
static bool goes_on(const ladder *climb)
{
    return !is_done(climb) && !cr_should_stop(&climb->control) &&
           (spends_time(climb) || !cr_best_settles(climb->best, climb->request->claim));
}

static cr_status take_outcome(ladder *climb, const cr_lp_request *asked, cr_lp_outcome *outcome)
{
    climb->relaxed = outcome->solved && asked->directed;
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
    request.integer = request.integer && request.directed && !cr_best_is_optimal(climb->best);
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
static cr_status escalate_to_lp(ladder *climb)
{
    cr_control control = climb->control;
    cr_claim until = climb->request->claim;
    cr_lp_request request = {.integer = true, .work_limit = control.deadline > 0 ? 0 : LP_WORK};
    if (spends_time(climb)) {
        control.deadline -= (control.deadline - cr_clock()) / 3;
        until.ratio = NULL;
    }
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

/*
 * On a huge instance whose demands cross, the openings have used up the default effort. On a small
 * one the LP costs no more than the search, and often proves the optimum.
 */
static cr_status spend_default_effort(ladder *climb, uint64_t work, cr_error *error)
{
    const cr_instance *instance = climb->instance;
    if (instance->demands.kind != CR_LAMINAR &&
        cr_best_volume(climb->best, &instance->graph) > CR_HUGE_VOLUME)
        return CR_OK;
    CR_TRY(cr_search_run(climb->search, (cr_effort){.work = work, .patience = DEFAULT_PATIENCE},
                         error));
    if (!climb->request->short_lp ||
        (uint64_t)instance->graph.edge_count * instance->group_count > SMALL_MODEL ||
        cr_best_is_optimal(climb->best) || cr_should_stop(&climb->control))
        return CR_OK;
    return run_lp(climb, (cr_lp_request){.work_limit = SHORT_LP_WORK}, &climb->control);
}

static cr_status climb_ladder(ladder *climb, cr_error *error)
{
    uint64_t work = cr_search_fair_work(climb->search);
    cr_effort more = {MORE_SEARCH * work, MORE_SEARCH * DEFAULT_PATIENCE, climb->request->claim,
                      .until_settled = !spends_time(climb)};
    CR_TRY(spend_default_effort(climb, work, error));
    if (goes_on(climb) && !climb->relaxed)
        CR_TRY(cr_search_run(climb->search, more, error));
    if (goes_on(climb))
        CR_TRY(escalate_to_lp(climb));
    more.work = CR_UNLIMITED;
    more.patience = 0;
    if (goes_on(climb) && climb->control.deadline > 0)
        CR_TRY(cr_search_run(climb->search, more, error));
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

/* Checking and writing take less time than the openings did, unless the dual grows a lot. */
static void leave_time_to_check(cr_control *control, double began)
{
    double now = cr_clock(), wanted = (now - began) / 2, spare = (control->deadline - now) / 2;
    if (control->deadline > now)
        control->deadline -= wanted < spare ? wanted : spare;
}

static cr_status run_ladder(ladder *climb, cr_error *error)
{
    const cr_auto_request *request = climb->request;
    double began = cr_clock();
    if (request->start)
        CR_TRY(offer_start(climb->instance, request->start, climb->best));
    CR_TRY(cr_offer_openings(climb->instance, &climb->control, climb->best, error));
    if (is_done(climb) || cr_should_stop(&climb->control))
        return CR_OK;
    leave_time_to_check(&climb->control, began);
    CR_TRY(cr_search_new(climb->instance, &climb->control, climb->best, &climb->search));
    return climb_ladder(climb, error);
}

cr_status cr_auto(const cr_instance *instance, const cr_auto_request *request,
                  const cr_control *control, cr_best *best, cr_error *error)
{
    ladder climb = {.instance = instance, .request = request, .control = *control, .best = best};
    cr_status status = run_ladder(&climb, error);
    best->stopped = status == CR_OK && !is_done(&climb) && cr_should_stop(&climb.control);
    cr_search_free(climb.search);
    return status;
}
