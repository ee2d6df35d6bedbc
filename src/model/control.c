#include "model/control.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

#ifdef _OPENMP
#include <omp.h>
#endif

double cr_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool cr_should_stop(const cr_control *control)
{
    return (control->cancel && control->cancel(control->context)) ||
           (control->deadline > 0 && cr_clock() >= control->deadline);
}

cr_status cr_poll(const cr_control *control, cr_error *error)
{
    if (!cr_should_stop(control))
        return CR_OK;
    bool late = control->deadline > 0 && cr_clock() >= control->deadline;
    return CR_FAIL(error, CR_STOPPED, "%s before there was a result",
                   late ? "the time limit was reached" : "interrupted");
}

void cr_progress(const cr_control *control, const char *format, ...)
{
    if (!control->progress)
        return;
    char message[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    control->progress(control->context, message);
}

unsigned cr_processors(void)
{
#ifdef _OPENMP
    return (unsigned)omp_get_num_procs();
#else
    return 1;
#endif
}

unsigned cr_workers(const cr_control *control, size_t count)
{
    size_t workers = control->threads < count ? control->threads : count;
    return workers > 1 ? (unsigned)workers : 1;
}

typedef struct {
    cr_task *task;
    void *context;
    atomic_size_t next;
    atomic_uint workers;
    atomic_bool failed;
    size_t count, failed_index;
    cr_status status;
    cr_error *error;
} task_queue;

/* Tasks start in order and none is abandoned, so the lowest failing one always runs. */
static void work(task_queue *queue)
{
    unsigned worker = queue->workers++;
    while (!queue->failed) {
        size_t index = queue->next++;
        if (index >= queue->count)
            return;
        cr_error error;
        error.message[0] = '\0';
        cr_status status = queue->task(queue->context, index, worker, &error);
        if (status == CR_OK)
            continue;
        queue->failed = true;
#ifdef _OPENMP
#pragma omp critical
#endif
        if (queue->status == CR_OK || index < queue->failed_index) {
            queue->failed_index = index;
            queue->status = status;
            cr_error_set(queue->error, "%s", error.message);
        }
    }
}

cr_status cr_parallel_for(const cr_control *control, size_t count, cr_task *task, void *context,
                          cr_error *error)
{
    task_queue queue = {.task = task, .context = context, .count = count, .error = error};
    int workers = (int)cr_workers(control, count);
    if (workers == 1) {
        work(&queue);
        return queue.status;
    }
#ifdef _OPENMP
#pragma omp parallel num_threads(workers)
#endif
    work(&queue);
    return queue.status;
}

cr_status cr_parallel_in_order(const cr_control *control, size_t count, cr_task *task,
                               cr_task *finish, void *context, cr_error *error)
{
#ifdef _OPENMP
    int workers = (int)cr_workers(control, count);
    if (workers > 1) {
        _Atomic cr_status outcome = CR_OK;
#pragma omp parallel for ordered schedule(dynamic) num_threads(workers)
        for (size_t index = 0; index < count; index++) {
            unsigned worker = (unsigned)omp_get_thread_num();
            cr_error own;
            own.message[0] = '\0';
            cr_status status = outcome == CR_OK ? task(context, index, worker, &own) : CR_OK;
#pragma omp ordered
            if (outcome == CR_OK) {
                outcome = status == CR_OK ? finish(context, index, worker, &own) : status;
                if (outcome != CR_OK)
                    cr_error_set(error, "%s", own.message);
            }
        }
        return outcome;
    }
#else
    (void)control;
#endif
    for (size_t index = 0; index < count; index++) {
        CR_TRY(task(context, index, 0, error));
        CR_TRY(finish(context, index, 0, error));
    }
    return CR_OK;
}
