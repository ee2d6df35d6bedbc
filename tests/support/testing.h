/*
 * cmocka with the headers it needs first, and assertions on statuses and exact numbers. These
 * assertions do not return on failure, and their report includes the last test_context().
 */
#ifndef CR_TESTS_TESTING_H
#define CR_TESTS_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "model/lists.h"
#include "model/number.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A list that lasts to the end of the enclosing block: IDS(0, 2, 5). */
#define IDS(...) ((cr_ids){(const cr_id[]){__VA_ARGS__}, COUNT(((const cr_id[]){__VA_ARGS__}))})
#define NO_IDS ((cr_ids){NULL, 0})

/* Says which case a loop is at. Samples and loaded cases set it themselves. */
void test_context(const char *format, ...) CR_PRINTF(1, 2);

/* Fails the running test. The format takes GMP's conversions (%Zd, %Qd). */
_Noreturn void test_fail_at(const char *file, int line, const char *format, ...);
#define test_fail(...) test_fail_at(__FILE__, __LINE__, __VA_ARGS__)

#define require(condition) ((condition) ? (void)0 : test_fail("false: %s", #condition))

/* Pass this to calls under assert_ok and assert_fails, which then read its message. */
extern cr_error test_error;

#define assert_ok(call)                                                                            \
    ((call) == CR_OK ? (void)0 : test_fail("%s failed: %s", #call, test_error.message))

/* The call gives this status, and test_error's message holds `words`. */
#define assert_fails(call, status, words)                                                          \
    (test_error.message[0] = '\0', assert_fails_at(__FILE__, __LINE__, call, status, words))

/* `expected` is text such as "2813/2". */
#define assert_mpq_is(actual, expected) assert_mpq_is_at(__FILE__, __LINE__, actual, expected)
#define assert_int_is(actual, expected)                                                            \
    assert_fraction_is_at(__FILE__, __LINE__, (cr_fraction){actual, CR_ONE}, expected)
#define assert_fraction_is(actual, expected)                                                       \
    assert_fraction_is_at(__FILE__, __LINE__, actual, expected)

#define assert_mpq_equal(a, b)                                                                     \
    (mpq_equal(a, b) ? (void)0 : test_fail("%s is %Qd, but %s is %Qd", #a, a, #b, b))
#define assert_mpq_at_most(a, b)                                                                   \
    (mpq_cmp(a, b) <= 0 ? (void)0 : test_fail("%s is %Qd, above %s at %Qd", #a, a, #b, b))

#define assert_ids_equal(a, b) require(cr_ids_compare(a, b) == 0)

/* Reads "7" or "7/2", and keeps the terms as written. */
cr_fraction test_fraction(cr_arena *arena, const char *text);

void assert_fails_at(const char *file, int line, cr_status actual, cr_status expected,
                     const char *words);
void assert_mpq_is_at(const char *file, int line, mpq_srcptr actual, const char *expected);
void assert_fraction_is_at(const char *file, int line, cr_fraction actual, const char *expected);

#endif
