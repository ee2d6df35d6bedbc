/* Sums up a comparison for each solver, for people and as JSON. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/compare.h"
#include "cli/json.h"
#include "cli/report.h"

cli_score cli_compare_score(const cli_table *table, size_t solver)
{
    cli_score score = {0};
    mpq_t ratio, worst;
    mpq_inits(ratio, worst, NULL);
    for (size_t i = 0; i < table->row_count; i++) {
        const cli_row *row = &table->rows[i];
        if (row->solver != solver)
            continue;
        score.runs++;
        score.seconds += strtod(row->cells[CLI_SECONDS], NULL);
        if (!cli_row_is_valid(row))
            continue;
        score.valid++;
        score.optimal += cli_row_is_optimal(row);
        bool finite = cli_cell_number(row->cells[CLI_RATIO], ratio);
        score.mean += finite ? strtod(row->cells[CLI_RATIO], NULL) : INFINITY;
        if (finite && mpq_cmp(ratio, worst) > 0) {
            mpq_set(worst, ratio);
            score.worst = row->cells[CLI_RATIO];
        }
    }
    mpq_clears(ratio, worst, NULL);
    score.worst = isinf(score.mean) ? "inf" : score.worst;
    score.mean = score.valid ? score.mean / (double)score.valid : NAN;
    return score;
}

cli_score_text cli_compare_score_text(const cli_table *table, size_t solver)
{
    cli_score score = cli_compare_score(table, solver);
    cli_score_text text = {.mean = "-", .worst = score.worst ? score.worst : "-"};
    snprintf(text.valid, sizeof text.valid, "%zu/%zu", score.valid, score.runs);
    snprintf(text.optimal, sizeof text.optimal, "%zu", score.optimal);
    snprintf(text.seconds, sizeof text.seconds, "%.2f", score.seconds);
    if (score.valid)
        snprintf(text.mean, sizeof text.mean, score.mean < 1e9 ? "%.4f" : "%.4g", score.mean);
    return text;
}

static void json_solver(cli_json *json, const cli_table *table, size_t solver)
{
    cli_score score = cli_compare_score(table, solver);
    cli_json_open(json, NULL, '{');
    cli_json_string(json, "solver", table->solvers[solver]);
    cli_json_count(json, "runs", score.runs);
    cli_json_count(json, "valid", score.valid);
    cli_json_count(json, "optimal", score.optimal);
    cli_json_real(json, "mean_ratio", score.mean);
    cli_json_string(json, "worst_ratio", isinf(score.mean) ? NULL : score.worst);
    cli_json_real(json, "seconds", score.seconds);
    cli_json_close(json, '}');
}

static void json_row(cli_json *json, const cli_row *row)
{
    const char *seconds = row->cells[CLI_SECONDS];
    cli_json_open(json, NULL, '{');
    for (cli_column column = 0; column < CLI_OPTIMAL; column++)
        cli_json_string(json, cli_column_names[column],
                        *row->cells[column] ? row->cells[column] : NULL);
    cli_json_boolean(json, "optimal", cli_row_is_optimal(row));
    cli_json_real(json, "seconds", *seconds ? strtod(seconds, NULL) : NAN);
    cli_json_close(json, '}');
}

static void json_report(cli_json *json, const cli_table *table, size_t files, bool complete)
{
    cli_json_open(json, NULL, '{');
    cli_json_count(json, "files", files);
    cli_json_boolean(json, "complete", complete);
    cli_json_open(json, "solvers", '[');
    for (size_t solver = 0; solver < table->solver_count; solver++)
        json_solver(json, table, solver);
    cli_json_close(json, ']');
    cli_json_open(json, "rows", '[');
    for (size_t i = 0; i < table->row_count; i++)
        json_row(json, &table->rows[i]);
    cli_json_close(json, ']');
    cli_json_close(json, '}');
}

void cli_compare_report(const cli_call *call, const cli_table *table, size_t planned)
{
#define COLUMNS "%9s %8s %11s %12s %9s  %s"
    size_t files = cli_table_file_count(table);
    if (call->json)
        json_report(&(cli_json){.stream = call->report}, table, files, table->row_count >= planned);
    cli_line(call, "compared", "%s on %s",
             cli_counted(table->solver_count, "solver", "solvers").text,
             cli_counted(files, "file", "files").text);
    if (table->row_count < planned)
        cli_line(call, "", "incomplete: %zu of %zu rows", table->row_count, planned);
    cli_line(call, "", COLUMNS, "valid", "optimal", "mean ratio", "worst ratio", "seconds",
             "solver");
    for (size_t solver = 0; solver < table->solver_count; solver++) {
        cli_score_text text = cli_compare_score_text(table, solver);
        cli_line(call, "", COLUMNS, text.valid, text.optimal, text.mean, text.worst, text.seconds,
                 table->solvers[solver]);
    }
#undef COLUMNS
}
