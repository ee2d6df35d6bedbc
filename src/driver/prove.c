#include "driver/prove.h"

#include "driver/optimum.h"
#include "driver/relax.h"
#include "driver/tighten.h"
#include "graph/meter.h"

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

/* Whether the LP is likely to pass the other bounds before they could be found. */
static bool is_quick(const cr_layer_sets *sets)
{
    return sets->size <= cr_tuning.quick_program || cr_is_one_tree(sets);
}

/* The search tree finds routings too, so before a quick one the default search is cut short. */
cr_auto_request cr_first_request(const cr_run *run, cr_claim claim)
{
    if (run->options.proof == COVROUTE_PROOF_BASIC)
        return (cr_auto_request){
            .claim = claim, .short_lp = true, .spend_time = true, .find_optimum = true};
    cr_auto_request request = {.short_lp = true};
    cr_arena scratch = {0};
    cr_layer_sets sets;
    if (run->options.proof == COVROUTE_PROOF_OPTIMAL &&
        cr_admit_program(&scratch, run->model, true, &sets) == CR_OK && is_quick(&sets))
        request.most_work = cr_tuning.hasty_work + cr_tuning.hasty_per_size * sets.size;
    cr_arena_free(&scratch);
    return request;
}

static cr_int highest_bound(proving *prove)
{
    cr_int moats = cr_best_rounded_bound(&prove->arena, prove->best);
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

/* A large LP may not pass the other bounds in time, so it leaves them some. */
static cr_status search_cases(proving *prove, cr_layer_sets *sets)
{
    bool optimal = prove->run->options.proof == COVROUTE_PROOF_OPTIMAL;
    cr_control control = cr_keep_back(
        &prove->run->control, sets->size > cr_tuning.tight_program ? cr_tuning.search_time : 0);
    bool unlimited = optimal || control.deadline > 0;
    bool wants_more = unlimited || !settles(prove, highest_bound(prove));
    cr_priced_request request = {.work = unlimited ? CR_UNLIMITED : cr_tuning.tight_work,
                                 .splits = wants_more ? CR_UNLIMITED : cr_tuning.tight_splits};
    cr_priced_outcome outcome = {0};
    cr_status status = cr_search_cases(prove->best, sets, request, &control, &outcome);
    prove->stopped = outcome.stopped;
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
    cr_int moats = cr_best_rounded_bound(&prove->arena, best);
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
    double for_checker = prove->best->splits > 0 ? cr_tuning.search_time : 0;
    cr_control first = cr_keep_back(control, one_tree ? for_checker : cr_tuning.pricing_time);
    cr_auto_request request = {.claim = prove->claim, .spend_time = true};
    CR_TRY(cr_auto(prove->best, &request, &first, error));
    prove->stopped = timed;
    cr_control last = cr_keep_back(control, cr_tuning.last_check_time);
    return timed && !one_tree && goes_on(prove) ? cr_tighten(prove->best, true, &last) : CR_OK;
}

/* For one tree both LPs have the same value, but only the priced one grows with the terminals. */
static void try_cut_lp(proving *prove)
{
    const cr_instance *instance = prove->run->model;
    uint64_t terminals = instance->terminals.items.count;
    cr_error why;
    if (instance->group_count > 1 || terminals < cr_tuning.many_terminals ||
        cr_lp_admit(instance, true, &why) != CR_OK)
        return;
    uint64_t work = cr_tuning.cut_work_per_size * terminals * 2 * instance->graph.edge_count;
    cr_control control = cr_keep_back(&prove->run->control, cr_tuning.search_time);
    cr_offer_lp(
        prove->best,
        (cr_lp_request){.work_limit = work < cr_tuning.tight_work ? work : cr_tuning.tight_work},
        &control);
}

/* Many clusters make the priced LP too large even on a small graph. */
static void search_without_prices(proving *prove)
{
    cr_priced_outcome outcome = {0};
    cr_control control = cr_keep_back(&prove->run->control, cr_tuning.pricing_time);
    cr_search_exactly(prove->best, cr_tuning.exact_work, &control, &outcome);
    offer_tree(prove, &outcome.proof, outcome.bound, "a search tree");
    prove->best->limit = "the instance is too large for a search tree";
}

static cr_status raise_bound(proving *prove, cr_error *error)
{
    const cr_run *run = prove->run;
    bool optimal = run->options.proof == COVROUTE_PROOF_OPTIMAL;
    /* The paper's methods leave a routing that is too dear to prune with. */
    if (run->options.method != COVROUTE_AUTO) {
        cr_auto_request first = cr_first_request(run, prove->claim);
        CR_TRY(cr_auto(prove->best, &first, &run->control, error));
    }
    cr_layer_sets sets;
    cr_status fit =
        cr_admit_program(&prove->arena, run->model, optimal || run->control.deadline > 0, &sets);
    CR_TRY(fit == CR_LIMIT ? CR_OK : fit);
    if (goes_on(prove))
        try_cut_lp(prove);
    if ((fit == CR_LIMIT || !is_quick(&sets)) && goes_on(prove))
        CR_TRY(cr_tighten(prove->best, false, &run->control));
    if (fit == CR_OK && goes_on(prove))
        CR_TRY(search_cases(prove, &sets));
    if (fit == CR_LIMIT && optimal && goes_on(prove))
        search_without_prices(prove);
    return goes_on(prove) && (prove->best->splits == 0 || prove->stopped)
               ? spend_the_rest(prove, error)
               : CR_OK;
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
