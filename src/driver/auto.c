#include "driver/auto.h"

#include "driver/first_results.h"
#include "driver/optimum.h"
#include "driver/relax.h"
#include "driver/search.h"

typedef struct {
    const cr_instance *instance;
    const cr_auto_request *request;
    cr_control control;
    cr_best *best;
    cr_search *search;
    bool relaxed;   /* the directed LP is solved, which leaves the search no bound to find */
    bool exhausted; /* the routing is optimal too: no step can gain anything */
} escalation;

static bool spends_time(const escalation *run)
{
    return run->request->spend_time && run->control.deadline > 0;
}

/* Whether nothing is left to gain. An optimum may still need a higher bound to settle a claim. */
static bool is_done(const escalation *run)
{
    return run->exhausted || (cr_best_is_optimal(run->best) &&
                              (run->relaxed || cr_best_settles(run->best, run->request->claim)));
}

/* Whether more effort is wanted, and could help. */
static bool goes_on(const escalation *run)
{
    return !is_done(run) && !cr_should_stop(&run->control) &&
           (spends_time(run) || !cr_best_settles(run->best, run->request->claim));
}

/* The LP's dual, then the optimum. A run that spends its time keeps some for more search. */
static cr_status escalate_to_lp(escalation *run, cr_error *error)
{
    cr_control control = run->control;
    cr_claim until = run->request->claim;
    cr_lp_request request = {.work_limit = control.deadline > 0 ? 0 : cr_tuning.lp_work};
    if (spends_time(run)) {
        control = cr_keep_back(&control, cr_tuning.search_time);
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
    run->relaxed = cr_offer_lp(run->best, request, &control);
    mpq_clear(needed);
    if (!run->relaxed || !run->request->find_optimum || !goes_on(run))
        return CR_OK;
    CR_TRY(cr_find_optimum(run->best, control.deadline > 0 ? CR_UNLIMITED : cr_tuning.tight_work,
                           &control, &run->exhausted, error));
    run->best->limit = NULL; /* nobody asked for a tree */
    return CR_OK;
}

static uint64_t allowed(const escalation *run, uint64_t usual)
{
    uint64_t most = run->request->most_work;
    return most > 0 && most < usual ? most : usual;
}

/*
 * On a huge instance whose demands cross, the first results have used up the default effort. On a
 * small one the LP costs no more than the search, and often proves the optimum.
 */
static cr_status spend_default_effort(escalation *run, uint64_t work, cr_error *error)
{
    const cr_instance *instance = run->instance;
    if (instance->demands.kind != CR_LAMINAR && cr_best_volume(run->best) > cr_tuning.huge_volume)
        return CR_OK;
    CR_TRY(cr_search_run(run->search,
                         (cr_effort){.work = allowed(run, work), .patience = cr_tuning.idle_jobs},
                         error));
    if (!run->request->short_lp ||
        (uint64_t)instance->graph.edge_count * instance->group_count > cr_tuning.small_model ||
        cr_best_is_optimal(run->best) || cr_should_stop(&run->control))
        return CR_OK;
    run->relaxed =
        cr_offer_lp(run->best, (cr_lp_request){.work_limit = allowed(run, cr_tuning.short_lp_work)},
                    &run->control);
    return CR_OK;
}

static cr_status escalate(escalation *run, cr_error *error)
{
    uint64_t work = cr_search_fair_work(run->search);
    cr_effort more = {cr_tuning.more_search * work, cr_tuning.more_search * cr_tuning.idle_jobs,
                      run->request->claim, .until_settled = !spends_time(run)};
    CR_TRY(spend_default_effort(run, work, error));
    if (goes_on(run) && !run->relaxed)
        CR_TRY(cr_search_run(run->search, more, error));
    if (goes_on(run))
        CR_TRY(escalate_to_lp(run, error));
    more.work = CR_UNLIMITED;
    more.patience = 0;
    if (goes_on(run) && run->control.deadline > 0)
        CR_TRY(cr_search_run(run->search, more, error));
    return CR_OK;
}

/* Checking and writing take less time than the first results did, unless the dual grows a lot. */
static void leave_time_to_check(cr_control *control, double began)
{
    double now = cr_clock(), wanted = (now - began) * cr_tuning.check_time,
           spare = (control->deadline - now) / 2;
    if (control->deadline > now)
        control->deadline -= wanted < spare ? wanted : spare;
}

static cr_status run_steps(escalation *run, cr_error *error)
{
    double began = cr_clock();

    CR_TRY(cr_offer_first_results(run->best, &run->control, error));
    if (is_done(run) || cr_should_stop(&run->control))
        return CR_OK;
    leave_time_to_check(&run->control, began);
    CR_TRY(cr_search_new(run->best, &run->control, &run->search));
    return escalate(run, error);
}

cr_status cr_auto(cr_best *best, const cr_auto_request *request, const cr_control *control,
                  cr_error *error)
{
    escalation run = {.instance = best->incumbent.instance,
                      .request = request,
                      .control = *control,
                      .best = best};
    cr_status status = run_steps(&run, error);
    best->stopped = status == CR_OK && !is_done(&run) && cr_should_stop(&run.control);
    cr_search_free(run.search);
    return status;
}
