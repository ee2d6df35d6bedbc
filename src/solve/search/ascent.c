#include "solve/search/ascent.h"

#include "solve/pools.h"
#include "solve/search/phase.h"

#define FULL (INT64_C(1) << CR_CAPACITY_BITS)

enum {
    FINE_BITS = 8,       /* capacities are this much finer than costs, if there is room */
    MOST_KEPT = 1 << 23, /* spare capacities that are held for all classes at once */
    /* However long the search, cuts list each vertex about this often in a phase, */
    LISTINGS = 6,
    FREE_LISTINGS = 1 << 22 /* and this many more in all */
};

typedef struct {
    cr_arena arena;
    cr_searcher *searcher;
    const cr_instance *instance;
    cr_phases phases;
    unsigned fine_bits, coarse_bits; /* a capacity is weight x cost x 2^fine / 2^coarse */
    size_t phases_left;
    cr_dual *dual;
} bound;

/* No dual is worth more than a routing costs, so that cost sets the unit. */
static void choose_unit(bound *run, cr_int cost)
{
    size_t bits = cr_bits(cost), room = CR_CAPACITY_BITS - 1;
    run->coarse_bits = bits > room ? (unsigned)(bits - room) : 0;
    run->fine_bits = bits < room ? (unsigned)(room - bits) : 0;
    run->fine_bits = run->fine_bits < FINE_BITS ? run->fine_bits : FINE_BITS;
    mpz_t unit;
    mpz_init(unit);
    mpz_setbit(unit, run->coarse_bits);
    run->phases.unit = cr_from_mpz(&run->arena, unit);
    mpz_clear(unit);
    run->phases.scale =
        cr_mul(&run->arena, run->instance->scale, cr_small(INT64_C(1) << run->fine_bits));
}

static int64_t capped_sum(int64_t a, int64_t b)
{
    return a + b < FULL ? a + b : FULL;
}

static int64_t capacity(const bound *run, cr_int weight, cr_int cost, mpz_ptr product)
{
    int64_t small;
    if (run->coarse_bits == 0 && cr_is_small(weight) && cr_is_small(cost) &&
        !__builtin_mul_overflow(cr_small_value(weight), cr_small_value(cost), &small))
        return small < FULL >> run->fine_bits ? small << run->fine_bits : FULL;
    mpz_mul(product, CR_MPZ(weight), CR_MPZ(cost));
    mpz_mul_2exp(product, product, run->fine_bits);
    mpz_fdiv_q_2exp(product, product, run->coarse_bits);
    return mpz_sizeinbase(product, 2) > CR_CAPACITY_BITS ? FULL : (int64_t)mpz_get_d(product);
}

/* Adds what packets of this weight may put on each edge. */
static void add_capacity(const bound *run, cr_int weight, int64_t *spare)
{
    const cr_graph *graph = &run->instance->graph;
    mpz_t product;
    mpz_init(product);
    for (cr_id edge = 0; edge < graph->edge_count; edge++)
        spare[edge] = capped_sum(spare[edge], capacity(run, weight, graph->cost[edge], product));
    mpz_clear(product);
    run->searcher->meter.work += graph->edge_count / 2;
}

static void pour(const bound *run, const int64_t *from, int64_t *to)
{
    for (cr_id edge = 0; edge < run->instance->graph.edge_count; edge++)
        to[edge] = capped_sum(to[edge], from[edge]);
    run->searcher->meter.work += run->instance->graph.edge_count / 4;
}

/*
 * The directed cuts of a phase get up to twice its share of the work that is left. A third of all
 * work is held back while phases remain, so that each can at least grow moats.
 */
static cr_status run_phase(bound *run, cr_ids classes, int64_t *spare)
{
    cr_meter *meter = &run->searcher->meter;
    uint64_t limit = meter->limit, usable = limit - limit / 3;
    if (cr_meter_out(meter))
        return CR_OK;
    if (run->phases_left > 1) {
        uint64_t left = usable > meter->work ? usable - meter->work : 0;
        meter->limit = meter->work + left / run->phases_left * 2;
        run->phases_left--;
    }
    cr_status status = cr_phase_run(&run->phases, classes, spare, run->dual);
    meter->limit = limit;
    return status;
}

/* Children come before their parent, and hand it their spare capacity. */
static cr_status laminar_phases(bound *run)
{
    const cr_demands *demands = &run->instance->demands;
    int64_t **spare;
    cr_int *inner_weight;
    CR_NEW(&run->arena, spare, demands->count);
    CR_NEW(&run->arena, inner_weight, demands->count);
    run->phases_left = demands->count;
    for (cr_id demand = demands->count; demand-- > 0 && !cr_meter_out(&run->searcher->meter);) {
        cr_id parent = demands->parent[demand];
        if (!spare[demand])
            CR_NEW(&run->arena, spare[demand], run->instance->graph.edge_count);
        add_capacity(run, cr_sub(&run->arena, demands->weight[demand], inner_weight[demand]),
                     spare[demand]);
        CR_TRY(run_phase(run, cr_list(&demands->classes, demand), spare[demand]));
        if (parent != CR_NONE) {
            inner_weight[parent] =
                cr_add(&run->arena, inner_weight[parent], demands->weight[demand]);
            if (!spare[parent]) {
                spare[parent] = spare[demand];
                continue;
            }
            pour(run, spare[demand], spare[parent]);
        }
        cr_release(&run->arena, spare[demand]);
    }
    return CR_OK;
}

