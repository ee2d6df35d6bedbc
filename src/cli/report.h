/*
 * The report for people: lines of a label and a text. Under --json or --quiet those print nothing,
 * so a command need not ask. Control characters in the text are escaped.
 */
#ifndef CR_CLI_REPORT_H
#define CR_CLI_REPORT_H

#include "cli/cli.h"

typedef enum {
    CLI_ROUND_DOWN, /* for a lower bound */
    CLI_ROUND_UP    /* for a cost or a ratio */
} cli_rounding;

/* Returned by value, so `cli_number(...).text` can be an argument of cli_line. */
typedef struct {
    char text[160];
} cli_figure;

/* An exact number as a decimal, rounded where it must be: "604", "12.5", "2.9321". NULL is "none".
 */
cli_figure cli_decimal(const char *exact, cli_rounding rounding);

/* The same, followed by the fraction if the decimal is rounded: "2.9321 (exactly 302/103)". */
cli_figure cli_number(const char *exact, cli_rounding rounding);

/* A count with its noun: "1 edge", "1,980 edges". */
cli_figure cli_counted(uint64_t count, const char *one, const char *many);

/* One line of the report. An empty label continues the line before. */
void cli_line(const cli_call *call, const char *label, const char *format, ...) CLI_PRINTF(3, 4);

/* What was read into call->instance, and what the reader assumed. */
void cli_report_network(const cli_call *call);

/* The verified cost, lower bound and ratio, where the result has them. */
void cli_report_figures(const cli_call *call, const covroute_result *result);

/* Warnings and faults. Under --json or --quiet, faults go to standard error. */
void cli_report_findings(const cli_call *call, const covroute_result *result);

/* Whether the claim is proved, and where the optimum lies. */
void cli_report_verdict(const cli_call *call, const covroute_result *result);

/* Under --json, prints the object of cli_json_result and cli_json_network; otherwise nothing. */
void cli_report_json(const cli_call *call, const covroute_result *result);

/* All five of those, for call->result. Returns the exit code for its verdict. */
cli_exit cli_report(const cli_call *call);

#endif
