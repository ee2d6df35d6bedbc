/* Error messages, stopping, progress and the parallel loop. */
#include <stdatomic.h>
#include <string.h>
#include <time.h>

#include "model/control.h"
#include "tests/support/testing.h"

static void a_prefix_goes_before_the_message(void **state)
{
    (void)state;
    cr_error error;
    cr_error_set_gmp(&error, "100%% of %Zd", CR_MPZ(cr_small(7)));
    cr_error_prefix(&error, "%s:%d: ", "%s.cov", 14);
    assert_string_equal(error.message, "%s.cov:14: 100% of 7");
}

static void a_long_message_is_cut_between_characters(void **state)
{
    (void)state;
    cr_error error;
    char euros[3 * 400 + 1] = "";
    for (size_t i = 0; i < 400; i++)
        memcpy(euros + 3 * i, "\xE2\x82\xAC", 4);
    for (int shift = 0; shift < 3; shift++) {
        cr_error_set(&error, "%*s%s", shift, "", euros);
        size_t length = strlen(error.message);
        require(length > sizeof error.message - 4);
        assert_string_equal(error.message + length - 6, "\xE2\x82\xAC...");
    }
}

static bool read_flag(void *flag)
{
    return *(bool *)flag;
}

static void polling_says_why_it_stopped(void **state)
{
    (void)state;
    bool cancelled = false;
    cr_control control = {.deadline = cr_clock() + 1e6, .cancel = read_flag, .context = &cancelled};
    assert_ok(cr_poll(&(cr_control){0}, &test_error));
    assert_ok(cr_poll(&control, &test_error));
    *(bool *)control.context = true;
    assert_fails(cr_poll(&control, &test_error), CR_STOPPED, "interrupted");
    assert_fails(cr_poll(&(cr_control){.deadline = cr_clock()}, &test_error), CR_STOPPED,
                 "time limit");
}

static void keep_message(void *error, const char *message)
{
    cr_error_set(error, "%s", message);
}

static void progress_reaches_the_callback(void **state)
{
    (void)state;
    cr_error kept = {""};
    cr_progress(&(cr_control){.context = &kept}, "nobody listens");
    cr_progress(&(cr_control){.progress = keep_message, .context = &kept}, "phase %d", 3);
    assert_string_equal(kept.message, "phase 3");
}

enum { TASKS = 500, WORKERS = 4 };

typedef struct {
    unsigned workers;
    size_t first_failure;
    size_t finished, first_bad_finish;
    int runs[TASKS];
    atomic_bool busy[WORKERS];
} ledger;

static cr_status record(void *context, size_t index, unsigned worker, cr_error *error)
{
    ledger *book = context;
    if (worker >= book->workers || atomic_exchange(&book->busy[worker], true))
        return CR_FAIL(error, CR_INTERNAL, "worker %u is out of range or busy", worker);
    book->runs[index]++;
    book->busy[worker] = false;
    return index < book->first_failure ? CR_OK : CR_FAIL(error, CR_LIMIT, "task %zu.", index);
}

static void each_task_runs_once_and_the_first_failure_wins(void **state)
{
    (void)state;
    for (unsigned threads = 0; threads <= WORKERS; threads++) {
        cr_control control = {.threads = threads};
        ledger all = {.workers = cr_workers(&control, TASKS), .first_failure = TASKS};
        ledger some = {.workers = all.workers, .first_failure = 321};
        assert_ok(cr_parallel_for(&control, 0, record, &all, &test_error));
        assert_ok(cr_parallel_for(&control, TASKS, record, &all, &test_error));
        assert_fails(cr_parallel_for(&control, TASKS, record, &some, &test_error), CR_LIMIT,
                     "task 321.");
        for (size_t i = 0; i < TASKS; i++)
            require(all.runs[i] == 1 && (i > 321 || some.runs[i] == 1));
        assert_int_equal(some.runs[TASKS - 1], 0);
        assert_int_equal(cr_workers(&control, 0), 1);
    }
    require(cr_processors() >= 1);
}

static cr_status finish(void *context, size_t index, unsigned worker, cr_error *error)
{
    ledger *book = context;
    if (worker >= book->workers || book->busy[worker] || book->runs[index] != 1 ||
        book->finished++ != index)
        return CR_FAIL(error, CR_INTERNAL, "finish %zu is out of turn", index);
    return index < book->first_bad_finish ? CR_OK : CR_FAIL(error, CR_IO, "finish %zu.", index);
}

static void finishes_run_in_order_up_to_the_first_failure(void **state)
{
    (void)state;
    for (unsigned threads = 0; threads <= WORKERS; threads++) {
        cr_control control = {.threads = threads};
        ledger all = {.workers = WORKERS, .first_failure = 40, .first_bad_finish = 40};
        ledger task_first = {.workers = WORKERS, .first_failure = 21, .first_bad_finish = 21};
        ledger finish_first = {.workers = WORKERS, .first_failure = 22, .first_bad_finish = 21};
        assert_ok(cr_parallel_in_order(&control, 40, record, finish, &all, &test_error));
        assert_int_equal(all.finished, 40);
        assert_fails(cr_parallel_in_order(&control, 40, record, finish, &task_first, &test_error),
                     CR_LIMIT, "task 21.");
        assert_int_equal(task_first.finished, 21);
        assert_fails(cr_parallel_in_order(&control, 40, record, finish, &finish_first, &test_error),
                     CR_IO, "finish 21.");
        assert_int_equal(finish_first.runs[39], 0);
    }
}

typedef struct {
    size_t window, slow;
    size_t places[CR_MAX_WINDOW];
    atomic_size_t finished;
} conveyor;

static cr_status leave_result(void *context, size_t index, unsigned worker, cr_error *error)
{
    (void)worker;
    conveyor *belt = context;
    if (index >= belt->finished + belt->window)
        return CR_FAIL(error, CR_INTERNAL, "task %zu ran too far ahead", index);
    if (index % belt->slow == 0)
        nanosleep(&(struct timespec){.tv_nsec = 500000}, NULL);
    belt->places[index % belt->window] = index;
    return CR_OK;
}

static cr_status take_result(void *context, size_t index, unsigned worker, cr_error *error)
{
    (void)worker;
    conveyor *belt = context;
    if (belt->places[index % belt->window] != index || belt->finished++ != index)
        return CR_FAIL(error, CR_INTERNAL, "result %zu was overwritten or is out of turn", index);
    return CR_OK;
}

static void a_result_keeps_its_place_until_its_finish(void **state)
{
    (void)state;
    for (unsigned threads = 1; threads <= 2 * CR_MAX_WINDOW; threads *= 2) {
        cr_control control = {.threads = threads};
        conveyor belt = {.window = cr_window(&control, TASKS), .slow = 37};
        assert_in_range(belt.window, 1, CR_MAX_WINDOW);
        assert_ok(cr_parallel_in_order(&control, 0, leave_result, take_result, &belt, &test_error));
        assert_ok(
            cr_parallel_in_order(&control, TASKS, leave_result, take_result, &belt, &test_error));
        assert_int_equal(belt.finished, TASKS);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_prefix_goes_before_the_message),
        cmocka_unit_test(a_long_message_is_cut_between_characters),
        cmocka_unit_test(polling_says_why_it_stopped),
        cmocka_unit_test(progress_reaches_the_callback),
        cmocka_unit_test(each_task_runs_once_and_the_first_failure_wins),
        cmocka_unit_test(finishes_run_in_order_up_to_the_first_failure),
        cmocka_unit_test(a_result_keeps_its_place_until_its_finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
