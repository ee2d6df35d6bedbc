/* What the caller allows a long computation: time, threads, and ways to watch and stop it. */
#ifndef CR_MODEL_CONTROL_H
#define CR_MODEL_CONTROL_H

#include <stdbool.h>
#include <stddef.h>

#include "model/status.h"

/* {0} means one thread and no limits. Callbacks may run on any worker, at the same time. */
typedef struct {
    unsigned threads;
    double deadline; /* on cr_clock(); 0 for none */
    bool (*cancel)(void *context);
    void (*progress)(void *context, const char *message);
    void *context;
} cr_control;

/* Seconds on a clock that never goes back. */
double cr_clock(void);

/* Whether time is up or the caller has cancelled. It reads the clock, so poll in batches. */
bool cr_should_stop(const cr_control *control);

/* The control, with this share of the time that is left kept back. */
cr_control cr_keep_back(const cr_control *control, double share);

/* CR_STOPPED, with a message, if cr_should_stop. */
cr_status cr_poll(const cr_control *control, cr_error *error);

void cr_progress(const cr_control *control, const char *format, ...) CR_PRINTF(2, 3);

/* The processors that this process may use. */
unsigned cr_processors(void);

/* The most workers that a loop uses for `count` tasks; at least 1. It does with fewer if it must.
 */
unsigned cr_workers(const cr_control *control, size_t count);

/* No two tasks run at the same time with the same `worker`, which is below cr_workers(). */
typedef cr_status cr_task(void *context, size_t index, unsigned worker, cr_error *error);

/* Runs tasks 0 to count - 1, started in order. Reports the failure with the lowest index. */
cr_status cr_parallel_for(const cr_control *control, size_t count, cr_task *task, void *context,
                          cr_error *error);

enum { CR_MAX_WINDOW = 32 };

/* How many tasks cr_parallel_in_order lets be started and not yet finished; at least 1. */
unsigned cr_window(const cr_control *control, size_t count);

/*
 * Runs each task, and later its `finish` on any worker; a task can leave its result in place
 * `index % cr_window()`. Finishes run one at a time and in order, and the first failure in that
 * order ends the loop, so the outcome is that of one thread.
 */
cr_status cr_parallel_in_order(const cr_control *control, size_t count, cr_task *task,
                               cr_task *finish, void *context, cr_error *error);

#endif
