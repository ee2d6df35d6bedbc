/* covroute_lp: a first routing and moats, then the LP from those, then the checker. */
#include "lp/lp.h"
#include "api/result.h"
#include "certs/checker.h"
#include "solve/class_bound.h"
#include "solve/laminar.h"

typedef struct {
    const cr_run *run;
    covroute_result *result;
    cr_error *error;
    cr_control unhurried; /* for the quick steps, without which there would be no result */

    cr_certificate start;
    cr_lp_outcome main;       /* its dual is the certificate's */
    cr_lp_outcome undirected; /* the paper's LP too, where the search took the directed one */
    mpq_t start_bound, optimum;
} lp_job;

static cr_status find_start(lp_job *job)
{
    const cr_instance *model = job->run->model;
    cr_certificate *start = &job->start;
    bool laminar = model->demands.kind == CR_LAMINAR;
    CR_TRY(laminar
               ? cr_primal_dual(model, &job->unhurried, &start->routing, &start->dual, job->error)
               : cr_class_bound(model, true, &job->unhurried, &start->dual, job->error));
    cr_status status =
        cr_check_dual(model, &start->dual, &job->unhurried, job->start_bound, job->error);
    return status == CR_REJECTED ? CR_INTERNAL : status;
}

static cr_status solve_relaxations(lp_job *job)
{
    const cr_run *run = job->run;
    cr_lp_request request = {
        .directed = run->options.directed,
        .integer = run->options.integer,
        .seeds = &job->start.dual,
        .incumbent = run->model->demands.kind == CR_LAMINAR ? &job->start.routing : NULL};
    CR_TRY(cr_lp_solve(run->model, &request, &run->control, &job->main, job->error));
    if (!request.integer || request.directed || job->main.ending == CR_LP_INTERRUPTED)
        return CR_OK;
    request = (cr_lp_request){.seeds = &job->start.dual, .incumbent = &job->main.routing};
    return cr_lp_solve(run->model, &request, &run->control, &job->undirected, job->error);
}

static cr_status seal_best(lp_job *job)
{
    mpq_t reached;
    mpq_init(reached);
    cr_dual_value(&job->main.dual, reached);
    bool from_lp = job->main.solved || mpq_cmp(reached, job->start_bound) > 0;
    mpq_clear(reached);

    cr_dual *dual = from_lp ? &job->main.dual : &job->start.dual;
    cr_certificate certificate = {.routing = job->main.routing, .dual = *dual};
    job->main.routing = (cr_routing){0};
    *dual = (cr_dual){0};
    return cr_result_seal(job->result, job->run, &certificate, CR_FROM_SOLVER, job->error);
}

static cr_status state_if(lp_job *job, const char *key, bool known, mpq_srcptr value)
{
    return known ? cr_result_number(job->result, key, value)
                 : cr_result_text(job->result, key, NULL);
}

/* Sets job->optimum to that of the LP that was asked for, from the checker. */
static cr_status verify_optimum(lp_job *job, const cr_lp_outcome *asked)
{
    mpq_set(job->optimum, job->result->bound);
    if (asked == &job->main || !asked->solved)
        return CR_OK;
    cr_status status =
        cr_check_dual(job->run->model, &asked->dual, &job->unhurried, job->optimum, job->error);
    return status == CR_REJECTED ? CR_INTERNAL : status;
}

static cr_status state_facts(lp_job *job)
{
    covroute_result *result = job->result;
    const covroute_options *options = &job->run->options;
    const cr_lp_outcome *main = &job->main;
    const cr_lp_outcome *asked = options->integer && !options->directed ? &job->undirected : main;
    bool least = main->searched || cr_proves_optimal(job->run->model, result->cost, result->bound);

    CR_TRY(verify_optimum(job, asked));
    CR_TRY(state_if(job, "primal_dual_bound", true, job->start_bound));
    CR_TRY(cr_result_boolean(result, "directed", options->directed));
    CR_TRY(state_if(job, "lp", asked->solved, job->optimum));
    if (options->integer) {
        CR_TRY(state_if(job, "directed_lp", main->solved, result->bound));
        CR_TRY(state_if(job, "integer", least, result->cost));
        CR_TRY(cr_result_count(result, "nodes", main->nodes));
    }
    CR_TRY(asked->solved && least
               ? cr_result_ratio(result, "integrality_gap", result->cost, job->optimum)
               : cr_result_text(result, "integrality_gap", NULL));
    CR_TRY(cr_result_count(result, "cuts", main->cuts + job->undirected.cuts));
    CR_TRY(cr_result_count(result, "pivots", main->pivots + job->undirected.pivots));
    if (main->ending == CR_LP_OUT_OF_DIGITS || asked->ending == CR_LP_OUT_OF_DIGITS)
        CR_TRY(cr_result_warning(result, "precision",
                                 "exact refinement reached its limit, so the bound is verified "
                                 "but may be below the optimum"));
    return cr_result_boolean(
        result, "stopped", main->ending == CR_LP_INTERRUPTED || asked->ending == CR_LP_INTERRUPTED);
}

static cr_status run_steps(lp_job *job)
{
    const cr_run *run = job->run;
    CR_TRY(cr_instance_feasible(run->model, job->error));
    CR_TRY(cr_lp_admit(run->model, run->options.directed || run->options.integer, job->error));
    CR_TRY(find_start(job));
    CR_TRY(solve_relaxations(job));
    CR_TRY(seal_best(job));
    return state_facts(job);
}

static cr_status solve_lp(const cr_run *run, const void *input, covroute_result *result,
                          cr_error *error)
{
    (void)input;
    lp_job job = {.run = run, .result = result, .error = error};
    mpq_inits(job.start_bound, job.optimum, NULL);
    cr_status status = run_steps(&job);
    mpq_clears(job.start_bound, job.optimum, NULL);
    cr_certificate_free(&job.start);
    cr_lp_outcome_free(&job.main);
    cr_lp_outcome_free(&job.undirected);
    return status;
}

covroute_status covroute_lp(const covroute_instance *instance, const covroute_options *options,
                            covroute_result **result, covroute_error *error)
{
    return cr_run_job(solve_lp, NULL, instance, options, result, error);
}
