#include "solve/search/search.h"

#include "solve/search/ascent.h"
#include "solve/search/elite.h"
#include "solve/search/trial.h"

enum {
    OPENING_JOBS = 2, /* one trial and one bound, which on huge instances is all */
    ROUND_JOBS = 4,
    MOST_JOBS = 64,      /* in a round that the clock ends, not the work */
    MOST_EDGES = 1 << 24 /* in the work space of all those jobs */
};

typedef struct {
    bool bounds; /* otherwise it is a trial */
    cr_trial trial;
    cr_ascent_options ascent;
    cr_random random;
    cr_meter meter;
    bool done;
    cr_routing routing;
    cr_dual dual;
} job;

struct cr_search {
    cr_arena arena;
    const cr_instance *instance;
    const cr_control *control;
    cr_best *best;
    cr_terrain terrain;
    cr_elite elite;
    bool *saturated; /* by edge, in the latest bound */
    bool *promising; /* by edge: saturated in any bound, or in any trial's routing */
    cr_random random;
    uint64_t jobs_done;
    uint64_t job_work; /* the most that a job of the last round took */
    unsigned idle_jobs;

    size_t width;           /* the most jobs in a round */
    job *jobs;              /* of this round */
    cr_searcher *searchers; /* by worker; each is set up when first needed */
};

void cr_search_free(cr_search *search)
{
    if (!search)
        return;
    for (size_t i = 0; search->searchers && i < search->width; i++)
        cr_searcher_free(&search->searchers[i]);
    cr_elite_free(&search->elite);
    cr_arena arena = search->arena;
    cr_arena_free(&arena);
}

static cr_status set_up(cr_search *search)
{
    unsigned threads = cr_workers(search->control, MOST_JOBS);
    while ((uint64_t)threads * search->instance->graph.edge_count > MOST_EDGES)
        threads--;
    search->width = search->control->deadline > 0 && threads > ROUND_JOBS ? threads : ROUND_JOBS;
    CR_NEW(&search->arena, search->jobs, search->width);
    CR_NEW(&search->arena, search->searchers, search->width);
    CR_NEW(&search->arena, search->promising, search->instance->graph.edge_count);
    return cr_terrain_init(&search->arena, &search->terrain, search->instance,
                           CR_IDS(search->best->routing.edges.items));
}

cr_status cr_search_new(const cr_instance *instance, const cr_control *control, cr_best *best,
                        cr_search **search)
{
    cr_arena arena = {0};
    CR_NEW(&arena, *search, 1);
    **search = (cr_search){.arena = arena, .instance = instance, .control = control, .best = best};
    cr_status status = set_up(*search);
    if (status != CR_OK) {
        cr_search_free(*search);
        *search = NULL;
    }
    return status;
}

/*
 * A large instance gets a fixed multiple of the work of growing its moats. A smaller one gets more
 * than that: as much as it can use, up to about a second, or half that if there is one demand.
 */
uint64_t cr_search_fair_work(const cr_search *search)
{
    const double passes = 10, ample = search->terrain.routed.count > 1 ? 1.2e8 : 6e7, large = 6e4;
    const cr_graph *graph = &search->instance->graph;
    double size = (double)graph->vertex_count + 2.0 * graph->edge_count, root = 1;
    while (root * root < size)
        root++;
    double usable =
        (root < 20 ? 4 * root : 80) * size * root * (double)search->terrain.bundles.items.count;
    double allowed = size < large ? ample : ample * (large / size) * (large / size);
    double small = usable < allowed ? usable : allowed;
    double least = passes * (double)cr_best_volume(search->best, graph);
    return (uint64_t)(small > least ? small : least);
}

/* Every fourth job is a bound. The trials between try each construction, then take turns. */
static cr_trial_kind kind_of_trial(const cr_search *search, uint64_t number)
{
    static const cr_trial_kind first[] = {CR_TRIAL_IMPROVE, CR_TRIAL_SATURATED, CR_TRIAL_GREEDY,
                                          CR_TRIAL_MERGED};
    static const cr_trial_kind later[] = {CR_TRIAL_COMBINED,  CR_TRIAL_PERTURBED,
                                          CR_TRIAL_IMPROVE,   CR_TRIAL_COMBINED,
                                          CR_TRIAL_PERTURBED, CR_TRIAL_SATURATED};
    uint64_t trial = number - (number + 2) / 4, firsts = sizeof first / sizeof *first;
    cr_trial_kind kind =
        trial < firsts ? first[trial] : later[(trial - firsts) % (sizeof later / sizeof *later)];
    bool useless = (kind == CR_TRIAL_MERGED && search->terrain.routed.count == 1) ||
                   (kind == CR_TRIAL_SATURATED && !search->saturated) ||
                   (kind == CR_TRIAL_COMBINED && search->elite.count < 2);
    return useless ? CR_TRIAL_PERTURBED : kind;
}

/* Jobs grow longer as the search goes on: this is 1 at first, then rises with the logarithm. */
static unsigned maturity(uint64_t number)
{
    unsigned level = 1;
    for (number /= 8; number > 0; number /= 2)
        level++;
    return level;
}

static void choose_parents(cr_search *search, cr_trial *trial)
{
    trial->parents[0] = &search->best->routing;
    if (trial->kind != CR_TRIAL_COMBINED)
        return;
    uint32_t count = (uint32_t)search->elite.count;
    uint32_t second = cr_random_below(&search->random, count);
    uint32_t first = (second + 1 + cr_random_below(&search->random, count - 1)) % count;
    trial->parents[1] = &search->elite.routings[second];
    if (cr_random_below(&search->random, 2))
        trial->parents[0] = &search->elite.routings[first];
}

