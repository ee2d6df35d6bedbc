/* Runs the subject and judges it. Every cost that is compared here has passed the checker. */
#include "stress/attempt.h"

#include <stdlib.h>
#include <string.h>

#include "stress/failure.h"
#include "stress/process.h"

/* A solver may print this much, and this many times the size of its input for each group. */
enum { OUTPUT_ALLOWANCE = 1 << 20, OUTPUT_PER_INPUT = 4, OUTPUT_CEILING = 1 << 30 };

static covroute_options options_for(const cr_subject *subject)
{
    covroute_options options;
    covroute_options_init(&options, sizeof options);
    options.max_ratio = subject->max_ratio;
    options.threads = 1;
    options.cancel = subject->cancel;
    options.context = subject->context;
    return options;
}

/* A cancelled call may return a weaker result, which must not be held against the subject. */
static covroute_status unless_cancelled(const cr_subject *subject, covroute_status status,
                                        covroute_error *error)
{
    if (subject->cancel && subject->cancel(subject->context))
        return CR_STRESS_FAIL(error, COVROUTE_STOPPED, "stopped before any instance was finished");
    return status;
}

static covroute_status note(cr_attempt *attempt, cr_record_text field, const char *text,
                            covroute_error *error)
{
    return cr_record_set(&attempt->record, field, text) ? COVROUTE_OK : CR_STRESS_NO_MEMORY(error);
}

static covroute_status conclude(cr_attempt *attempt, cr_outcome outcome, const char *reason,
                                const char *message, covroute_error *error)
{
    attempt->record.outcome = outcome;
    bool noted = cr_record_set(&attempt->record, CR_RECORD_REASON, reason) &&
                 cr_record_set(&attempt->record, CR_RECORD_MESSAGE, message);
    return noted ? COVROUTE_OK : CR_STRESS_NO_MEMORY(error);
}

static covroute_status run_method(cr_attempt *attempt, const cr_subject *subject,
                                  covroute_error *error)
{
    covroute_options options = options_for(subject);
    options.method = subject->method;
    covroute_status status = covroute_solve(attempt->instance, &options, &attempt->result, error);
    if (status == COVROUTE_INTERNAL)
        return conclude(attempt, CR_INVALID, "rejected", error->message, error);
    return status;
}

static covroute_status audit_output(cr_attempt *attempt, const cr_subject *subject,
                                    covroute_error *error)
{
    covroute_options options = options_for(subject);
    covroute_source routes = {"output", attempt->output ? attempt->output : "",
                              attempt->output_size};
    covroute_status status =
        covroute_audit(attempt->instance, &routes, &options, &attempt->result, error);
    if (status == COVROUTE_BAD_INPUT || status == COVROUTE_LIMIT)
        return conclude(attempt, CR_UNREADABLE, NULL, error->message, error);
    if (status != COVROUTE_OK || covroute_result_verdict(attempt->result) != COVROUTE_INVALID)
        return status;

    const covroute_finding *finding = covroute_result_finding(attempt->result, 0);
    for (size_t i = 1; !finding->fault; i++)
        finding = covroute_result_finding(attempt->result, i);
    status = conclude(attempt, CR_INVALID, finding->kind, finding->message, error);
    covroute_result_free(attempt->result);
    attempt->result = NULL;
    return status;
}

static covroute_status conclude_crash(cr_attempt *attempt, const cr_process_report *report,
                                      covroute_error *error)
{
    enum { NOT_EXECUTABLE = 126, NOT_FOUND = 127, SIGNAL_BASE = 128, SIGNALS = 64 };
    bool signalled = report->ending == CR_PROCESS_SIGNALLED;
    if (!signalled && (report->code == NOT_EXECUTABLE || report->code == NOT_FOUND))
        return CR_STRESS_FAIL(error, COVROUTE_BAD_INPUT,
                              "the shell cannot run the solver (status %d): %s", report->code,
                              report->complaint);

    /* A shell that outlives its command passes a signal on as a status. */
    bool relayed =
        !signalled && report->code > SIGNAL_BASE && report->code <= SIGNAL_BASE + SIGNALS;
    char reason[32], message[sizeof report->complaint + 64];
    snprintf(reason, sizeof reason, "%s %d", signalled || relayed ? "signal" : "status",
             report->code - (relayed ? SIGNAL_BASE : 0));
    snprintf(message, sizeof message, "the solver ended with %s%s%s", reason,
             report->complaint[0] ? ": " : "", report->complaint);
    return conclude(attempt, CR_CRASH, reason, message, error);
}