/* Runs a phase on the pooled capacity of the classes, and takes its load from them in turn. */
static cr_status pooled_phase(bound *run, cr_ids classes, int64_t **spare, int64_t *pooled,
                              int64_t *left)
{
    cr_id edge_count = run->instance->graph.edge_count;
    memset(pooled, 0, edge_count * sizeof *pooled);
    for (size_t i = 0; i < classes.count; i++)
        pour(run, spare[classes.at[i]], pooled);
    memcpy(left, pooled, edge_count * sizeof *left);
    CR_TRY(run_phase(run, classes, left));
    for (cr_id edge = 0; edge < edge_count; edge++) {
        int64_t load = pooled[edge] - left[edge];
        for (size_t i = classes.count; load > 0 && i-- > 0;) {
            int64_t *own = &spare[classes.at[i]][edge], share = load < *own ? load : *own;
            *own -= share;
            load -= share;
        }
    }
    return CR_OK;
}

/*
 * If work runs out, the classes left over keep the moats that they have. So those that cost the
 * most go first, and chance lets the others have a turn in later bounds.
 */
static cr_status rank_classes(bound *run, cr_id **ranked)
{
    const cr_demands *demands = &run->instance->demands;
    double *stake;
    CR_NEW(&run->arena, stake, demands->class_count);
    CR_NEW(&run->arena, *ranked, demands->class_count);
    for (cr_id id = 0; id < demands->class_count; id++) {
        cr_ids holders = cr_list(&demands->class_demands, id);
        for (size_t i = 0; i < holders.count; i++)
            stake[id] += (double)cr_list(&run->phases.guide, holders.at[i]).count;
        stake[id] *= run->searcher->terrain->class_weight[id];
        if (run->phases.varied)
            stake[id] *= cr_searcher_fraction(run->searcher);
        (*ranked)[id] = id;
    }
    return cr_sort_by_weight(stake, *ranked, demands->class_count);
}

/* Each class by itself, then pools of several, if there is room to keep the slack. */
static cr_status crossing_phases(bound *run)
{
    const cr_demands *demands = &run->instance->demands;
    cr_meter *meter = &run->searcher->meter;
    cr_id edge_count = run->instance->graph.edge_count;
    bool pooling = (uint64_t)demands->class_count * edge_count <= MOST_KEPT;
    int64_t **spare, *pooled, *left;
    CR_NEW(&run->arena, spare, demands->class_count);
    cr_id *ranked;
    CR_TRY(rank_classes(run, &ranked));
    run->phases_left = pooling ? demands->class_count : 0;
    for (cr_id i = 0; i < demands->class_count && !cr_meter_out(meter); i++) {
        cr_id id = ranked[i];
        CR_NEW(&run->arena, spare[id], edge_count);
        add_capacity(run, demands->class_weight[id], spare[id]);
        CR_TRY(run_phase(run, (cr_ids){&id, 1}, spare[id]));
        if (!pooling)
            cr_release(&run->arena, spare[id]);
    }
    if (!pooling || cr_meter_out(meter))
        return CR_OK;

    cr_lists pools = {0};
    CR_TRY(
        cr_pools_choose(&run->arena, demands, (meter->limit - meter->work) / edge_count, &pools));
    CR_NEW(&run->arena, pooled, edge_count);
    CR_NEW(&run->arena, left, edge_count);
    run->phases_left = cr_lists_count(&pools);
    for (size_t i = 0; i < cr_lists_count(&pools) && !cr_meter_out(meter); i++)
        CR_TRY(pooled_phase(run, cr_list(&pools, i), spare, pooled, left));
    return CR_OK;
}

static cr_status find_bound(bound *run, const cr_best *best)
{
    cr_phases *phases = &run->phases;
    choose_unit(run, best->cost.numerator);
    phases->room = (size_t)LISTINGS * run->instance->graph.vertex_count +
                   FREE_LISTINGS / run->instance->demands.count;
    CR_TRY(cr_routing_by_demand(&run->arena, run->instance, &best->routing, &phases->guide));
    CR_NEW(&run->arena, phases->trial, run->instance->graph.edge_count);
    CR_NEW(&run->arena, phases->left, run->instance->graph.edge_count);
    return run->instance->demands.kind == CR_LAMINAR ? laminar_phases(run) : crossing_phases(run);
}

cr_status cr_directed_bound(cr_searcher *searcher, const cr_best *best, cr_ascent_options options,
                            cr_dual *dual)
{
    bound run = {.searcher = searcher, .instance = searcher->terrain->instance, .dual = dual};
    run.phases = (cr_phases){.searcher = searcher,
                             .tries = options.tries,
                             .varied = options.varied,
                             .saturated = options.saturated};
    cr_status status = find_bound(&run, best);
    cr_arena_free(&run.arena);
    return status;
}
