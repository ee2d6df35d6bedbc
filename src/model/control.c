/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for CPU_COUNT */
#define _GNU_SOURCE
#include "model/control.h"

#include <pthread.h>
#include <sched.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* Some systems give a new thread too little stack for GMP's and GLPK's temporary values. */
enum { STACK_BYTES = 8 << 20 };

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

cr_control cr_keep_back(const cr_control *control, double share)
{
    cr_control shorter = *control;
    if (shorter.deadline > 0)
        shorter.deadline -= (shorter.deadline - cr_clock()) * share;
    return shorter;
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

/* The affinity mask shows which processors a batch scheduler has granted; sysconf counts all. */
unsigned cr_processors(void)
{
#ifdef CPU_COUNT
    cpu_set_t granted;
    if (sched_getaffinity(0, sizeof granted, &granted) == 0)
        return (unsigned)CPU_COUNT(&granted);
#endif
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (unsigned)count : 1;
}

unsigned cr_workers(const cr_control *control, size_t count)
{
    size_t workers = control->threads < count ? control->threads : count;
    return workers > 1 ? (unsigned)workers : 1;
}

/*
 * Runs `work` on the calling thread and on as many of `workers` - 1 others as will start. All are
 * joined before it returns, so the host can fork between calls.
 */
static void run_team(unsigned workers, void *(*work)(void *), void *shared)
{
    pthread_t *threads = workers > 1 ? calloc(workers - 1, sizeof *threads) : NULL;
    pthread_attr_t attributes;
    unsigned started = 0;
    if (threads && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_BYTES);
        while (started < workers - 1 &&
               pthread_create(&threads[started], &attributes, work, shared) == 0)
            started++;
        pthread_attr_destroy(&attributes);
    }
    work(shared);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    free(threads);
}

typedef struct {
    cr_task *task;
    void *context;
    atomic_size_t next;
    atomic_uint workers;
    atomic_bool failed;
    size_t count;
    pthread_mutex_t lock; /* held for all that follows */
    size_t failed_index;
    cr_status status;
    cr_error *error;
} task_queue;

/* Tasks start in order and none is abandoned, so the lowest failing one always runs. */
static void *work(void *shared)
{
    task_queue *queue = shared;
    unsigned worker = queue->workers++;
    while (!queue->failed) {
        size_t index = queue->next++;
        if (index >= queue->count)
            break;
        cr_error error;
        error.message[0] = '\0';
        cr_status status = queue->task(queue->context, index, worker, &error);
        if (status == CR_OK)
            continue;
        queue->failed = true;
        pthread_mutex_lock(&queue->lock);
        if (queue->status == CR_OK || index < queue->failed_index) {
            queue->failed_index = index;
            queue->status = status;
            cr_error_set(queue->error, "%s", error.message);
        }
        pthread_mutex_unlock(&queue->lock);
    }
    return NULL;
}

cr_status cr_parallel_for(const cr_control *control, size_t count, cr_task *task, void *context,
                          cr_error *error)
{
    task_queue queue = {.task = task,
                        .context = context,
                        .count = count,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .error = error};
    run_team(cr_workers(control, count), work, &queue);
    pthread_mutex_destroy(&queue.lock);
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
static void *work_in_order(void *shared)
{
    relay *line = shared;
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
    return NULL;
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
    run_team(cr_workers(control, count), work_in_order, &line);
    pthread_cond_destroy(&line.advanced);
    pthread_mutex_destroy(&line.lock);
    return line.status;
}
