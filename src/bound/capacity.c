#include "bound/capacity.h"

cr_gauge cr_gauge_choose(cr_arena *arena, const cr_instance *instance, cr_int cost,
                         unsigned most_fine_bits)
{
    cr_gauge gauge = {.graph = &instance->graph};
    size_t bits = cr_bits(cost), room = CR_CAPACITY_BITS - 1;
    gauge.coarse_bits = bits > room ? (unsigned)(bits - room) : 0;
    gauge.fine_bits = bits < room ? (unsigned)(room - bits) : 0;
    gauge.fine_bits = gauge.fine_bits < most_fine_bits ? gauge.fine_bits : most_fine_bits;
    mpz_t unit;
    mpz_init(unit);
    mpz_setbit(unit, gauge.coarse_bits);
    gauge.unit.numerator = cr_from_mpz(arena, unit);
    mpz_clear(unit);
    gauge.unit.denominator =
        cr_mul(arena, instance->scale, cr_small(INT64_C(1) << gauge.fine_bits));
    return gauge;
}

static int64_t capacity_of(const cr_gauge *gauge, cr_int weight, cr_int cost, mpz_ptr product,
                           cr_meter *meter)
{
    int64_t small;
    if (gauge->coarse_bits == 0 && cr_is_small(weight) && cr_is_small(cost) &&
        !__builtin_mul_overflow(cr_small_value(weight), cr_small_value(cost), &small))
        return small < CR_FULL_CAPACITY >> gauge->fine_bits ? small << gauge->fine_bits
                                                            : CR_FULL_CAPACITY;
    mpz_mul(product, CR_MPZ(weight), CR_MPZ(cost));
    meter->work += mpz_size(product);
    mpz_mul_2exp(product, product, gauge->fine_bits);
    mpz_fdiv_q_2exp(product, product, gauge->coarse_bits);
    return mpz_sizeinbase(product, 2) > CR_CAPACITY_BITS ? CR_FULL_CAPACITY
                                                         : (int64_t)mpz_get_d(product);
}

void cr_capacity_add(const cr_gauge *gauge, cr_int weight, int64_t *capacity, cr_meter *meter)
{
    const cr_graph *graph = gauge->graph;
    mpz_t product;
    mpz_init(product);
    for (cr_id edge = 0; edge < graph->edge_count; edge++)
        capacity[edge] = cr_capped_sum(
            capacity[edge], capacity_of(gauge, weight, graph->cost[edge], product, meter));
    mpz_clear(product);
    meter->work += graph->edge_count / 2;
}

void cr_capacity_pour(const cr_gauge *gauge, const int64_t *from, int64_t *to, cr_meter *meter)
{
    for (cr_id edge = 0; edge < gauge->graph->edge_count; edge++)
        to[edge] = cr_capped_sum(to[edge], from[edge]);
    meter->work += gauge->graph->edge_count / 4;
}
