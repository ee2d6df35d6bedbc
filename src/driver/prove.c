#include "driver/prove.h"

#include "driver/tighten.h"
#include "graph/meter.h"
#include "lp/priced/search.h"

typedef struct {
    const cr_run *run;
    cr_best *best;
    cr_claim claim;
    cr_arena arena;
    cr_case_tree *tree; /* the best proof in version 2; it may have no steps */
    cr_int bound;       /* what that proves, over the instance's scale */
    const char *source;
    bool stopped; /* time ended a method that would have gone on */
} proving;

/* A bound, rounded up to the granularity and over the instance's scale. */
static cr_int round_up(proving *prove, cr_fraction bound)
{
    const cr_incumbent *incumbent = &prove->best->incumbent;
    cr_arena *arena = &prove->arena;
    if (cr_is_zero(incumbent->granularity))
        return CR_ZERO;
    cr_int steps =
        cr_apply(arena, mpz_cdiv_q, cr_mul(arena, bound.numerator, incumbent->instance->scale),
                 cr_mul(arena, bound.denominator, incumbent->granularity));
    return cr_mul(arena, steps, incumbent->granularity);
}

static cr_int highest_bound(proving *prove)
{
    cr_int moats = round_up(prove, prove->best->bound);
    return cr_less(moats, prove->bound) ? prove->bound : moats;
}

static bool is_optimal(proving *prove)
{
    return !cr_less(highest_bound(prove), prove->best->incumbent.cost);
}

static bool goes_on(proving *prove)
{
    return !is_optimal(prove) && !cr_should_stop(&prove->run->control);
}

/* Whether the claim would be settled by this bound, over the instance's scale. */
static bool settles(const proving *prove, cr_int bound)
{
    cr_best with_it = *prove->best;
    with_it.bound = (cr_fraction){bound, prove->run->model->scale};
    return cr_best_settles(&with_it, prove->claim);
}

/* Keeps the tree if it proves more than any before. It is moved in. */
static void offer_tree(proving *prove, cr_case_tree *tree, cr_int bound, const char *source)
{
    if (cr_less(highest_bound(prove), bound)) {
        cr_case_tree lower = *prove->tree;
        *prove->tree = *tree;
        *tree = lower;
        prove->bound = cr_keep(&prove->arena, bound);
        prove->source = source;
    }
    cr_case_tree_free(tree);
}

static double bound_over_cost(proving *prove)
{
    mpq_t share;
    mpq_init(share);
    cr_fraction_to_mpq(share, (cr_fraction){highest_bound(prove), prove->best->incumbent.cost});
    double value = mpq_get_d(share);
    mpq_clear(share);
    return value;
}

/* A large LP may not pass the other bounds in time, so it leaves them some. */
static cr_status search_cases(proving *prove, const cr_layer_sets *sets)
{
    bool optimal = prove->run->options.proof == COVROUTE_PROOF_OPTIMAL;
    cr_control control = cr_keep_back(
        &prove->run->control, sets->size > cr_tuning.tight_program ? cr_tuning.search_time : 0);
    bool unlimited = optimal || control.deadline > 0;
    bool wants_more = unlimited || !settles(prove, highest_bound(prove));
    cr_priced_request request = {.tuning = &cr_tuning.priced,
                                 .work = unlimited ? CR_UNLIMITED : cr_tuning.tight_work,
                                 .splits = wants_more ? CR_UNLIMITED : cr_tuning.tight_splits,
                                 .known = bound_over_cost(prove)};
    cr_priced_outcome outcome = {0};
    cr_status status =
        cr_priced_search(sets, &prove->best->incumbent, &request, &control, &outcome);
    prove->best->splits = outcome.splits;
    prove->stopped = outcome.stopped;
    if (outcome.out_of_room)
        prove->best->limit = CR_NO_ROOM_TO_SPLIT;
    if (status == CR_OK)
        offer_tree(prove, &outcome.proof, outcome.bound,
                   outcome.splits > 0 ? "a search tree" : "the priced-roots LP");
    cr_case_tree_free(&outcome.proof);
    return status;
}

/*
 * Version 1 states the moats' sum as it is. A leaf rounds it up, which is worth version 2 if that
 * settles the claim, or gives another routing's exact distance from the optimum. `forest` blocks
 * need a leaf in any case.
 */
