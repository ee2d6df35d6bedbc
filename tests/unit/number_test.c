/* One-word integers against GMP, around the size where they stop fitting; columns of fractions. */
#include "model/column.h"
#include "model/limits.h"
#include "tests/support/testing.h"

static const unsigned POWERS[] = {0, 1, 30, 31, 32, 61, 62, 63, 64, 65, 128, 4000};
enum { VALUES = COUNT(POWERS) * 6 };

/* Plus or minus a power of two, and its neighbours. */
static void boundary_value(size_t index, mpz_ptr value)
{
    mpz_ui_pow_ui(value, 2, POWERS[index / 6]);
    mpz_add_ui(value, value, index % 3);
    mpz_sub_ui(value, value, 1);
    if (index % 6 >= 3)
        mpz_neg(value, value);
}

/* Equality compares words, so a value that fits must be small however it was made. */
static void assert_is(cr_int actual, mpz_srcptr expected)
{
    if (mpz_cmp(CR_MPZ(actual), expected) != 0)
        test_fail("expected %Zd, got %Zd", expected, CR_MPZ(actual));
    bool fits = mpz_cmp(expected, CR_MPZ(cr_small(CR_SMALL_MIN))) >= 0 &&
                mpz_cmp(expected, CR_MPZ(cr_small(CR_SMALL_MAX))) <= 0;
    require(cr_is_small(actual) == fits);
}

static void one_value_agrees_with_gmp(void **state)
{
    (void)state;
    cr_arena arena = {0};
    mpz_t x;
    mpz_init(x);
    for (size_t i = 0; i < VALUES; i++) {
        cr_arena brief = {0};
        boundary_value(i, x);
        cr_int a = cr_keep(&arena, cr_from_mpz(&brief, x));
        cr_arena_free(&brief);
        assert_is(a, x);
        require(cr_is_zero(a) == (mpz_sgn(x) == 0));
        require(cr_is_odd(a) == (mpz_odd_p(x) != 0));
        require(cr_bits(a) == mpz_sizeinbase(x, 2));
        mpz_fdiv_q_2exp(x, x, 1);
        assert_is(cr_half(&arena, a), x);
    }
    mpz_clear(x);
    cr_arena_free(&arena);
}

static void two_values_agree_with_gmp(void **state)
{
    (void)state;
    cr_arena arena = {0};
    mpz_t x, y, expected;
    mpz_inits(x, y, expected, NULL);
    for (size_t i = 0; i < (size_t)VALUES * VALUES; i++) {
        boundary_value(i / VALUES, x);
        boundary_value(i % VALUES, y);
        cr_int a = cr_from_mpz(&arena, x);
        cr_int b = cr_from_mpz(&arena, y);
        mpz_add(expected, x, y);
        assert_is(cr_add(&arena, a, b), expected);
        mpz_sub(expected, x, y);
        assert_is(cr_sub(&arena, a, b), expected);
        mpz_mul(expected, x, y);
        assert_is(cr_mul(&arena, a, b), expected);
        require(cr_less(a, b) == (mpz_cmp(x, y) < 0));
        require(cr_equal(a, b) == (mpz_cmp(x, y) == 0));
        assert_is(cr_min(a, b), mpz_cmp(x, y) < 0 ? x : y);
    }
    mpz_clears(x, y, expected, NULL);
    cr_arena_free(&arena);
}

static void fractions_print_in_lowest_terms(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"14/4", "7/2"},
        {"-6/3", "-2"},
        {"0/5", "0"},
        {"300000000000000000000000/900000000000000000000000", "1/3"}};
    cr_arena arena = {0};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_string_equal(cr_fraction_text(&arena, test_fraction(&arena, cases[i][0])),
                            cases[i][1]);
    cr_arena_free(&arena);
}

static void assert_column(const char *const *numbers, size_t count, const char *scale)
{
    cr_arena arena = {0};
    cr_column column = {0};
    for (size_t i = 0; i < count; i++) {
        cr_arena brief = {0};
        assert_ok(cr_column_add(&arena, &column, test_fraction(&brief, numbers[i]),
                                CR_MAX_SCALE_BITS, &test_error));
        cr_arena_free(&brief);
    }
    assert_ok(cr_column_finish(&arena, &column, &test_error));
    assert_int_is(column.scale, scale);
    assert_int_equal(column.values.count, count);
    for (size_t i = 0; i < count; i++)
        assert_fraction_is(((cr_fraction){column.values.at[i], column.scale}), numbers[i]);
    cr_arena_free(&arena);
}

static void a_column_keeps_its_values_over_one_denominator(void **state)
{
    (void)state;
    assert_column(NULL, 0, "1");
    assert_column((const char *[]){"3", "0", "100000000000000000000"}, 3, "1");
    assert_column((const char *[]){"3", "5", "1/4", "7", "5/6", "1/12"}, 6, "12");
    assert_column((const char *[]){"1/3", "4611686018427387903", "1/100000000000000000000", "2/5"},
                  4, "300000000000000000000");
}

static void a_denominator_past_the_limit_is_refused(void **state)
{
    (void)state;
    cr_arena arena = {0};
    cr_column column = {0};
    assert_ok(cr_column_add(&arena, &column, test_fraction(&arena, "1/255"), 8, &test_error));
    assert_fails(cr_column_add(&arena, &column, test_fraction(&arena, "1/2"), 8, &test_error),
                 CR_LIMIT, "limit of 8 bits");

    cr_int wide = test_fraction(&arena, "170141183460469231731687303715884105728").numerator;
    assert_ok(cr_scale_admit(wide, CR_MAX_SCALED_BITS / 128, &test_error));
    assert_fails(cr_scale_admit(wide, CR_MAX_SCALED_BITS / 128 + 1, &test_error), CR_LIMIT,
                 "denominator of 128 bits");
    assert_ok(cr_scale_admit(cr_small(CR_SMALL_MAX), CR_MAX_EDGES, &test_error));
    cr_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_value_agrees_with_gmp),
        cmocka_unit_test(two_values_agree_with_gmp),
        cmocka_unit_test(fractions_print_in_lowest_terms),
        cmocka_unit_test(a_column_keeps_its_values_over_one_denominator),
        cmocka_unit_test(a_denominator_past_the_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
