/*
 * Depth-first branch and cut on whether a layer uses an edge. A node is dropped when its bound
 * shows that it cannot beat the incumbent by one unit of the costs' granularity. Where doubles are
 * too coarse to tell, the node is solved exactly.
 */
#include "lp/branching.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "lp/choice.h"
#include "lp/exact.h"
#include "lp/pricing.h"
#include "lp/separation.h"

/* GLPK's objective is trusted to this much, in units in which a routing costs about 2^16. */
#define TOLERANCE 0.01

/* A node on the path from the root, with what is needed to go on to its second child. */
typedef struct {
    cr_choice choice;
    double objective;
    size_t forbidden_count;
    cr_row *row; /* says that the edge is used, while that child is open */
    bool second;
    cr_rows tight;
    cr_id_vector basic;
} junction;

typedef struct {
    cr_arena *arena;
    cr_relaxation *lp;
    cr_incumbent *best;
    cr_tree_search *search;

    cr_chooser chooser;
    CR_VECTOR(junction) path;
    cr_id_vector forbidden; /* the columns held at 0, in the order that they were */
    bool unresolved;        /* a node was dropped without a reason */
} tree;

/* A node whose bound is above this holds no better routing. */
static double cutoff(const tree *work)
{
    return cr_relaxation_units(work->lp, work->best->cost) -
           cr_relaxation_units(work->lp, work->best->granularity) + TOLERANCE;
}

static cr_status forbid(tree *work, cr_id column)
{
    if (!work->lp->forbidden[column])
        CR_PUSH(work->arena, work->forbidden, column);
    work->lp->forbidden[column] = true;
    return CR_OK;
}

static cr_status fix_by_reduced_cost(tree *work)
{
    cr_relaxation *lp = work->lp;
    double room = cutoff(work) - lp->objective + TOLERANCE;
    for (cr_id column = 0; column < lp->model->column_count; column++)
        if (lp->reduced_cost[column] > room && !lp->basic[column])
            CR_TRY(forbid(work, column));
    return CR_OK;
}

/* Adds cuts until there are none, the node is cut off, or branching looks the better way on. */
static cr_status tighten(tree *work)
{
    cr_relaxation *lp = work->lp;
    junction *parent = work->path.count ? &work->path.at[work->path.count - 1] : NULL;
    double before = -DBL_MAX;
    lp->purged_at = 0;
    for (size_t found = 1, round = 0; found > 0; round++) {
        CR_TRY(cr_relaxation_solve(lp, cutoff(work)));
        if (parent && round == 0)
            cr_chooser_learn(&work->chooser, parent->choice, parent->row != NULL,
                             fmin(lp->objective, cutoff(work)) - parent->objective);
        if (lp->objective > cutoff(work))
            return CR_OK;
        if (lp->objective - before < lp->tuning->tailing_off * (cutoff(work) - lp->objective) &&
            cr_has_choice(lp))
            return CR_OK;
        before = lp->objective;
        cr_purge_rows(lp);
        CR_TRY(cr_separate(lp, &found));
    }
    return CR_OK;
}

static cr_status decide_exactly(tree *work, bool *open)
{
    cr_relaxation *lp = work->lp;
    cr_exact exact = {0};
    cr_status status = cr_solve_exactly(lp, work->best->cost, &exact);
    bool undecided = exact.verdict == CR_EXACT_UNRESOLVED;
    if (status == CR_OK && exact.verdict == CR_EXACT_OPTIMAL) {
        status = cr_round(lp, work->search->nodes, "branch and cut", work->best);
        cr_int next_best = cr_sub(&exact.arena, work->best->cost, work->best->granularity);
        undecided = !cr_less(cr_mul(&exact.arena, next_best, exact.duals.denominator), exact.value);
    }
    cr_arena_free(&exact.arena);
    *open = undecided && cr_has_choice(lp);
    work->unresolved |= undecided && !*open;
    return status;
}

