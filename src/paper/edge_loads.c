#include "paper/edge_loads.h"

cr_int cr_double(cr_arena *arena, cr_int value, size_t exponent)
{
    if (exponent < 62)
        return cr_mul(arena, value, cr_small((int64_t)1 << exponent));
    mpz_t result;
    mpz_init(result);
    mpz_mul_2exp(result, CR_MPZ(value), exponent);
    value = cr_from_mpz(arena, result);
    mpz_clear(result);
    return value;
}

static bool all_even(cr_loads loads)
{
    for (size_t i = 0; i < loads.count; i++)
        if (cr_is_odd(loads.at[i].halves))
            return false;
    return true;
}

static void rescale(cr_edge_loads *total, size_t exponent)
{
    if (exponent <= total->exponent)
        return;
    cr_int factor = cr_double(&total->numbers, CR_ONE, exponent - total->exponent);
    for (size_t i = 0; i < total->loaded.count; i++) {
        cr_int *load = &total->load[total->loaded.at[i]];
        *load = cr_mul(&total->numbers, *load, factor);
    }
    total->exponent = exponent;
}

/* The exponent is at most the total's, or one more if the loads are all even. */
static cr_status add(cr_edge_loads *total, cr_id slots, cr_loads loads, size_t exponent)
{
    cr_arena *numbers = &total->numbers;
    bool halve = exponent > total->exponent;
    cr_int factor = halve ? CR_ONE : cr_double(numbers, CR_ONE, total->exponent - exponent);
    if (!total->load)
        CR_NEW(&total->arena, total->load, slots);
    CR_RESERVE(&total->arena, total->loaded, total->loaded.count + loads.count);
    for (size_t i = 0; i < loads.count; i++) {
        cr_load added = loads.at[i];
        cr_int *load = &total->load[added.edge];
        total->loaded.at[total->loaded.count] = added.edge;
        total->loaded.count += cr_is_zero(*load);
        *load =
            cr_add(numbers, *load,
                   halve ? cr_half(numbers, added.halves) : cr_mul(numbers, added.halves, factor));
    }
    return CR_OK;
}

/*
 * The exponent grows only if a load is odd. It then grows by a quarter, so that a long chain of
 * demands does not rescale the total at every step.
 */
cr_status cr_edge_loads_add_phase(cr_edge_loads *total, cr_id slots, cr_loads loads)
{
    size_t exponent = total->exponent + 1;
    if (!all_even(loads))
        rescale(total, exponent + exponent / 4);
    return add(total, slots, loads, exponent);
}

cr_status cr_edge_loads_add_copy(cr_edge_loads *total, cr_id slots, const cr_edge_loads_copy *copy)
{
    rescale(total, copy->exponent);
    return add(total, slots, copy->loads, copy->exponent);
}

cr_status cr_edge_loads_empty(cr_edge_loads *total, cr_edge_loads_copy *copy)
{
    cr_load *kept = NULL;
    if (copy) {
        kept = cr_resize(&copy->arena, NULL, total->loaded.count, sizeof *kept);
        if (!kept)
            return CR_NO_MEMORY;
        copy->loads = (cr_loads){kept, total->loaded.count};
        copy->exponent = total->exponent;
    }
    for (size_t i = 0; i < total->loaded.count; i++) {
        cr_id edge = total->loaded.at[i];
        if (copy)
            kept[i] = (cr_load){edge, cr_keep(&copy->arena, total->load[edge])};
        total->load[edge] = CR_ZERO;
    }
    total->loaded.count = total->exponent = 0;
    cr_arena_free(&total->numbers);
    return CR_OK;
}

void cr_edge_loads_free(cr_edge_loads *total)
{
    cr_arena_free(&total->numbers);
    cr_arena_free(&total->arena);
}
