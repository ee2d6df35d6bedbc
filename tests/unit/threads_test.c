/* Threads that use the library at once get the bytes that one thread gets. CI runs this under
 * ThreadSanitizer. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "covroute.h"
#include "tests/support/cases.h"
#include "tests/support/testing.h"

typedef covroute_status solver(const covroute_instance *, const covroute_options *,
                               covroute_result **, covroute_error *);

typedef struct {
    char path[4096];
    const covroute_instance *shared; /* used in place of the file, if there is one */
    solver *solve;
    covroute_options options;
    covroute_status status;
    covroute_error error;
    char *text;
    size_t size;
} job;

/* cmocka's assertions are not for other threads, so a job only records what happened. */
static void *work(void *context)
{
    job *task = context;
    covroute_instance *own = NULL;
    covroute_result *result = NULL;
    FILE *stream = open_memstream(&task->text, &task->size);
    if (!task->shared)
        covroute_read(&(covroute_source){.name = task->path}, NULL, &own, NULL);
    task->status = task->solve(own ? own : task->shared, &task->options, &result, &task->error);
    if (task->status == COVROUTE_OK)
        task->status = covroute_write_result(result, "certificate", stream, &task->error);
    if (task->status == COVROUTE_OK)
        task->status = covroute_write_result(result, "csv", stream, &task->error);
    fclose(stream);
    covroute_result_free(result);
    covroute_instance_free(own);
    return NULL;
}

static job job_for(const char *file, solver *solve, covroute_method method)
{
    job task = {.solve = solve, .options = {sizeof(covroute_options), method, .threads = 3}};
    snprintf(task.path, sizeof task.path, "%s", case_path(file));
    return task;
}

static void assert_same_as_alone(const job *together)
{
    job alone = *together;
    alone.options.threads = 1;
    work(&alone);
    test_context("%s: %s%s", alone.path, alone.error.message, together->error.message);
    require(alone.status == COVROUTE_OK && together->status == COVROUTE_OK);
    assert_string_equal(alone.text, together->text);
    free(alone.text);
}

static void run_together(job *jobs, size_t count)
{
    pthread_t threads[8];
    require(count <= COUNT(threads));
    for (size_t i = 0; i < count; i++)
        require(pthread_create(&threads[i], NULL, work, &jobs[i]) == 0);
    for (size_t i = 0; i < count; i++)
        require(pthread_join(threads[i], NULL) == 0);
    for (size_t i = 0; i < count; i++) {
        assert_same_as_alone(&jobs[i]);
        free(jobs[i].text);
    }
}

static void different_instances_at_once(void **state)
{
    (void)state;
    job jobs[] = {job_for("laminar-24.cov", covroute_solve, COVROUTE_PRIMAL_DUAL),
                  job_for("laminar-24.cov", covroute_solve, COVROUTE_TOP_DOWN),
                  job_for("exact-huge-costs.cov", covroute_solve, COVROUTE_AUTO),
                  job_for("general-24.cov", covroute_solve, COVROUTE_AUTO),
                  job_for("sunflower-24.cov", covroute_solve, COVROUTE_AUTO)};
    run_together(jobs, COUNT(jobs));
}

static void linear_programs_at_once(void **state)
{
    (void)state;
    job jobs[] = {job_for("laminar-10.cov", covroute_lp, COVROUTE_AUTO),
                  job_for("general-10.cov", covroute_lp, COVROUTE_AUTO)};
    jobs[1].options.integer = true;
    run_together(jobs, COUNT(jobs));
}

static void one_instance_shared(void **state)
{
    (void)state;
    job jobs[] = {job_for("hub-10.cov", covroute_solve, COVROUTE_AUTO),
                  job_for("hub-10.cov", covroute_solve, COVROUTE_PRIMAL_DUAL)};
    covroute_instance *instance;
    require(covroute_read(&(covroute_source){.name = jobs[0].path}, NULL, &instance, NULL) ==
            COVROUTE_OK);
    jobs[0].shared = jobs[1].shared = instance;
    run_together(jobs, COUNT(jobs));
    covroute_instance_free(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(different_instances_at_once),
        cmocka_unit_test(linear_programs_at_once),
        cmocka_unit_test(one_instance_shared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
