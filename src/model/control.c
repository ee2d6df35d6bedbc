#include "model/control.h"

#include <pthread.h>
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

unsigned cr_window(const cr_control *control, size_t count)
{
    unsigned workers = cr_workers(control, count);
    return workers == 1 ? 1 : workers < CR_MAX_WINDOW / 2 ? 2 * workers : CR_MAX_WINDOW;
}

typedef struct {
    cr_task *task, *finish;
    void *context;
    size_t window;
    pthread_mutex_t lock; /* held for all that follows */
    pthread_cond_t advanced;
    unsigned workers;
    size_t started, finished, end; /* a failure lowers `end` to its own index */
    bool ready[CR_MAX_WINDOW];     /* by index % window: the task has run, its finish not begun */
    cr_status status;
    cr_error *error;
} relay;

/* Runs a task or a finish with the lock released, and returns whether it succeeded. */
static bool run_step(relay *line, cr_task *step, size_t index, unsigned worker)
{
    cr_error error;
    error.message[0] = '\0';
    pthread_mutex_unlock(&line->lock);
    cr_status status = step(line->context, index, worker, &error);
    pthread_mutex_lock(&line->lock);
    if (status != CR_OK && index < line->end) {
        line->end = index;
        line->status = status;
        cr_error_set(line->error, "%s", error.message);
        pthread_cond_broadcast(&line->advanced);
    }
    return status == CR_OK;
}

/* Finishing comes first, since only that makes room for more tasks. */
static void work_in_order(relay *line)
{
    pthread_mutex_lock(&line->lock);
    for (unsigned worker = line->workers++; line->finished < line->end;) {
        bool *due = &line->ready[line->finished % line->window];
        if (*due) {
            *due = false;
            if (run_step(line, line->finish, line->finished, worker))
                line->finished++;
            pthread_cond_broadcast(&line->advanced);
        } else if (line->started < line->end && line->started < line->finished + line->window) {
            size_t index = line->started++;
            bool succeeded = run_step(line, line->task, index, worker);
            line->ready[index % line->window] = succeeded;
        } else {
            pthread_cond_wait(&line->advanced, &line->lock);
        }
    }
    pthread_mutex_unlock(&line->lock);
}

cr_status cr_parallel_in_order(const cr_control *control, size_t count, cr_task *task,
                               cr_task *finish, void *context, cr_error *error)
{
    relay line = {.task = task,
                  .finish = finish,
                  .context = context,
                  .window = cr_window(control, count),
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .advanced = PTHREAD_COND_INITIALIZER,
                  .end = count,
                  .error = error};
#ifdef _OPENMP
#pragma omp parallel num_threads(cr_workers(control, count)) if (line.window > 1)
#endif
    work_in_order(&line);
    pthread_cond_destroy(&line.advanced);
    pthread_mutex_destroy(&line.lock);
    return line.status;
}
