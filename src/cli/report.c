#include "cli/report.h"

#include <string.h>

#include "cli/core.h"
#include "cli/json.h"
#include "cli/text.h"

enum { LABEL_WIDTH = 13 };

void cli_line(const cli_call *call, const char *label, const char *format, ...)
{
    if (call->json || call->quiet)
        return;
    va_list arguments;
    va_start(arguments, format);
    cli_message message = cli_format(format, arguments);
    va_end(arguments);
    cli_progress_clear();
    fprintf(call->report, "%-*s ", LABEL_WIDTH, label);
    cli_put_escaped(call->report, message.text);
    fputc('\n', call->report);
}

static cli_figure count_of(const cli_call *call, covroute_item item, const char *one,
                           const char *many)
{
    return cli_counted(covroute_count(call->instance, item), one, many);
}

void cli_report_network(const cli_call *call)
{
    const char *costs = covroute_instance_get(call->instance, "costs");
    bool chosen = costs && strcmp(costs, "file") != 0;
    bool piped = !call->network || strcmp(call->network, "-") == 0;
    cli_line(call, "network", "%s%s%s, %s%s%s", piped ? "" : call->network, piped ? "" : ": ",
             count_of(call, COVROUTE_VERTEX, "vertex", "vertices").text,
             count_of(call, COVROUTE_EDGE, "edge", "edges").text, chosen ? ", costs in " : "",
             chosen ? costs : "");
    if (covroute_count(call->instance, COVROUTE_GROUP) == 0)
        cli_line(call, "demands", "no groups, so nothing to route (add some with --demands FILE)");
    else
        cli_line(call, "demands", "%s, %s, %s",
                 count_of(call, COVROUTE_GROUP, "group", "groups").text,
                 count_of(call, COVROUTE_PACKET, "packet", "packets").text,
                 covroute_instance_get(call->instance, "demands"));
    for (const char *note = covroute_instance_get(call->instance, "notes"); note && *note;) {
        int length = (int)strcspn(note, "\n");
        cli_line(call, "note", "%.*s", length, note);
        if (call->quiet && !call->json) {
            char line[sizeof call->error.message];
            snprintf(line, sizeof line, "note: %.*s", length, note);
            cli_complain(line);
        }
        note += length + (note[length] == '\n');
    }
}

static void report_figure(const cli_call *call, const char *label, const char *exact,
                          cli_rounding rounding, const char *source)
{
    cli_line(call, label, "%s%s%s", cli_number(exact, rounding).text, source ? ", from " : "",
             source ? source : "");
}

void cli_report_figures(const cli_call *call, const covroute_result *result)
{
    const char *cost = covroute_result_get(result, "cost");
    const char *ratio = covroute_result_get(result, "ratio");
    const char *unshared = covroute_result_get(result, "cost_without_sharing");
    if (!cost)
        return;
    report_figure(call, "cost", cost, CLI_ROUND_UP, covroute_result_get(result, "routing_source"));
    if (unshared && strcmp(unshared, cost) != 0)
        cli_line(call, "", "the same routes would cost %s if duplicates were not removed",
                 cli_decimal(unshared, CLI_ROUND_UP).text);
    report_figure(call, "lower bound", covroute_result_get(result, "bound"), CLI_ROUND_DOWN,
                  covroute_result_get(result, "bound_source"));
    cli_line(call, "proved ratio", "%s",
             ratio ? cli_decimal(ratio, CLI_ROUND_UP).text : "none: the bound is 0");
}

void cli_report_findings(const cli_call *call, const covroute_result *result)
{
    const covroute_finding *finding;
    for (size_t i = 0; (finding = covroute_result_finding(result, i)); i++) {
        cli_line(call, finding->fault ? "fault" : "warning", "%s", finding->message);
        if (finding->fault && (call->json || call->quiet))
            cli_complain(finding->message);
    }
}

static bool holds(const covroute_result *result, const char *key)
{
    const char *value = covroute_result_get(result, key);
    return value && strcmp(value, "true") == 0;
}

static void report_claim(const cli_call *call, const covroute_result *result)
{
    const char *ratio = covroute_result_get(result, "ratio");
    const char *claim = covroute_result_get(result, "max_ratio");
    cli_figure factor = cli_decimal(claim ? claim : ratio, CLI_ROUND_UP);
    covroute_verdict verdict = covroute_result_verdict(result);
    if (verdict == COVROUTE_REFUTED)
        cli_line(call, "verdict", "%sx is refuted: another routing costs only %s",
                 cli_decimal(claim, CLI_ROUND_DOWN).text,
                 cli_decimal(covroute_result_get(result, "better_cost"), CLI_ROUND_UP).text);
    else if (verdict == COVROUTE_UNDECIDED)
        cli_line(call, "verdict", "valid, but %sx is not proved: the bound is too low for that",
                 cli_decimal(claim, CLI_ROUND_DOWN).text);
    else if (holds(result, "optimal"))
        cli_line(call, "verdict", "proved optimal");
    else if (claim || ratio)
        cli_line(call, "verdict", "proved: the cost is at most %sx the optimum", factor.text);
    else
        cli_line(call, "verdict", "valid, with no ratio claimed");
}

void cli_report_verdict(const cli_call *call, const covroute_result *result)
{
    if (covroute_result_verdict(result) == COVROUTE_INVALID) {
        cli_line(call, "verdict", "rejected as invalid");
        return;
    }
    const char *cost = covroute_result_get(result, "cost");
    const char *bound = covroute_result_get(result, "bound");
    const char *better = covroute_result_get(result, "better_cost");
    if (!cost || !bound)
        return;
    report_claim(call, result);
    cli_figure upper = cli_decimal(better ? better : cost, CLI_ROUND_UP);
    if (better && strcmp(better, bound) == 0)
        cli_line(call, "", "the optimum is %s", cli_number(bound, CLI_ROUND_UP).text);
    else if (!holds(result, "optimal"))
        cli_line(call, "", "the optimum lies between %s and %s",
                 cli_decimal(bound, CLI_ROUND_DOWN).text, upper.text);
    else if (strcmp(cost, bound) != 0)
        cli_line(call, "", "costs come in steps, and no step lies between the bound and %s",
                 upper.text);
}

void cli_report_json(const cli_call *call, const covroute_result *result)
{
    if (!call->json)
        return;
    cli_progress_clear();
    cli_json json = {.stream = call->report};
    cli_json_open(&json, NULL, '{');
    cli_json_result(&json, result);
    cli_json_network(&json, call->instance);
    cli_json_close(&json, '}');
}

cli_exit cli_report(const cli_call *call)
{
    const char *guarantee = covroute_result_get(call->result, "guarantee");
    cli_report_network(call);
    if (guarantee)
        cli_line(call, "guarantee", "%s", guarantee);
    if (holds(call->result, "stopped"))
        cli_line(call, "note", "stopped early; this is the best verified result so far");
    cli_report_figures(call, call->result);
    cli_report_findings(call, call->result);
    cli_report_verdict(call, call->result);
    cli_report_json(call, call->result);
    return cli_verdict(call->result);
}
