#include "solve/search/terrain.h"

#include <stdlib.h>

/* Numbers are shifted down to this length, so that sums of their products fit in a double. */
enum { MAX_BITS = 400 };

static size_t excess_bits(const cr_int *values, size_t count)
{
    size_t most = MAX_BITS;
    for (size_t i = 0; i < count; i++)
        if (!cr_is_small(values[i]) && cr_bits(values[i]) > most)
            most = cr_bits(values[i]);
    return most - MAX_BITS;
}

static cr_status approximate(cr_arena *arena, const cr_int *values, size_t count, size_t shift,
                             double **rounded)
{
    CR_NEW(arena, *rounded, count);
    mpz_t shifted;
    mpz_init(shifted);
    for (size_t i = 0; i < count; i++) {
        if (shift == 0 && cr_is_small(values[i])) {
            (*rounded)[i] = (double)cr_small_value(values[i]);
        } else {
            mpz_fdiv_q_2exp(shifted, CR_MPZ(values[i]), shift);
            (*rounded)[i] = mpz_get_d(shifted);
        }
    }
    mpz_clear(shifted);
    return CR_OK;
}

static cr_status describe_demand(cr_arena *arena, cr_terrain *terrain, cr_bundler *bundler,
                                 cr_id demand)
{
    const cr_demands *demands = &terrain->instance->demands;
    cr_ids classes = cr_list(&demands->classes, demand);
    for (size_t i = 0; i < classes.count; i++) {
        terrain->weight[demand] += terrain->class_weight[classes.at[i]];
        terrain->shared[demand] += cr_list(&demands->class_demands, classes.at[i]).count > 1;
    }

    size_t first = terrain->bundles.items.count;
    cr_needs groups = {&terrain->instance->terminals, cr_list(&demands->groups, demand)};
    CR_TRY(
        cr_bundles_add(arena, bundler, groups, &terrain->bundles, &terrain->demand_bundles.items));
    CR_TRY(cr_lists_close(arena, &terrain->demand_bundles));
    for (size_t i = first; i < terrain->bundles.items.count; i++)
        CR_PUSH(arena, terrain->terminals.items, terrain->bundles.items.at[i]);
    if (terrain->bundles.items.count > first)
        CR_PUSH(arena, terrain->routed, demand);
    return cr_lists_close(arena, &terrain->terminals);
}

cr_status cr_terrain_init(cr_arena *arena, cr_terrain *terrain, const cr_instance *instance)
{
    const cr_graph *graph = &instance->graph;
    const cr_demands *demands = &instance->demands;
    *terrain = (cr_terrain){.instance = instance};
    CR_TRY(approximate(arena, graph->cost, graph->edge_count,
                       excess_bits(graph->cost, graph->edge_count), &terrain->length));
    CR_TRY(approximate(arena, demands->class_weight, demands->class_count,
                       excess_bits(demands->class_weight, demands->class_count),
                       &terrain->class_weight));
    CR_NEW(arena, terrain->weight, demands->count);
    CR_NEW(arena, terrain->shared, demands->count);

    cr_arena scratch = {0};
    cr_bundler bundler;
    cr_status status = cr_bundler_init(&scratch, &bundler, graph->vertex_count);
    for (cr_id demand = 0; demand < demands->count && status == CR_OK; demand++)
        status = describe_demand(arena, terrain, &bundler, demand);
    cr_arena_free(&scratch);
    CR_TRY(status);
    return cr_terrain_sort(terrain, terrain->routed.at, terrain->routed.count);
}

typedef struct {
    double weight;
    cr_id demand;
} weighed;

static int heavier_first(const void *left, const void *right)
{
    const weighed *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return (a->demand > b->demand) - (a->demand < b->demand);
}

cr_status cr_terrain_sort(const cr_terrain *terrain, cr_id *demands, size_t count)
{
    if (count < 2)
        return CR_OK;
    cr_arena scratch = {0};
    weighed *order;
    CR_NEW(&scratch, order, count);
    for (size_t i = 0; i < count; i++)
        order[i] = (weighed){terrain->weight[demands[i]], demands[i]};
    qsort(order, count, sizeof *order, heavier_first);
    for (size_t i = 0; i < count; i++)
        demands[i] = order[i].demand;
    cr_arena_free(&scratch);
    return CR_OK;
}
