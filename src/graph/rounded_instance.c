#include "graph/rounded_instance.h"

#include <math.h>
#include <stdlib.h>

/* Numbers are shifted down to this length, so that sums of their products fit in a double. */
enum { MAX_BITS = 400 };

/* A value above `ceiling` counts as that, so that it does not crowd out the small ones. */
static cr_status approximate(cr_arena *arena, const cr_int *values, size_t count, cr_int ceiling,
                             double **rounded)
{
    size_t shift = cr_bits(ceiling) > MAX_BITS ? cr_bits(ceiling) - MAX_BITS : 0;
    CR_NEW(arena, *rounded, count);
    mpz_t shifted;
    mpz_init(shifted);
    for (size_t i = 0; i < count; i++) {
        cr_int value = cr_min(values[i], ceiling);
        if (shift == 0 && cr_is_small(value)) {
            (*rounded)[i] = (double)cr_small_value(value);
        } else {
            mpz_cdiv_q_2exp(shifted, CR_MPZ(value), shift); /* up, so that nothing becomes free */
            (*rounded)[i] = mpz_get_d(shifted);
        }
    }
    mpz_clear(shifted);
    return CR_OK;
}

/* An edge that is longer than all those of a routing together is in no cheaper one. */
static cr_status approximate_lengths(cr_arena *arena, cr_rounded *rounded, cr_ids serving)
{
    const cr_graph *graph = &rounded->instance->graph;
    mpz_t ceiling;
    mpz_init_set_ui(ceiling, 1);
    for (size_t i = 0; i < serving.count; i++)
        mpz_addmul_ui(ceiling, CR_MPZ(graph->cost[serving.at[i]]), 2);
    cr_int longest = cr_from_mpz(arena, ceiling);
    mpz_clear(ceiling);
    return approximate(arena, graph->cost, graph->edge_count, longest, &rounded->length);
}

/* The weight of a class that no group has to send anywhere does not matter. */
static cr_status approximate_weights(cr_arena *arena, cr_rounded *rounded)
{
    const cr_instance *instance = rounded->instance;
    const cr_demands *demands = &instance->demands;
    cr_int heaviest = CR_ZERO;
    for (cr_id group = 0; group < instance->group_count; group++) {
        cr_int weight = demands->weight[demands->of_group[group]];
        if (cr_list(&instance->terminals, group).count > 1 && cr_less(heaviest, weight))
            heaviest = weight;
    }
    return approximate(arena, demands->class_weight, demands->class_count, heaviest,
                       &rounded->class_weight);
}

static cr_status describe_demand(cr_arena *arena, cr_rounded *rounded, cr_clusterer *clusterer,
                                 cr_id demand)
{
    const cr_demands *demands = &rounded->instance->demands;
    cr_ids classes = cr_list(&demands->classes, demand);
    for (size_t i = 0; i < classes.count; i++) {
        rounded->weight[demand] += rounded->class_weight[classes.at[i]];
        rounded->shared[demand] += cr_list(&demands->class_demands, classes.at[i]).count > 1;
    }

    size_t first = rounded->clusters.items.count;
    cr_needs groups = {&rounded->instance->terminals, cr_list(&demands->groups, demand)};
    CR_TRY(cr_clusters_add(arena, clusterer, groups, &rounded->clusters,
                           &rounded->demand_clusters.items));
    CR_TRY(cr_lists_close(arena, &rounded->demand_clusters));
    for (size_t i = first; i < rounded->clusters.items.count; i++)
        CR_PUSH(arena, rounded->terminals.items, rounded->clusters.items.at[i]);
    if (rounded->clusters.items.count > first)
        CR_PUSH(arena, rounded->routed, demand);
    return cr_lists_close(arena, &rounded->terminals);
}

cr_status cr_rounded_init(cr_arena *arena, cr_rounded *rounded, const cr_instance *instance,
                          cr_ids serving)
{
    const cr_graph *graph = &instance->graph;
    const cr_demands *demands = &instance->demands;
    *rounded = (cr_rounded){.instance = instance};
    CR_TRY(approximate_lengths(arena, rounded, serving));
    CR_TRY(approximate_weights(arena, rounded));

    CR_NEW(arena, rounded->weight, demands->count);
    CR_NEW(arena, rounded->shared, demands->count);

    cr_arena scratch = {0};
    cr_clusterer clusterer;
    cr_status status = cr_clusterer_init(&scratch, &clusterer, graph->vertex_count);
    for (cr_id demand = 0; demand < demands->count && status == CR_OK; demand++)
        status = describe_demand(arena, rounded, &clusterer, demand);
    cr_arena_free(&scratch);
    CR_TRY(status);
    return cr_sort_by_weight(rounded->weight, rounded->routed.at, rounded->routed.count);
}

typedef struct {
    double weight;
    cr_id id;
} weighed;

static int heavier_first(const void *left, const void *right)
{
    const weighed *a = left, *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return (a->id > b->id) - (a->id < b->id);
}

cr_status cr_sort_by_weight(const double *weight, cr_id *ids, size_t count)
{
    if (count < 2)
        return CR_OK;
    cr_arena scratch = {0};
    weighed *order;
    CR_NEW(&scratch, order, count);
    for (size_t i = 0; i < count; i++)
        order[i] = (weighed){weight[ids[i]], ids[i]};
    qsort(order, count, sizeof *order, heavier_first);
    for (size_t i = 0; i < count; i++)
        ids[i] = order[i].id;
    cr_arena_free(&scratch);
    return CR_OK;
}

double cr_quotient(cr_int numerator, cr_int denominator, long exponent)
{
    long above, below;
    double top = mpz_get_d_2exp(&above, CR_MPZ(numerator));
    double bottom = mpz_get_d_2exp(&below, CR_MPZ(denominator));
    exponent += above - below;
    return exponent < -300 ? 0 : ldexp(top / bottom, (int)(exponent > 300 ? 300 : exponent));
}
