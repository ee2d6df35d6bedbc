/*
 * The primal has a variable for each edge and group, under that group's cuts, and one for each edge
 * and packet that is at least those of the groups that want it. The origin is feasible in its dual,
 * which a dense tableau with Bland's rule maximises.
 */
#include "tests/support/every_cut.h"

#include <stdlib.h>

#include "tests/support/literal.h"
#include "tests/support/testing.h"

/* Row 0 is the objective, and column 0 the right-hand side. The last columns are the slacks. */
typedef struct {
    size_t rows, columns, filled;
    mpq_t *cells;
    size_t *basic;
} tableau;

static mpq_ptr cell(const tableau *table, size_t row, size_t column)
{
    return table->cells[row * table->columns + column];
}

static size_t row_of(const cr_instance *instance, size_t group_or_packet, cr_id edge)
{
    return 1 + group_or_packet * instance->graph.edge_count + edge;
}

static bool separates(cr_ids terminals, unsigned set)
{
    for (size_t i = 1; i < terminals.count; i++)
        if ((set >> terminals.at[i] & 1) != (set >> terminals.at[0] & 1))
            return true;
    return false;
}

static void add_columns(tableau *table, const cr_instance *instance, cr_id group)
{
    const cr_graph *graph = &instance->graph;
    for (unsigned set = 1; set < 1u << graph->vertex_count; set += 2) {
        if (!separates(cr_list(&instance->terminals, group), set))
            continue;
        mpq_set_si(cell(table, 0, ++table->filled), -1, 1);
        for (cr_id e = 0; e < graph->edge_count; e++)
            if ((set >> graph->edges[e].from & 1) != (set >> graph->edges[e].to & 1))
                mpq_set_si(cell(table, row_of(instance, group, e), table->filled), 1, 1);
    }
    cr_ids packets = cr_list(&instance->packets, group);
    for (size_t p = 0; p < packets.count; p++)
        for (cr_id e = 0; e < graph->edge_count; e++) {
            size_t payer = row_of(instance, instance->group_count + packets.at[p], e);
            mpq_set_si(cell(table, payer, ++table->filled), 1, 1);
            mpq_set_si(cell(table, row_of(instance, group, e), table->filled), -1, 1);
        }
}

static void pivot(tableau *table, size_t row, size_t column)
{
    mpq_t factor, product;
    mpq_inits(factor, product, NULL);
    mpq_set(factor, cell(table, row, column));
    for (size_t j = 0; j < table->columns; j++)
        mpq_div(cell(table, row, j), cell(table, row, j), factor);
    for (size_t i = 0; i < table->rows; i++) {
        mpq_set(factor, cell(table, i, column));
        for (size_t j = 0; i != row && mpq_sgn(factor) != 0 && j < table->columns; j++)
            if (mpq_sgn(cell(table, row, j)) != 0) {
                mpq_mul(product, factor, cell(table, row, j));
                mpq_sub(cell(table, i, j), cell(table, i, j), product);
            }
    }
    table->basic[row] = column;
    mpq_clears(factor, product, NULL);
}

static size_t leaving_row(const tableau *table, size_t column)
{
    mpq_t ratio, least;
    mpq_inits(ratio, least, NULL);
    size_t best = 0;
    for (size_t i = 1; i < table->rows; i++) {
        if (mpq_sgn(cell(table, i, column)) <= 0)
            continue;
        mpq_div(ratio, cell(table, i, 0), cell(table, i, column));
        int order = best ? mpq_cmp(ratio, least) : -1;
        if (order < 0 || (order == 0 && table->basic[i] < table->basic[best])) {
            best = i;
            mpq_set(least, ratio);
        }
    }
    mpq_clears(ratio, least, NULL);
    require(best > 0);
    return best;
}

void every_cut_optimum(const cr_instance *instance, mpq_ptr optimum)
{
    const cr_graph *graph = &instance->graph;
    tableau table = {.rows = row_of(instance, instance->group_count + instance->packet_count, 0)};
    table.columns = ((size_t)instance->group_count << graph->vertex_count) / 2 +
                    instance->packets.items.count * graph->edge_count + table.rows;
    table.cells = rationals_new(table.rows * table.columns);
    table.basic = calloc(table.rows, sizeof *table.basic);
    require(table.basic);
    for (cr_id group = 0; group < instance->group_count; group++)
        add_columns(&table, instance, group);
    for (size_t i = 1; i < table.rows; i++)
        mpq_set_si(cell(&table, i, table.basic[i] = ++table.filled), 1, 1);
    cr_arena arena = {0};
    for (cr_id p = 0; p < instance->packet_count; p++)
        for (cr_id e = 0; e < graph->edge_count; e++)
            cr_fraction_to_mpq(cell(&table, row_of(instance, instance->group_count + p, e), 0),
                               (cr_fraction){cr_mul(&arena, instance->weight[p], graph->cost[e]),
                                             instance->scale});
    cr_arena_free(&arena);

    for (size_t column = 1; column < table.columns; column++)
        if (mpq_sgn(cell(&table, 0, column)) < 0) {
            pivot(&table, leaving_row(&table, column), column);
            column = 0;
        }
    mpq_set(optimum, cell(&table, 0, 0));
    rationals_free(table.cells, table.rows * table.columns);
    free(table.basic);
}