static covroute_status run_process(cr_attempt *attempt, const cr_subject *subject,
                                   const char *input, size_t size, covroute_error *error)
{
    double limit = OUTPUT_ALLOWANCE + (double)size *
                                          (double)attempt->record.counts[CR_RECORD_GROUPS] *
                                          OUTPUT_PER_INPUT;
    cr_process_request request = {
        .command = subject->command,
        .file_name = strcmp(subject->format, "stp") == 0 ? "instance.gr" : "instance.cov",
        .input = input,
        .input_size = size,
        .timeout = subject->timeout,
        .output_limit = limit < OUTPUT_CEILING ? (size_t)limit : OUTPUT_CEILING,
        .cancel = subject->cancel,
        .context = subject->context};
    cr_process_report report;
    covroute_status status = cr_process_run(&request, &report, error);
    attempt->output = report.output;
    attempt->output_size = report.output_size;
    if (status != COVROUTE_OK || report.ending == CR_PROCESS_CANCELLED)
        return status;

    char message[100];
    if (report.ending == CR_PROCESS_TIMED_OUT) {
        snprintf(message, sizeof message, "the solver did not end within %g s", subject->timeout);
        return conclude(attempt, CR_TIMEOUT, NULL, message, error);
    }
    if (report.ending == CR_PROCESS_FLOODED) {
        attempt->output_size = request.output_limit;
        snprintf(message, sizeof message, "the solver printed more than %zu bytes",
                 request.output_limit);
        return conclude(attempt, CR_FLOOD, NULL, message, error);
    }
    if (report.ending == CR_PROCESS_SIGNALLED || report.code != 0)
        return conclude_crash(attempt, &report, error);
    return audit_output(attempt, subject, error);
}

static covroute_status run_command(cr_attempt *attempt, const cr_subject *subject,
                                   covroute_error *error)
{
    char *input = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&input, &size);
    if (!stream)
        return CR_STRESS_NO_MEMORY(error);
    covroute_status status =
        covroute_write_instance(attempt->instance, subject->format, NULL, stream, error);
    if (fclose(stream) != 0 && status == COVROUTE_OK)
        status = CR_STRESS_NO_MEMORY(error);
    if (status == COVROUTE_OK)
        status = run_process(attempt, subject, input, size, error);
    free(input);
    return status;
}

covroute_status cr_attempt_run(cr_attempt *attempt, const cr_subject *subject,
                               covroute_error *error)
{
    static const cr_record_text facts[] = {CR_RECORD_COST, CR_RECORD_BOUND, CR_RECORD_MAX_RATIO};
    uint64_t *counts = attempt->record.counts;
    counts[CR_RECORD_RUNS] = 1;
    counts[CR_RECORD_VERTICES] = covroute_count(attempt->instance, COVROUTE_VERTEX);
    counts[CR_RECORD_EDGES] = covroute_count(attempt->instance, COVROUTE_EDGE);
    counts[CR_RECORD_GROUPS] = covroute_count(attempt->instance, COVROUTE_GROUP);
    covroute_status status = unless_cancelled(
        subject, (subject->command ? run_command : run_method)(attempt, subject, error), error);
    for (size_t i = 0; status == COVROUTE_OK && attempt->result && i < 3; i++)
        status = note(attempt, facts[i],
                      covroute_result_get(attempt->result, cr_record_text_key(facts[i])), error);
    if (status != COVROUTE_OK)
        return status;
    return note(attempt, CR_RECORD_DEMANDS, covroute_instance_get(attempt->instance, "demands"),
                error);
}

covroute_status cr_attempt_run_sketch(cr_attempt *attempt, const cr_subject *subject,
                                      const cr_sketch *sketch, bool *applies, covroute_error *error)
{
    covroute_status status = cr_sketch_build(sketch, &attempt->owned, error);
    attempt->instance = attempt->owned;
    if (status == COVROUTE_OK)
        status = cr_attempt_run(attempt, subject, error);
    *applies = status != COVROUTE_BAD_INPUT && status != COVROUTE_INFEASIBLE;
    return *applies ? status : COVROUTE_OK;
}