static cr_status plan_job(cr_search *search, uint64_t number, uint64_t work, job *next)
{
    unsigned level = maturity(number);
    *next = (job){.bounds = number % 4 == 1 || cr_best_is_optimal(search->best),
                  .random = {cr_random_next(&search->random)},
                  .meter = {.control = search->control, .limit = work}};
    if (next->bounds) {
        bool later = number >= OPENING_JOBS;
        next->ascent = (cr_ascent_options){.tries = later ? 4 * level : 1, .varied = later};
        CR_NEW(&search->arena, next->ascent.saturated, search->instance->graph.edge_count);
        return CR_OK;
    }
    next->trial = (cr_trial){.kind = kind_of_trial(search, number), .saturated = search->saturated};
    choose_parents(search, &next->trial);
    if (number >= OPENING_JOBS)
        next->trial.moves = search->terrain.bundles.items.count *
                            (next->trial.kind == CR_TRIAL_IMPROVE ? 12 * level : 3 * level);
    if (cr_random_below(&search->random, 8) > 0)
        next->trial.promising = search->promising;
    return CR_OK;
}

static cr_status run_job(void *context, size_t index, unsigned worker, cr_error *error)
{
    (void)error;
    cr_search *search = context;
    job *task = &search->jobs[index];
    cr_searcher *searcher = &search->searchers[worker];
    if (!searcher->terrain)
        CR_TRY(cr_searcher_init(searcher, &search->terrain));
    searcher->meter = task->meter;
    searcher->random = task->random;
    cr_status status = task->bounds
                           ? cr_directed_bound(searcher, search->best, task->ascent, &task->dual)
                           : cr_trial_run(searcher, &task->trial, &task->routing, &task->done);
    task->meter = searcher->meter;
    return status;
}

static cr_status collect(cr_search *search, job *task)
{
    cr_best *best = search->best;
    cr_int cost = best->cost.numerator;
    cr_fraction bound = best->bound;
    if (task->bounds) {
        cr_release(&search->arena, search->saturated);
        search->saturated = task->ascent.saturated;
        for (cr_id edge = 0; edge < search->instance->graph.edge_count; edge++)
            search->promising[edge] |= search->saturated[edge];
        CR_TRY(cr_best_blend_dual(best, search->instance, &task->dual, "directed dual ascent"));
    } else if (task->done) {
        for (size_t i = 0; i < task->routing.edges.items.count; i++)
            search->promising[task->routing.edges.items.at[i]] = true;
        CR_TRY(cr_elite_offer(&search->elite, search->instance, &task->routing));
        CR_TRY(cr_best_offer_routing(best, search->instance, &task->routing,
                                     cr_trial_name(task->trial.kind)));
    }
    bool same = cr_equal(cost, best->cost.numerator) &&
                cr_equal(bound.numerator, best->bound.numerator) &&
                cr_equal(bound.denominator, best->bound.denominator);
    search->idle_jobs = same ? search->idle_jobs + 1 : 0;
    return CR_OK;
}

/* Runs `count` jobs, which share the work, and takes what they used from it. */
static cr_status run_round(cr_search *search, size_t count, uint64_t *work, cr_error *error)
{
    const uint64_t worth_a_thread = 100000;
    cr_control control = *search->control;
    uint64_t expected =
        search->jobs_done ? search->job_work : UINT64_C(8) * search->instance->graph.edge_count;
    control.threads = expected < worth_a_thread ? 1 : control.threads;
    for (size_t i = 0; i < count; i++) {
        /* The opening bound needs more than the trial: it gains most when it gets to its end. */
        uint64_t share = search->jobs_done ? *work / count : *work / 5 * (2 + i);
        CR_TRY(plan_job(search, search->jobs_done + i, share, &search->jobs[i]));
    }
    cr_status status = cr_parallel_for(&control, count, run_job, search, error);
    search->jobs_done += count;
    search->job_work = 1;
    for (size_t i = 0; i < count; i++) {
        job *task = &search->jobs[i];
        uint64_t used = task->meter.work + 1;
        status = status == CR_OK ? collect(search, task) : status;
        cr_routing_free(&task->routing);
        cr_dual_free(&task->dual);
        search->job_work = used > search->job_work ? used : search->job_work;
        *work -= used < *work ? used : *work;
    }
    return status;
}

/* As many jobs as are likely to finish, up to a full round. */
static size_t jobs_for(const cr_search *search, uint64_t work)
{
    if (search->jobs_done == 0)
        return OPENING_JOBS;
    uint64_t affordable = work / search->job_work;
    return affordable < search->width ? (size_t)affordable : search->width;
}

static bool is_over(const cr_search *search, cr_effort effort)
{
    return ((effort.until_settled || cr_best_is_optimal(search->best)) &&
            cr_best_settles(search->best, effort.claim)) ||
           (effort.patience && search->idle_jobs >= effort.patience) ||
           cr_should_stop(search->control);
}

cr_status cr_search_run(cr_search *search, cr_effort effort, cr_error *error)
{
    search->idle_jobs = 0;
    for (size_t count; !is_over(search, effort) && (count = jobs_for(search, effort.work)) > 0;) {
        cr_best_report(search->best, "searching", search->control);
        CR_TRY(run_round(search, count, &effort.work, error));
    }
    return CR_OK;
}