static cr_status choose_version(proving *prove)
{
    cr_best *best = prove->best;
    cr_int moats = round_up(prove, best->bound);
    if (cr_less(moats, prove->bound))
        return CR_OK;
    cr_case_tree_free(prove->tree);
    mpq_t plain, rounded;
    mpq_inits(plain, rounded, NULL);
    cr_fraction_to_mpq(plain, best->bound);
    cr_fraction_to_mpq(rounded, (cr_fraction){moats, prove->run->model->scale});
    bool gains = mpq_cmp(plain, rounded) < 0;
    bool measures = prove->claim.cost && mpq_cmp(prove->claim.cost, rounded) > 0 &&
                    prove->run->options.proof == COVROUTE_PROOF_OPTIMAL;
    mpq_clears(plain, rounded, NULL);
    bool decides = settles(prove, moats) && !cr_best_settles(best, prove->claim);
    if (best->dual.forests.count == 0 && !(gains && (measures || decides)))
        return CR_OK;
    cr_step leaf = {.kind = CR_STEP_LEAF, .dual = best->dual};
    best->dual = (cr_dual){0};
    prove->bound = moats;
    prove->source = best->bound_source;
    return cr_case_tree_take(prove->tree, &leaf);
}

/* Where no LP has converged, an open claim or time to spend goes to the methods for any size. */
static cr_status spend_the_rest(proving *prove, cr_error *error)
{
    const cr_instance *instance = prove->run->model;
    const cr_control *control = &prove->run->control;
    bool timed = control->deadline > 0, one_tree = instance->group_count == 1;
    if (!timed && settles(prove, highest_bound(prove)))
        return CR_OK;
    cr_control first = cr_keep_back(control, one_tree ? 0 : cr_tuning.pricing_time);
    cr_auto_request request = {.claim = prove->claim, .spend_time = true};
    CR_TRY(cr_auto(prove->best, &request, &first, error));
    prove->stopped = timed;
    cr_control last = cr_keep_back(control, cr_tuning.last_check_time);
    return timed && !one_tree && goes_on(prove) ? cr_tighten(prove->best, true, &last) : CR_OK;
}

static cr_status raise_bound(proving *prove, cr_error *error)
{
    const cr_run *run = prove->run;
    bool optimal = run->options.proof == COVROUTE_PROOF_OPTIMAL;
    /* The paper's methods leave a routing that is too dear to prune with. */
    if (run->options.method != COVROUTE_AUTO)
        CR_TRY(cr_auto(prove->best, &(cr_auto_request){.short_lp = true}, &run->control, error));
    cr_layer_sets sets;
    cr_status fit = cr_layer_sets_find(
        &prove->arena, run->model,
        optimal || run->control.deadline > 0 ? cr_tuning.largest_program : cr_tuning.tight_program,
        &sets);
    CR_TRY(fit == CR_LIMIT ? CR_OK : fit);
    bool is_quick = fit == CR_OK &&
                    (sets.size <= cr_tuning.quick_program || cr_lists_count(&sets.clusters) == 1);
    if (!is_quick && goes_on(prove))
        CR_TRY(cr_tighten(prove->best, false, &run->control));
    if (fit == CR_OK && goes_on(prove))
        CR_TRY(search_cases(prove, &sets));
    if (fit == CR_LIMIT && optimal)
        prove->best->limit = CR_TOO_LARGE_TO_SPLIT;
    return goes_on(prove) && prove->best->splits == 0 ? spend_the_rest(prove, error) : CR_OK;
}

cr_status cr_prove(const cr_run *run, cr_best *best, cr_claim claim, cr_certificate *certificate,
                   cr_error *error)
{
    /* A run that was stopped before its first bound has nothing to build on. */
    if (!best->bound_source)
        return CR_OK;
    proving prove = {.run = run, .best = best, .claim = claim, .tree = &certificate->tree};
    cr_status status = goes_on(&prove) ? raise_bound(&prove, error) : CR_OK;
    best->stopped = !is_optimal(&prove) && (prove.stopped || cr_should_stop(&run->control));
    if (is_optimal(&prove))
        best->limit = NULL;
    if (status == CR_OK)
        status = choose_version(&prove);
    if (status == CR_OK && prove.tree->steps.count > 0) {
        certificate->bound.numerator = cr_keep(&certificate->arena, prove.bound);
        certificate->bound.denominator = cr_keep(&certificate->arena, run->model->scale);
        best->bound_source = prove.source;
    }
    cr_arena_free(&prove.arena);
    return status;
}
