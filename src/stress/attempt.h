/* One run of the solver under test on one instance, and the judgement of it. */
#ifndef CR_STRESS_ATTEMPT_H
#define CR_STRESS_ATTEMPT_H

#include "stress/record.h"
#include "stress/sketch.h"

/* The solver under test, and what it is held to. */
typedef struct {
    covroute_method method;
    const char *command; /* an external solver, in place of the method; or NULL */
    const char *format;  /* what the command reads: "cov" or "stp" */
    double timeout;      /* seconds for each run of the command */

    const char *max_ratio; /* as in covroute_options */
    size_t exact_edges;    /* the LP and the optimum are sought up to this many edges */

    /* May be NULL. Once it says true it must go on doing so, and calls give COVROUTE_STOPPED. */
    bool (*cancel)(void *context);
    void *context;
} cr_subject;

/* Starts as {0}, and moves by assignment. It must be freed after a failure too. */
typedef struct {
    const covroute_instance *instance;
    covroute_instance *owned;   /* the same instance, unless it is borrowed */
    covroute_result *result;    /* the subject's valid routing with a bound, or NULL */
    covroute_result *reference; /* once judged, the best routing that is known */
    char *output;               /* what the command printed */
    size_t output_size;
    cr_record record;
} cr_attempt;

/* Runs the subject on attempt->instance. A finding is an outcome, and gives COVROUTE_OK. */
covroute_status cr_attempt_run(cr_attempt *attempt, const cr_subject *subject,
                               covroute_error *error);

/*
 * Builds the instance and runs the subject. `applies` is false, with COVROUTE_OK, if the instance
 * has no routing or is outside the method's assumptions.
 */
covroute_status cr_attempt_run_sketch(cr_attempt *attempt, const cr_subject *subject,
                                      const cr_sketch *sketch, bool *applies,
                                      covroute_error *error);

/* Finds the LP value and the optimum, and settles the outcome. A second call does nothing. */
covroute_status cr_attempt_judge(cr_attempt *attempt, const cr_subject *subject,
                                 covroute_error *error);

/* The cost of the default method's routing for the instance, roughly. */
covroute_status cr_attempt_rival(const cr_attempt *attempt, const cr_subject *subject, double *cost,
                                 covroute_error *error);

/* An exact number, roughly. */
double cr_roughly(const char *exact);

/* Whether judging the run could give a finding. */
bool cr_attempt_is_suspect(const cr_attempt *attempt);

/* Frees `to`, and moves `from` there. */
void cr_attempt_replace(cr_attempt *to, cr_attempt *from);

void cr_attempt_free(cr_attempt *attempt);

#endif
