/* The library inside a program that forks, or that may start few threads or none. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for RTLD_NEXT */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "covroute.h"
#include "tests/support/cases.h"
#include "tests/support/testing.h"

enum { SECONDS_UNTIL_HUNG = 120 };

static atomic_int allowed = INT_MAX, refused, started, joined;

/* These two stand in for the system's functions, to count threads and to refuse them. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                   void *argument)
{
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    *(void **)&create = dlsym(RTLD_NEXT, "pthread_create");
    if (started - joined >= allowed) {
        refused++;
        return EAGAIN;
    }
    started++;
    return create(thread, attributes, run, argument);
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int pthread_join(pthread_t thread, void **result)
{
    int (*join)(pthread_t, void **);
    *(void **)&join = dlsym(RTLD_NEXT, "pthread_join");
    joined++;
    return join(thread, result);
}

/* The certificate, or NULL. It asserts nothing, so that a child process can call it. */
static char *solve(covroute_method method, unsigned threads)
{
    covroute_options options = {.size = sizeof options, .method = method, .threads = threads};
    covroute_instance *instance = NULL;
    covroute_result *result = NULL;
    char *text = NULL;
    size_t size;
    covroute_read(&(covroute_source){.name = case_path("laminar-24.cov")}, NULL, &instance, NULL);
    if (covroute_solve(instance, &options, &result, NULL) == COVROUTE_OK) {
        FILE *stream = open_memstream(&text, &size);
        covroute_write_result(result, "certificate", stream, NULL);
        fclose(stream);
    }
    covroute_result_free(result);
    covroute_instance_free(instance);
    return text;
}

static bool solves_as(const char *expected, covroute_method method, unsigned threads)
{
    char *text = solve(method, threads);
    bool same = expected && text && strcmp(text, expected) == 0;
    free(text);
    return same;
}

static void a_child_of_fork_solves_again(void **state)
{
    (void)state;
    char *expected = solve(COVROUTE_PRIMAL_DUAL, 4);
    int before = started;
    require(before > 0 && joined == before);
    pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS_UNTIL_HUNG);
        _exit(!solves_as(expected, COVROUTE_PRIMAL_DUAL, 4) || started == before);
    }
    int status = -1;
    require(child > 0 && waitpid(child, &status, 0) == child);
    assert_int_equal(status, 0);
    free(expected);
}

static void threads_that_cannot_start_change_no_byte(void **state)
{
    (void)state;
    const covroute_method methods[] = {COVROUTE_AUTO, COVROUTE_PRIMAL_DUAL, COVROUTE_TOP_DOWN};
    for (size_t i = 0; i < COUNT(methods); i++) {
        char *expected = solve(methods[i], 1);
        for (allowed = 0; allowed < 2; allowed++) {
            refused = 0;
            test_context("method %d with %d more threads", (int)methods[i], (int)allowed);
            require(solves_as(expected, methods[i], 8));
            require(refused > 0 && joined == started);
        }
        free(expected);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_child_of_fork_solves_again),
        cmocka_unit_test(threads_that_cannot_start_change_no_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
