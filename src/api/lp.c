/* covroute_lp: a first routing and moats, then the LPs from those, then the checker. */
#include "lp/lp.h"
#include "api/auto.h"
#include "api/result.h"
#include "certs/checker.h"
#include "solve/class_bound.h"
#include "solve/laminar.h"

/*
 * What the directed model may take before a search for a better start is worth its time. Dual
 * ascent nearly solves the LP for one demand, but helps much less with several.
 */
#define QUICK_WORK UINT64_C(5000000)
#define PATIENT_WORK UINT64_C(300000000)

/* What the cut LP may take before branch and cut has had its turn. */
#define SIDE_WORK UINT64_C(200000000)

typedef struct {
    const cr_run *run;
    covroute_result *result;
    cr_error *error;
    cr_control unhurried; /* for the quick steps, without which there would be no result */

    cr_certificate start; /* the primal-dual's moats, and the best routing so far */
    bool routed;
    cr_best search;
    cr_lp_outcome undirected, directed; /* the counts are over all tries */
    mpq_t start_bound, optimum;
} lp_job;

static cr_status verify_dual(lp_job *job, const cr_dual *dual, mpq_ptr bound)
{
    cr_status status = cr_check_dual(job->run->model, dual, &job->unhurried, bound, job->error);
    return status == CR_REJECTED ? CR_INTERNAL : status;
}

static cr_status find_start(lp_job *job)
{
    const cr_instance *model = job->run->model;
    cr_certificate *start = &job->start;
    job->routed = model->demands.kind == CR_LAMINAR;
    CR_TRY(job->routed
               ? cr_primal_dual(model, &job->unhurried, &start->routing, &start->dual, job->error)
               : cr_class_bound(model, true, &job->unhurried, &start->dual, job->error));
    return verify_dual(job, &start->dual, job->start_bound);
}

/* The first, if they are worth the same. */
static cr_dual *better_dual(cr_dual *first, cr_dual *second)
{
    mpq_t one, other;
    mpq_inits(one, other, NULL);
    cr_dual_value(first, one);
    cr_dual_value(second, other);
    cr_dual *better = mpq_cmp(one, other) >= 0 ? first : second;
    mpq_clears(one, other, NULL);
    return better;
}

static void swap_duals(cr_dual *one, cr_dual *other)
{
    cr_dual held = *one;
    *one = *other;
    *other = held;
}

static void take_routing(lp_job *job, cr_routing *routing)
{
    cr_routing_free(&job->start.routing);
    job->start.routing = *routing;
    *routing = (cr_routing){0};
    job->routed = true;
}

/* One try at an LP. The outcome keeps what an earlier try did better. */
static cr_status try_lp(lp_job *job, cr_lp_request request, cr_lp_outcome *outcome)
{
    cr_lp_outcome earlier = *outcome;
    request.incumbent = job->routed ? &job->start.routing : NULL;
    request.seeds = better_dual(&job->start.dual, &earlier.dual);
    if (request.directed)
        request.seeds =
            better_dual(better_dual(&job->start.dual, &job->search.dual), &earlier.dual);
    cr_status status =
        cr_lp_solve(job->run->model, &request, &job->run->control, outcome, job->error);
    take_routing(job, &outcome->routing);
    if (!outcome->solved && better_dual(&earlier.dual, &outcome->dual) == &earlier.dual) {
        swap_duals(&earlier.dual, &outcome->dual);
        outcome->solved = earlier.solved;
    }
    outcome->cuts += earlier.cuts;
    outcome->pivots += earlier.pivots;
    outcome->nodes += earlier.nodes;
    cr_lp_outcome_free(&earlier);
    return status;
}

/* Dual ascent gives most of the directed LP's cuts, and local search a routing that prunes well. */
static cr_status solve_directed(lp_job *job)
{
    const cr_run *run = job->run;
    cr_lp_request request = {.directed = true,
                             .integer = run->options.integer,
                             .work_limit =
                                 run->model->demands.count == 1 ? QUICK_WORK : PATIENT_WORK};
    CR_TRY(try_lp(job, request, &job->directed));
    if (job->directed.ending != CR_LP_OUT_OF_WORK)
        return CR_OK;
    CR_TRY(cr_auto(run->model, &(cr_auto_request){.start = &job->start.routing}, &run->control,
                   &job->search, job->error));
    take_routing(job, &job->search.routing);
    request.work_limit = 0;
    return try_lp(job, request, &job->directed);
}

