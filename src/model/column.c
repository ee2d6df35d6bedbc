#include "model/column.h"

#include "model/limits.h"

static bool divides(cr_int divisor, cr_int multiple)
{
    if (cr_is_small(divisor) && cr_is_small(multiple))
        return cr_small_value(multiple) % cr_small_value(divisor) == 0;
    return mpz_divisible_p(CR_MPZ(multiple), CR_MPZ(divisor)) != 0;
}

cr_status cr_scale_widen(cr_arena *arena, cr_int *scale, cr_int denominator, size_t max_bits,
                         cr_error *error)
{
    if (cr_equal(*scale, denominator) || divides(denominator, *scale))
        return CR_OK;
    *scale = cr_apply(arena, mpz_lcm, *scale, denominator);
    if (cr_bits(*scale) > max_bits)
        return CR_FAIL(error, CR_LIMIT,
                       "the numbers' common denominator is past the limit of %zu bits; "
                       "write them with fewer different denominators",
                       max_bits);
    return CR_OK;
}

cr_status cr_scale_admit(cr_int scale, size_t count, cr_error *error)
{
    size_t bits = cr_bits(scale);
    if (!cr_is_small(scale) && count > CR_MAX_SCALED_BITS / bits)
        return CR_FAIL(error, CR_LIMIT,
                       "%zu numbers over a common denominator of %zu bits are past the limit of "
                       "%llu bits in all; write them with fewer different denominators",
                       count, bits, CR_MAX_SCALED_BITS);
    return CR_OK;
}

cr_status cr_column_add(cr_arena *arena, cr_column *column, cr_fraction value, size_t max_bits,
                        cr_error *error)
{
    CR_PUSH(arena, column->values, cr_keep(arena, value.numerator));
    if (column->denominators.count == 0) {
        column->scale = CR_ONE;
        if (cr_equal(value.denominator, CR_ONE))
            return CR_OK;
    }
    while (column->denominators.count + 1 < column->values.count)
        CR_PUSH(arena, column->denominators, CR_ONE);
    CR_PUSH(arena, column->denominators, cr_keep(arena, value.denominator));
    return cr_scale_widen(arena, &column->scale, value.denominator, max_bits, error);
}

cr_status cr_column_finish(cr_arena *arena, cr_column *column, cr_error *error)
{
    if (column->denominators.count == 0)
        column->scale = CR_ONE;
    cr_int scale = column->scale;
    CR_TRY(cr_scale_admit(scale, column->values.count, error));
    for (size_t i = 0; i < column->denominators.count; i++) {
        cr_int denominator = column->denominators.at[i];
        if (cr_equal(denominator, scale))
            continue;
        cr_int factor = cr_is_small(scale)
                            ? cr_small(cr_small_value(scale) / cr_small_value(denominator))
                            : cr_apply(arena, mpz_divexact, scale, denominator);
        column->values.at[i] = cr_mul(arena, column->values.at[i], factor);
    }
    cr_release(arena, column->denominators.at);
    column->denominators = (cr_int_vector){0};
    return CR_OK;
}
