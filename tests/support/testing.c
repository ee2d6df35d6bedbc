#include "tests/support/testing.h"

#include <stdlib.h>
#include <string.h>

cr_error test_error;
static char context[200];

void test_context(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
}

_Noreturn void test_fail_at(const char *file, int line, const char *format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    gmp_vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s:%d: %s\n", file, line, message);
    if (context[0])
        fprintf(stderr, "last context: %s\n", context);
    _fail(file, line);
    abort();
}

cr_fraction test_fraction(cr_arena *arena, const char *text)
{
    mpq_t value;
    mpq_init(value);
    if (mpq_set_str(value, text, 10) != 0)
        test_fail("\"%s\" is not a fraction", text);
    cr_fraction fraction = cr_fraction_from_mpq(arena, value);
    mpq_clear(value);
    return fraction;
}

void assert_fails_at(const char *file, int line, cr_status actual, cr_status expected,
                     const char *words)
{
    if (actual != expected || !strstr(test_error.message, words))
        test_fail_at(file, line, "expected status %d with '%s', got status %d with '%s'",
                     (int)expected, words, (int)actual, test_error.message);
}

void assert_mpq_is_at(const char *file, int line, mpq_srcptr actual, const char *expected)
{
    cr_arena arena = {0};
    mpq_t wanted;
    mpq_init(wanted);
    cr_fraction_to_mpq(wanted, test_fraction(&arena, expected));
    bool equal = mpq_equal(actual, wanted) != 0;
    mpq_clear(wanted);
    cr_arena_free(&arena);
    if (!equal)
        test_fail_at(file, line, "expected %s, got %Qd", expected, actual);
}

void assert_fraction_is_at(const char *file, int line, cr_fraction actual, const char *expected)
{
    mpq_t value;
    mpq_init(value);
    cr_fraction_to_mpq(value, actual);
    assert_mpq_is_at(file, line, value, expected);
    mpq_clear(value);
}
