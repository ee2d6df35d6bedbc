/* covroute_solve: runs a method, has the checker seal its work, and says where that came from. */
#include "api/auto.h"
#include "api/result.h"
#include "solve/search/opening.h"
#include "solve/theorem.h"
#include "solve/unshared.h"

static const char *const method_names[] = {[COVROUTE_AUTO] = "auto",
                                           [COVROUTE_PRIMAL_DUAL] = "primal-dual",
                                           [COVROUTE_TOP_DOWN] = "top-down",
                                           [COVROUTE_SPANNER] = "spanner"};

static cr_status require_laminar(const cr_run *run, cr_error *error)
{
    const cr_instance *model = run->model;
    if (model->demands.kind == CR_LAMINAR)
        return CR_OK;
    return CR_FAIL(error, CR_BAD_INPUT,
                   "method %s needs laminar demands, but those of groups \"%s\" and \"%s\" cross: "
                   "they share a packet, and each has one that the other lacks. Method auto takes "
                   "any demands",
                   method_names[run->options.method],
                   cr_name(&model->group_names, model->demands.crossing[0]),
                   cr_name(&model->group_names, model->demands.crossing[1]));
}

/* Top-down makes no dual of its own, so it is given the primal-dual method's. */
static cr_status run_top_down(const cr_run *run, cr_best *best, cr_error *error)
{
    CR_TRY(cr_offer_primal_dual(run->model, &run->control, best, error));
    best->routing_source = NULL; /* so that the next offer is kept, even if it is dearer */
    return cr_offer_top_down(run->model, &run->control, best, error);
}

static cr_status run_method(const cr_run *run, cr_best *best, cr_error *error)
{
    cr_auto_request request = {
        .claim = {.ratio = run->max_ratio}, .short_lp = true, .spend_time = true};
    switch (run->options.method) {
    case COVROUTE_PRIMAL_DUAL:
        CR_TRY(require_laminar(run, error));
        return cr_offer_primal_dual(run->model, &run->control, best, error);
    case COVROUTE_TOP_DOWN:
        CR_TRY(require_laminar(run, error));
        return run_top_down(run, best, error);
    case COVROUTE_SPANNER:
        CR_TRY(cr_offer_spanner(run->model, &run->control, best, error));
        CR_TRY(cr_offer_class_bound(run->model, &run->control, best, error));
        best->stopped = cr_should_stop(&run->control) && !cr_best_is_optimal(best);
        return CR_OK;
    default:
        return cr_auto(run->model, &request, &run->control, best, error);
    }
}

static cr_status state_theorem(const cr_run *run, const cr_best *best, covroute_result *result)
{
    cr_theorem theorem;
    covroute_method method = run->options.method;
    CR_TRY(cr_theorem_find(run->model, &theorem));
    /* A theorem is named only if the method that it is about was run. */
    if ((method == COVROUTE_PRIMAL_DUAL && theorem.kind == CR_THEOREM_TOP_DOWN) ||
        (method == COVROUTE_SPANNER && run->model->demands.kind == CR_LAMINAR))
        theorem = (cr_theorem){CR_THEOREM_NONE, "none", 0,
                               "none is claimed for this method on these demands"};
    if (method == COVROUTE_AUTO && !best->guaranteed && theorem.kind != CR_THEOREM_NONE)
        theorem = (cr_theorem){CR_THEOREM_NONE, "none", 0,
                               "none is claimed, as the run was stopped too early"};
    CR_TRY(cr_result_text(result, "theorem", theorem.name));
    CR_TRY(cr_result_text(result, "guarantee", theorem.statement));
    return theorem.kind == CR_THEOREM_NONE
               ? cr_result_text(result, "theorem_factor", NULL)
               : cr_result_count(result, "theorem_factor", theorem.factor);
}

static cr_status state_unshared_cost(const cr_run *run, covroute_result *result)
{
    cr_int cost;
    bool known;
    CR_TRY(
        cr_unshared_cost(&result->arena, run->model, &result->certificate.routing, &cost, &known));
    if (!known)
        return cr_result_text(result, "cost_without_sharing", NULL);
    return cr_result_fraction(result, "cost_without_sharing",
                              (cr_fraction){cost, run->model->scale});
}

static cr_status seal(const cr_run *run, cr_best *best, covroute_result *result, cr_error *error)
{
    cr_certificate certificate = {.routing = best->routing, .dual = best->dual};
    best->routing = (cr_routing){0};
    best->dual = (cr_dual){0};
    CR_TRY(cr_result_seal(result, run, &certificate, CR_FROM_SOLVER, error));
    CR_TRY(cr_result_text(result, "method", method_names[run->options.method]));
    CR_TRY(cr_result_text(result, "routing_source", best->routing_source));
    CR_TRY(cr_result_text(result, "bound_source", best->bound_source));
    CR_TRY(cr_result_boolean(result, "stopped", best->stopped));
    CR_TRY(state_theorem(run, best, result));
    return run->options.method == COVROUTE_AUTO ? state_unshared_cost(run, result) : CR_OK;
}

static cr_status solve_job(const cr_run *run, const void *input, covroute_result *result,
                           cr_error *error)
{
    (void)input;
    CR_TRY(cr_instance_feasible(run->model, error));
    cr_best best = {0};
    cr_status status = run_method(run, &best, error);
    if (status == CR_OK)
        status = seal(run, &best, result, error);
    cr_best_free(&best);
    return status;
}

covroute_status covroute_solve(const covroute_instance *instance, const covroute_options *options,
                               covroute_result **result, covroute_error *error)
{
    return cr_run_job(solve_job, NULL, instance, options, result, error);
}