/* The optimal routing where branch and cut can reach it, and otherwise the default method's. */
static covroute_status find_reference(cr_attempt *attempt, const cr_subject *subject,
                                      covroute_error *error)
{
    covroute_options options = options_for(subject);
    options.max_ratio = "none";
    covroute_status status = COVROUTE_LIMIT;
    if (attempt->record.counts[CR_RECORD_EDGES] <= subject->exact_edges) {
        options.integer = true;
        status = covroute_lp(attempt->instance, &options, &attempt->reference, error);
        options.integer = false;
    }
    if (status == COVROUTE_LIMIT)
        status = covroute_solve(attempt->instance, &options, &attempt->reference, error);
    status = unless_cancelled(subject, status, error);
    if (status != COVROUTE_OK) {
        covroute_result_free(attempt->reference);
        attempt->reference = NULL;
    }
    return status;
}

/* The cost, if the checker has found the routing optimal; otherwise NULL. */
static const char *optimal_cost(const covroute_result *result)
{
    const char *optimal = result ? covroute_result_get(result, "optimal") : NULL;
    return optimal && strcmp(optimal, "true") == 0 ? covroute_result_get(result, "cost") : NULL;
}

static covroute_status settle_outcome(cr_attempt *attempt, const cr_subject *subject,
                                      covroute_error *error)
{
    const cr_record *record = &attempt->record;
    const char *cost = record->texts[CR_RECORD_COST], *claim = record->texts[CR_RECORD_MAX_RATIO];
    const char *better = covroute_result_get(attempt->reference, "cost");
    char message[400];
    if (cr_record_exceeds(record, better)) {
        cr_stress_format(message, sizeof message,
                         "the cost %s is more than %s times %s, the cost of a verified routing",
                         cost, claim, better);
        covroute_status status = conclude(attempt, CR_VIOLATION, NULL, message, error);
        return status == COVROUTE_OK ? note(attempt, CR_RECORD_BETTER_COST, better, error) : status;
    }
    if (!subject->command && subject->method == COVROUTE_AUTO) {
        cr_stress_format(message, sizeof message,
                         "the cost %s is more than %s times its own bound %s; no routing that "
                         "much cheaper was found",
                         cost, claim, record->texts[CR_RECORD_BOUND]);
        return conclude(attempt, CR_UNPROVED, NULL, message, error);
    }
    if (!record->texts[CR_RECORD_OPTIMUM] &&
        cr_record_exceeds(record, covroute_result_get(attempt->reference, "bound")))
        attempt->record.outcome = CR_UNDECIDED;
    return COVROUTE_OK;
}

covroute_status cr_attempt_judge(cr_attempt *attempt, const cr_subject *subject,
                                 covroute_error *error)
{
    if (attempt->reference)
        return COVROUTE_OK;
    covroute_status status = find_reference(attempt, subject, error);
    if (status != COVROUTE_OK)
        return status;
    const char *optimum = covroute_result_get(attempt->reference, "integer");
    optimum = optimum ? optimum : optimal_cost(attempt->reference);
    status =
        note(attempt, CR_RECORD_OPTIMUM, optimum ? optimum : optimal_cost(attempt->result), error);
    if (status == COVROUTE_OK)
        status = note(attempt, CR_RECORD_LP, covroute_result_get(attempt->reference, "lp"), error);
    if (status == COVROUTE_OK && attempt->result && cr_attempt_is_suspect(attempt))
        status = settle_outcome(attempt, subject, error);
    return status;
}

covroute_status cr_attempt_rival(const cr_attempt *attempt, const cr_subject *subject, double *cost,
                                 covroute_error *error)
{
    covroute_options options = options_for(subject);
    covroute_result *result;
    options.max_ratio = "none";
    covroute_status status = covroute_solve(attempt->instance, &options, &result, error);
    if (status == COVROUTE_OK)
        *cost = cr_roughly(covroute_result_get(result, "cost"));
    covroute_result_free(result);
    return unless_cancelled(subject, status, error);
}

double cr_roughly(const char *exact)
{
    char *rest;
    double value = strtod(exact, &rest);
    return *rest == '/' ? value / strtod(rest + 1, NULL) : value;
}

bool cr_attempt_is_suspect(const cr_attempt *attempt)
{
    return !attempt->result || covroute_result_verdict(attempt->result) != COVROUTE_PROVED;
}

void cr_attempt_replace(cr_attempt *to, cr_attempt *from)
{
    cr_attempt_free(to);
    *to = *from;
    *from = (cr_attempt){0};
}

void cr_attempt_free(cr_attempt *attempt)
{
    covroute_result_free(attempt->result);
    covroute_result_free(attempt->reference);
    covroute_instance_free(attempt->owned);
    free(attempt->output);
    cr_record_free(&attempt->record);
    *attempt = (cr_attempt){0};
}
