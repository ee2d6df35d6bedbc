/*
 * Each bundle of the groups that want the packets is a tree of its own, and loads of different
 * roots add up. So large bundles get directed cuts, one after another, and undirected moats take
 * what they leave. With several bundles, moats alone are tried as well.
 */
#include "solve/search/phase.h"

#include "solve/search/connect.h"

enum { MOST_DIRECTED = 12 };

typedef struct {
    cr_arena arena;
    cr_phases *shared;
    cr_searcher *searcher;
    cr_ids classes;
    cr_lists bundles;
    cr_id_vector order; /* of the bundles; those that get directed cuts come first */
    size_t directed;
    cr_id_vector guide;
    cr_dual tried, best;
    int64_t best_value;
} phase;

static cr_status gather(phase *run)
{
    const cr_terrain *terrain = run->searcher->terrain;
    cr_id_vector demands = {0}, parts = {0};
    CR_TRY(cr_demands_containing(&run->arena, &terrain->instance->demands, run->classes, &demands));
    for (size_t d = 0; d < demands.count; d++) {
        cr_ids own = cr_list(&terrain->demand_bundles, demands.at[d]);
        cr_ids edges = cr_list(&run->shared->guide, demands.at[d]);
        for (size_t i = 0; i < own.count; i++)
            CR_PUSH(&run->arena, parts, own.at[i]);
        for (size_t i = 0; i < edges.count; i++)
            CR_PUSH(&run->arena, run->guide, edges.at[i]);
        run->searcher->meter.work +=
            edges.count + 4 * cr_list(&terrain->terminals, demands.at[d]).count;
    }
    return cr_bundles_add(&run->arena, &run->searcher->bundler,
                          (cr_needs){&terrain->bundles, CR_IDS(parts)}, &run->bundles, &run->order);
}

/* Moves the largest bundles to the front, leaving out those with a small share of the terminals. */
static void choose_directed(phase *run)
{
    cr_id *order = run->order.at;
    for (; run->directed < run->order.count && run->directed < MOST_DIRECTED; run->directed++) {
        size_t largest = run->directed;
        for (size_t i = largest; i < run->order.count; i++)
            if (cr_list(&run->bundles, order[i]).count >
                cr_list(&run->bundles, order[largest]).count)
                largest = i;
        cr_id bundle = order[largest];
        if (cr_list(&run->bundles, bundle).count * 2 * MOST_DIRECTED < run->bundles.items.count)
            break;
        order[largest] = order[run->directed];
        order[run->directed] = bundle;
    }
}

/* Puts a terminal chosen at random first in the bundle, as its root. */
static void choose_root(phase *run, cr_id bundle)
{
    cr_ids terminals = cr_list(&run->bundles, bundle);
    cr_id *first = run->bundles.items.at + (terminals.at - run->bundles.items.at);
    cr_id chosen = cr_searcher_draw(run->searcher, terminals.count), root = first[chosen];
    first[chosen] = first[0];
    first[0] = root;
}

static cr_status raise_cuts(phase *run, cr_ids bundles, bool varied, int64_t *value)
{
    cr_phases *shared = run->shared;
    cr_searcher *searcher = run->searcher;
    cr_ascent_task task = {
        .heading = {searcher->terrain->instance, run->classes, CR_NONE, shared->scale},
        .trees = {&run->bundles, bundles},
        .guide = CR_IDS(run->guide),
        .patience = 1.25,
        .spare = shared->trial,
        .saturated = shared->saturated};
    if (varied) {
        for (size_t i = 0; i < bundles.count; i++)
            choose_root(run, bundles.at[i]);
        task.patience = 1 + 0.1 * cr_searcher_draw(searcher, 4);
        task.guide.count = cr_searcher_draw(searcher, 3) ? task.guide.count : 0;
    }
    return cr_wong_ascend(searcher, &task, &run->tried, value);
}

/* Moats come in halves of a unit. A load is rounded up, which the capacity always has room for. */
static cr_status record_moats(phase *run, cr_block *block, int64_t *value)
{
    cr_searcher *searcher = run->searcher;
    cr_loads loads;
    int64_t halves = 0;
    CR_TRY(cr_block_init(block, searcher->terrain->instance, run->classes, CR_NONE,
                         cr_add(&run->arena, run->shared->scale, run->shared->scale)));
    CR_TRY(cr_moats_dual(searcher->moats, block));
    CR_TRY(cr_moats_loads(searcher->moats, &loads));
    for (size_t i = 0; i < loads.count; i++)
        run->shared->trial[loads.at[i].edge] -= (cr_small_value(loads.at[i].halves) + 1) / 2;
    for (size_t i = 0; i < block->values.count; i++)
        halves += cr_small_value(block->values.at[i]);
    *value += halves / 2;
    return cr_dual_take(&run->tried, block);
}

static cr_status grow_moats(phase *run, int64_t *value)
{
    bool done;
    CR_TRY(cr_grow_moats(run->searcher, (cr_needs){&run->bundles, CR_IDS(run->order)},
                         run->shared->trial, &done));
    if (!done)
        return CR_OK;
    cr_block block;
    cr_status status = record_moats(run, &block, value);
    cr_block_free(&block);
    return status;
}

/* Gives directed cuts to the first `directed` bundles, and keeps the outcome if it is the best. */
static cr_status attempt(phase *run, const int64_t *spare, size_t directed, bool varied)
{
    cr_phases *shared = run->shared;
    int64_t value = 0;
    memcpy(shared->trial, spare, run->searcher->graph->edge_count * sizeof *spare);
    if (directed > 0)
        CR_TRY(raise_cuts(run, (cr_ids){run->order.at, directed}, varied, &value));
    if (directed < run->order.count)
        CR_TRY(grow_moats(run, &value));
    if (value > run->best_value) {
        int64_t *left = shared->trial;
        shared->trial = shared->left;
        shared->left = left;
        cr_dual_free(&run->best);
        run->best = run->tried;
        run->tried = (cr_dual){0};
        run->best_value = value;
    }
    cr_dual_free(&run->tried);
    return CR_OK;
}

static cr_status run_phase(phase *run, int64_t *spare, cr_dual *dual)
{
    cr_phases *shared = run->shared;
    cr_meter *meter = &run->searcher->meter;
    CR_TRY(gather(run));
    choose_directed(run);
    if (run->order.count > 1)
        CR_TRY(attempt(run, spare, 0, false));
    for (unsigned i = 0; i < shared->tries && run->directed > 0 && !cr_meter_out(meter); i++) {
        bool varied = i > 0 || shared->varied;
        CR_TRY(attempt(run, spare, run->directed, varied));
    }
    if (run->best_value == 0)
        return CR_OK;

    memcpy(spare, shared->left, run->searcher->graph->edge_count * sizeof *spare);
    for (size_t b = 0; b < run->best.blocks.count && !cr_equal(shared->unit, CR_ONE); b++) {
        cr_block *block = &run->best.blocks.at[b];
        for (size_t i = 0; i < block->values.count; i++)
            block->values.at[i] = cr_mul(&block->arena, block->values.at[i], shared->unit);
    }
    return cr_dual_merge(dual, &run->best);
}

cr_status cr_phase_run(cr_phases *phases, cr_ids classes, int64_t *spare, cr_dual *dual)
{
    phase run = {.shared = phases, .searcher = phases->searcher, .classes = classes};
    cr_status status = run_phase(&run, spare, dual);
    cr_dual_free(&run.tried);
    cr_dual_free(&run.best);
    cr_arena_free(&run.arena);
    return status;
}
