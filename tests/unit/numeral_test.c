/* Numbers are read and written exactly, and the quick ways agree with GMP and with printf. */
#include <inttypes.h>
#include <string.h>

#include "formats/numeral.h"
#include "formats/output.h"
#include "tests/support/reading.h"

static cr_status parse(cr_arena *arena, const char *text, cr_fraction *value)
{
    test_context("%.100s", text);
    return cr_parse_number(arena, cr_text_of(text), CR_MAX_DIGITS, value, &test_error);
}

/* Every length of number, and both sides of each power of 2, 3 and 10. */
static size_t awkward_counts(uint64_t counts[static 500])
{
    static const uint64_t bases[] = {2, 3, 10};
    size_t found = 0;
    for (size_t i = 0; i < COUNT(bases); i++)
        for (uint64_t power = 1; power > 0;
             power = power > UINT64_MAX / bases[i] ? 0 : power * bases[i])
            for (uint64_t near = power - 1; near <= power + 1; near++)
                counts[found++] = near;
    counts[found++] = UINT64_MAX;
    return found;
}

static void numbers_are_read_exactly_and_in_lowest_terms(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"0.1", "1/10"},
        {"-.50", "-1/2"},
        {"+12.", "12"},
        {"1E3", "1000"},
        {"2.5e-3", "1/400"},
        {"-0.0", "0"},
        {"0/7", "0"},
        {"84/0018", "14/3"},
        {"1e+0000000000000000000001", "10"},
        {"4611686018427387904", "4611686018427387904"},
        {"18446744073709551617", "18446744073709551617"},
        {"-1.5e20", "-150000000000000000000"},
        {"2e-20", "1/50000000000000000000"},
        {"30000000000000000000/90000000000000000000", "1/3"},
    };
    cr_arena arena = {0};
    for (size_t i = 0; i < COUNT(cases); i++) {
        cr_fraction value;
        assert_ok(parse(&arena, cases[i][0], &value));
        require(cr_same_terms(value, test_fraction(&arena, cases[i][1])));
    }
    cr_arena_free(&arena);
}

static void anything_else_is_refused(void **state)
{
    (void)state;
    static const char *const bad[] = {"",     ".",     "-",     "e3",    "1e", "1/0", "1/00",
                                      "1/-2", "1 2/3", "1/2/3", "1.5/2", "/2", "--1", "0x10",
                                      "inf",  "NaN",   "1,5",   "1.2.3", "5km"};
    cr_arena arena = {0};
    cr_fraction value;
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_fails(parse(&arena, bad[i], &value), CR_BAD_INPUT, "is not a number");
    assert_fails(parse(&arena, "1e1001", &value), CR_LIMIT, "exponent");
    assert_fails(parse(&arena, "1e-99999999999999999999", &value), CR_LIMIT, "exponent");
    assert_fails(parse(&arena, repeated(&arena, "", "7", 1001, ""), &value), CR_LIMIT,
                 "1000 digits");
    assert_fails(parse(&arena, repeated(&arena, "1/", "7", 1001, ""), &value), CR_LIMIT,
                 "1000 digits");
    cr_arena_free(&arena);
}

static void numbers_at_the_limits_are_written_within_them(void **state)
{
    (void)state;
    cr_arena arena = {0};
    const char *const texts[] = {"1e1000",
                                 "-1e-1000",
                                 "12.5",
                                 "0.00125",
                                 "-22/7",
                                 repeated(&arena, "", "7", 1000, "e1000"),
                                 repeated(&arena, ".", "7", 1000, "e-1000"),
                                 repeated(&arena, "1", "0", 999, "e1000"),
                                 repeated(&arena, ".", "0", 999, "1e-1000"),
                                 repeated(&arena, "1/", "7", 1000, "")};
    for (size_t i = 0; i < COUNT(texts); i++) {
        cr_fraction value, again;
        cr_output output = {0};
        assert_ok(parse(&arena, texts[i], &value));
        cr_put_decimal(&output, value);
        cr_put_char(&output, '\0');
        assert_ok(parse(&arena, output.bytes, &again));
        require(cr_same_terms(value, again));
        cr_output_free(&output);
    }
    cr_arena_free(&arena);
}

static void a_decimal_is_spelled_alike_whatever_its_terms(void **state)
{
    (void)state;
    static const struct {
        int64_t numerator, denominator;
        const char *text;
    } cases[] = {{0, 100, "0"},
                 {1200, 100, "12"},
                 {1205, 100, "12.05"},
                 {1, 8, "0.125"},
                 {99999999999999999, 100000000000000000, "0.99999999999999999"}};
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        int64_t factor = i % 2 ? 3 : 1; /* which takes it to GMP */
        cr_output output = {0};
        cr_put_decimal(&output, (cr_fraction){cr_small(factor * cases[i / 2].numerator),
                                              cr_small(factor * cases[i / 2].denominator)});
        cr_put_char(&output, '\0');
        assert_string_equal(output.bytes, cases[i / 2].text);
        cr_output_free(&output);
    }
}

static void counts_and_fractions_are_written_as_gmp_does(void **state)
{
    (void)state;
    uint64_t counts[500];
    size_t found = awkward_counts(counts);
    cr_output output = {0};
    for (size_t i = 0; i < 20000 + found; i++, output.length = 0) {
        char expected[24];
        uint64_t count = i < found ? counts[i] : (i - found) * 10001;
        snprintf(expected, sizeof expected, "%" PRIu64, count);
        cr_put_count(&output, count);
        cr_put_char(&output, '\0');
        assert_string_equal(output.bytes, expected);
    }
    for (size_t i = 0; i < found * found; i += 7, output.length = 0) {
        cr_fraction value = {cr_small((int64_t)(counts[i / found] % CR_SMALL_MAX)),
                             cr_small((int64_t)(counts[i % found] % CR_SMALL_MAX) + 1)};
        cr_put_fraction(&output, value);
        cr_put_char(&output, '\0');
        char *expected = cr_fraction_text(&output.arena, value);
        assert_string_equal(output.bytes, expected);
        cr_release(&output.arena, expected);
    }
    cr_output_free(&output);
}

static void the_short_cut_takes_only_a_whole_plain_number(void **state)
{
    (void)state;
    uint64_t counts[500];
    size_t found = awkward_counts(counts);
    for (size_t i = 0; i < found; i++) {
        for (int next = 1; next < 256; next += next == '0' - 1 ? 11 : 1) {
            char text[64] = {0};
            int length = snprintf(text, sizeof text, " %" PRIu64 "%c1\n", counts[i], next) - 3;
            cr_scanner scanner = {.at = text};
            bool plain = (next == ' ' || next == '\n') && counts[i] > 0 && counts[i] <= 99999998;
            assert_int_equal(cr_scan_small(&scanner, 99999998), plain ? counts[i] : 0);
            assert_ptr_equal(scanner.at, plain ? text + length : text);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_exactly_and_in_lowest_terms),
        cmocka_unit_test(anything_else_is_refused),
        cmocka_unit_test(numbers_at_the_limits_are_written_within_them),
        cmocka_unit_test(a_decimal_is_spelled_alike_whatever_its_terms),
        cmocka_unit_test(counts_and_fractions_are_written_as_gmp_does),
        cmocka_unit_test(the_short_cut_takes_only_a_whole_plain_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
