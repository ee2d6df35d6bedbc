/* Reliability branching: a candidate is tried with a few pivots until its pseudo-costs are known.
 */
#include "lp/choice.h"

#include <math.h>
#include <stdlib.h>

#include "lp/subproblem.h"

cr_status cr_chooser_init(cr_arena *arena, cr_relaxation *lp, cr_chooser *chooser)
{
    chooser->lp = lp;
    CR_NEW(arena, chooser->costs, 2 * lp->model->column_count);
    CR_NEW(arena, chooser->candidates, lp->model->column_count);
    return CR_OK;
}

static size_t list_candidates(const cr_relaxation *lp, cr_choice *candidates, size_t room)
{
    size_t count = 0;
    for (size_t i = 0; i < lp->model->layers.count; i++) {
        const cr_layer *layer = &lp->model->layers.at[i];
        for (cr_id edge = 0; edge < lp->model->instance->graph.edge_count && count < room; edge++) {
            cr_id column = cr_edge_column(layer, edge);
            double use = lp->value[column] + (layer->directed ? lp->value[column + 1] : 0);
            if (use > 10 * CR_LP_EPSILON && use < 1 - 10 * CR_LP_EPSILON &&
                !cr_is_zero(lp->exact_cost[column]))
                candidates[count++] =
                    (cr_choice){.column = column, .width = cr_layer_width(layer), .use = use};
        }
    }
    return count;
}

bool cr_has_choice(const cr_relaxation *lp)
{
    cr_choice first;
    return list_candidates(lp, &first, 1) > 0;
}

static cr_pseudo_cost *pseudo_cost(const cr_chooser *chooser, cr_choice choice, bool used)
{
    return &chooser->costs[2 * (size_t)choice.column + used];
}

static double distance(cr_choice choice, bool used)
{
    return used ? 1 - choice.use : choice.use;
}

void cr_chooser_learn(cr_chooser *chooser, cr_choice choice, bool used, double rise)
{
    cr_pseudo_cost *cost = pseudo_cost(chooser, choice, used);
    cost->sum += fmax(rise, 0) / distance(choice, used);
    cost->count++;
}

/* Until something has been learnt, the edge's cost stands in. */
static double expected_rise(const cr_chooser *chooser, cr_choice choice, bool used)
{
    const cr_pseudo_cost *cost = pseudo_cost(chooser, choice, used);
    return distance(choice, used) *
           (cost->count > 0 ? cost->sum / cost->count : chooser->lp->cost[choice.column]);
}

static void set_score(cr_choice *choice, double down, double up)
{
    choice->score = fmax(down, 1e-3) * fmax(up, 1e-3);
    choice->use_first = up <= down;
}

static int better_first(const void *left, const void *right)
{
    const cr_choice *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

/* Solves a child for a few pivots, and leaves the relaxation's basis and solution alone. */
static cr_status try_child(cr_chooser *chooser, cr_choice choice, bool used, double cutoff,
                           double *rise)
{
    cr_relaxation *lp = chooser->lp;
    cr_id columns[2] = {choice.column, choice.column + choice.width - 1};
    const bool was_forbidden[2] = {lp->forbidden[columns[0]], lp->forbidden[columns[1]]};
    cr_row *row = NULL;
    if (used)
        CR_TRY(cr_add_branch(lp, (cr_ids){columns, choice.width}, &row));
    else
        lp->forbidden[columns[0]] = lp->forbidden[columns[1]] = true;

    cr_arena scratch = {0};
    cr_subproblem sub;
    cr_simplex_run run = {.cutoff = cutoff, .pivot_limit = chooser->lp->tuning->strong_pivots};
    cr_status status = cr_subproblem_build(&scratch, lp, true, &sub);
    if (status == CR_OK)
        status = cr_subproblem_solve(lp, &sub, &run);
    cr_arena_free(&scratch);
    if (row)
        row->active = false;
    lp->forbidden[columns[0]] = was_forbidden[0];
    lp->forbidden[columns[1]] = was_forbidden[1];
    *rise = (run.verdict == CR_SIMPLEX_CUT_OFF ? cutoff : run.objective) - lp->objective;
    cr_chooser_learn(chooser, choice, used, *rise);
    return status;
}

static void rank_by_pseudo_costs(cr_chooser *chooser, size_t count)
{
    cr_choice *candidates = chooser->candidates;
    for (size_t i = 0; i < count; i++)
        set_score(&candidates[i], expected_rise(chooser, candidates[i], false),
                  expected_rise(chooser, candidates[i], true));
    qsort(candidates, count, sizeof *candidates, better_first);
}

cr_status cr_choose(cr_chooser *chooser, double cutoff, cr_choice *choice)
{
    cr_choice *candidates = chooser->candidates;
    size_t count = list_candidates(chooser->lp, candidates, SIZE_MAX);
    rank_by_pseudo_costs(chooser, count);
    if (count > chooser->lp->tuning->strong_candidates)
        count = chooser->lp->tuning->strong_candidates;
    for (size_t i = 0; i < count && count > 1; i++) {
        if (pseudo_cost(chooser, candidates[i], true)->count >= chooser->lp->tuning->reliable_count)
            continue;
        double down, up;
        CR_TRY(try_child(chooser, candidates[i], false, cutoff, &down));
        CR_TRY(try_child(chooser, candidates[i], true, cutoff, &up));
        set_score(&candidates[i], down, up);
    }
    qsort(candidates, count, sizeof *candidates, better_first);
    *choice = candidates[0];
    return CR_OK;
}