/* Where both LPs are wanted, neither may keep the other from a result if time is short. */
static cr_status solve_relaxations(lp_job *job)
{
    const covroute_options *options = &job->run->options;
    if (options->directed)
        return solve_directed(job);
    CR_TRY(try_lp(job, (cr_lp_request){.work_limit = options->integer ? SIDE_WORK : 0},
                  &job->undirected));
    if (options->integer)
        CR_TRY(solve_directed(job));
    return job->undirected.ending == CR_LP_OUT_OF_WORK
               ? try_lp(job, (cr_lp_request){0}, &job->undirected)
               : CR_OK;
}

/* The dual is that of the strongest LP that was asked for, or the best known if that is unsolved.
 */
static cr_status seal_best(lp_job *job)
{
    const covroute_options *options = &job->run->options;
    cr_lp_outcome *strongest =
        options->directed || options->integer ? &job->directed : &job->undirected;
    cr_dual *dual = &strongest->dual;
    if (!strongest->solved)
        dual = better_dual(better_dual(&job->start.dual, &job->search.dual),
                           better_dual(&job->undirected.dual, &job->directed.dual));
    swap_duals(&job->start.dual, dual);
    cr_certificate certificate = job->start;
    job->start = (cr_certificate){0};
    return cr_result_seal(job->result, job->run, &certificate, CR_FROM_SOLVER, job->error);
}

static cr_status state_if(lp_job *job, const char *key, bool known, mpq_srcptr value)
{
    return known ? cr_result_number(job->result, key, value)
                 : cr_result_text(job->result, key, NULL);
}

static bool either_ended(const lp_job *job, cr_lp_ending ending)
{
    return job->undirected.ending == ending || job->directed.ending == ending;
}

static cr_status state_facts(lp_job *job)
{
    covroute_result *result = job->result;
    const covroute_options *options = &job->run->options;
    const cr_lp_outcome *directed = &job->directed, *undirected = &job->undirected;
    bool solved = options->directed ? directed->solved : undirected->solved;
    bool least =
        directed->searched || cr_proves_optimal(job->run->model, result->cost, result->bound);
    if (options->directed || !options->integer)
        mpq_set(job->optimum, result->bound);

    CR_TRY(cr_result_number(result, "primal_dual_bound", job->start_bound));
    CR_TRY(cr_result_boolean(result, "directed", options->directed));
    CR_TRY(state_if(job, "lp", solved, job->optimum));
    if (options->integer) {
        CR_TRY(state_if(job, "directed_lp", directed->solved, result->bound));
        CR_TRY(state_if(job, "integer", least, result->cost));
        CR_TRY(cr_result_count(result, "nodes", directed->nodes));
    }
    CR_TRY(solved && least ? cr_result_ratio(result, "integrality_gap", result->cost, job->optimum)
                           : cr_result_text(result, "integrality_gap", NULL));
    CR_TRY(cr_result_count(result, "cuts", directed->cuts + undirected->cuts));
    CR_TRY(cr_result_count(result, "pivots", directed->pivots + undirected->pivots));
    if (either_ended(job, CR_LP_OUT_OF_DIGITS))
        CR_TRY(cr_result_warning(result, "precision",
                                 "exact refinement reached its limit, so the bound and the routing "
                                 "are verified but may not be optimal"));
    return cr_result_boolean(result, "stopped", either_ended(job, CR_LP_INTERRUPTED));
}

static cr_status run_steps(lp_job *job)
{
    const cr_run *run = job->run;
    CR_TRY(cr_instance_feasible(run->model, job->error));
    CR_TRY(cr_lp_admit(run->model, run->options.directed || run->options.integer, job->error));
    CR_TRY(find_start(job));
    CR_TRY(solve_relaxations(job));
    /* Beside a directed LP, this optimum is not the certificate's bound and needs its own check. */
    if (run->options.integer && job->undirected.solved)
        CR_TRY(verify_dual(job, &job->undirected.dual, job->optimum));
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
    cr_best_free(&job.search);
    cr_lp_outcome_free(&job.directed);
    cr_lp_outcome_free(&job.undirected);
    return status;
}

covroute_status covroute_lp(const covroute_instance *instance, const covroute_options *options,
                            covroute_result **result, covroute_error *error)
{
    return cr_run_job(solve_lp, NULL, instance, options, result, error);
}