/* Solves the node that the bounds describe. It stays open if it may hold a better routing. */
static cr_status bound_node(tree *work, bool *open)
{
    cr_relaxation *lp = work->lp;
    *open = false;
    work->search->nodes++;
    CR_TRY(tighten(work));
    if (lp->objective > cutoff(work))
        return CR_OK;
    if (work->search->nodes % lp->tuning->rounding_nodes == 1 || !cr_has_choice(lp))
        CR_TRY(cr_round(lp, work->search->nodes, "branch and cut", work->best));
    if (lp->objective > cutoff(work))
        return CR_OK;
    CR_TRY(fix_by_reduced_cost(work));
    bool too_close = lp->objective > cr_relaxation_units(lp, work->best->cost) - 3 * TOLERANCE;
    *open = true;
    return too_close || !cr_has_choice(lp) ? decide_exactly(work, open) : CR_OK;
}

static cr_status save_basis(tree *work, junction *node)
{
    const cr_relaxation *lp = work->lp;
    for (size_t i = 0; i < lp->rows.count; i++)
        if (lp->rows.at[i]->tight) {
            CR_PUSH(work->arena, node->tight, lp->rows.at[i]);
            lp->rows.at[i]->pins++;
        }
    for (cr_id column = 0; column < lp->model->column_count; column++)
        if (lp->basic[column])
            CR_PUSH(work->arena, node->basic, column);
    return CR_OK;
}

static void restore_basis(tree *work, junction *node)
{
    cr_relaxation *lp = work->lp;
    memset(lp->basic, 0, lp->model->column_count * sizeof *lp->basic);
    for (size_t j = 0; j < node->basic.count; j++)
        lp->basic[node->basic.at[j]] = true;
    for (size_t i = 0; i < lp->rows.count; i++)
        lp->rows.at[i]->tight = false;
    for (size_t i = 0; i < node->tight.count; i++) {
        node->tight.at[i]->tight = node->tight.at[i]->active = true;
        node->tight.at[i]->pins--;
    }
    cr_release(work->arena, node->tight.at);
    cr_release(work->arena, node->basic.at);
}

static cr_status enter_child(tree *work, junction *node, bool used)
{
    cr_id columns[2] = {node->choice.column, node->choice.column + node->choice.width - 1};
    if (used)
        return cr_add_branch(work->lp, (cr_ids){columns, node->choice.width}, &node->row);
    CR_TRY(forbid(work, columns[0]));
    return forbid(work, columns[1]);
}

static void leave_child(tree *work, junction *node)
{
    while (work->forbidden.count > node->forbidden_count)
        work->lp->forbidden[work->forbidden.at[--work->forbidden.count]] = false;
    if (node->row)
        node->row->active = false;
    node->row = NULL;
}

static cr_status descend(tree *work)
{
    junction node = {.objective = work->lp->objective, .forbidden_count = work->forbidden.count};
    CR_TRY(cr_choose(&work->chooser, cutoff(work), &node.choice));
    CR_TRY(save_basis(work, &node));
    CR_TRY(enter_child(work, &node, node.choice.use_first));
    CR_PUSH(work->arena, work->path, node);
    return CR_OK;
}

/* Goes to the nearest second child that is left. The path is empty if there is none. */
static cr_status backtrack(tree *work)
{
    for (; work->path.count > 0; work->path.count--) {
        junction *node = &work->path.at[work->path.count - 1];
        leave_child(work, node);
        if (node->second)
            continue;
        node->second = true;
        restore_basis(work, node);
        if (node->objective <= cutoff(work))
            return enter_child(work, node, !node->choice.use_first);
    }
    return CR_OK;
}

static cr_status explore(tree *work)
{
    cr_relaxation *lp = work->lp;

    CR_TRY(cr_chooser_init(work->arena, lp, &work->chooser));
    do {
        if (work->search->satisfied(work->search->context))
            return CR_OK;
        bool open;
        CR_TRY(bound_node(work, &open));
        CR_TRY(open ? descend(work) : backtrack(work));
    } while (work->path.count > 0);
    work->search->complete = !work->unresolved;
    return CR_OK;
}

cr_status cr_branch_and_cut(cr_relaxation *lp, cr_incumbent *best, cr_tree_search *search)
{
    cr_arena scratch = {0};
    tree work = {.arena = &scratch, .lp = lp, .best = best, .search = search};
    cr_status status = explore(&work);
    cr_arena_free(&scratch);
    return status;
}
