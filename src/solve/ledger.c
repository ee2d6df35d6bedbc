#include "solve/ledger.h"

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

static void rescale(cr_ledger *ledger, size_t exponent)
{
    if (exponent <= ledger->exponent)
        return;
    cr_int factor = cr_double(&ledger->numbers, CR_ONE, exponent - ledger->exponent);
    for (size_t i = 0; i < ledger->loaded.count; i++) {
        cr_int *load = &ledger->load[ledger->loaded.at[i]];
        *load = cr_mul(&ledger->numbers, *load, factor);
    }
    ledger->exponent = exponent;
}

/* The exponent is at most the ledger's, or one more if the loads are all even. */
static cr_status add(cr_ledger *ledger, const cr_graph *graph, cr_loads loads, size_t exponent)
{
    cr_arena *numbers = &ledger->numbers;
    bool halve = exponent > ledger->exponent;
    cr_int factor = halve ? CR_ONE : cr_double(numbers, CR_ONE, ledger->exponent - exponent);
    if (!ledger->load)
        CR_NEW(&ledger->arena, ledger->load, graph->edge_count);
    CR_RESERVE(&ledger->arena, ledger->loaded, ledger->loaded.count + loads.count);
    for (size_t i = 0; i < loads.count; i++) {
        cr_load added = loads.at[i];
        cr_int *load = &ledger->load[added.edge];
        ledger->loaded.at[ledger->loaded.count] = added.edge;
        ledger->loaded.count += cr_is_zero(*load);
        *load =
            cr_add(numbers, *load,
                   halve ? cr_half(numbers, added.halves) : cr_mul(numbers, added.halves, factor));
    }
    return CR_OK;
}

/*
 * The exponent grows only if a load is odd. It then grows by a quarter, so that a long chain of
 * demands does not rescale the ledger at every step.
 */
cr_status cr_ledger_add_phase(cr_ledger *ledger, const cr_graph *graph, cr_loads loads)
{
    size_t exponent = ledger->exponent + 1;
    if (!all_even(loads))
        rescale(ledger, exponent + exponent / 4);
    return add(ledger, graph, loads, exponent);
}

cr_status cr_ledger_add_copy(cr_ledger *ledger, const cr_graph *graph, const cr_ledger_copy *copy)
{
    rescale(ledger, copy->exponent);
    return add(ledger, graph, copy->loads, copy->exponent);
}

cr_status cr_ledger_empty(cr_ledger *ledger, cr_ledger_copy *copy)
{
    cr_load *kept = NULL;
    if (copy) {
        kept = cr_resize(&copy->arena, NULL, ledger->loaded.count, sizeof *kept);
        if (!kept)
            return CR_NO_MEMORY;
        copy->loads = (cr_loads){kept, ledger->loaded.count};
        copy->exponent = ledger->exponent;
    }
    for (size_t i = 0; i < ledger->loaded.count; i++) {
        cr_id edge = ledger->loaded.at[i];
        if (copy)
            kept[i] = (cr_load){edge, cr_keep(&copy->arena, ledger->load[edge])};
        ledger->load[edge] = CR_ZERO;
    }
    ledger->loaded.count = ledger->exponent = 0;
    cr_arena_free(&ledger->numbers);
    return CR_OK;
}

void cr_ledger_free(cr_ledger *ledger)
{
    cr_arena_free(&ledger->numbers);
    cr_arena_free(&ledger->arena);
}
