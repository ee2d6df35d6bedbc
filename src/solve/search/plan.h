/*
 * A routing under change: one forest for each demand, which serves its groups without help. An edge
 * is priced for one demand at a time, at its marginal cost: its length times the weight of the
 * demand's packets that no other demand has put on it.
 */
#ifndef CR_SOLVE_SEARCH_PLAN_H
#define CR_SOLVE_SEARCH_PLAN_H

#include "model/routing.h"
#include "solve/search/meter.h"
#include "solve/search/terrain.h"

/* One demand in an edge's list. With laminar demands the list is ascending. */
typedef struct {
    cr_id demand, next;
} cr_rider;

/* The terrain's bits that at least one rider of an edge has, and that at least two have. */
typedef struct {
    uint64_t once, twice;
} cr_cargo;

typedef struct {
    cr_arena *arena;
    const cr_terrain *terrain;
    cr_meter *meter;
    const double *length;  /* by edge: the terrain's, or lengths that steer a construction */
    cr_id_vector *forests; /* by demand */
    double bought, sold;   /* the prices of all edges added and removed, for callers to reset */

    cr_id *first_rider; /* by edge: 1 + an index, or 0. Only demands that share a class ride */
    CR_VECTOR(cr_rider) riders;
    cr_id free_rider;
    cr_cargo *cargo; /* by edge; NULL if the terrain has no bits */

    cr_id focus;
    double focus_weight;
    bool focus_shares;
    cr_marks priced; /* the edges whose `unpaid` is known for the focus */
    double *unpaid;
    cr_marks wanted, paid; /* classes */
    cr_marks edges;
} cr_plan;

cr_status cr_plan_init(cr_arena *arena, cr_plan *plan, const cr_terrain *terrain, cr_meter *meter);

/* Empties every forest, and goes back to the terrain's lengths. */
void cr_plan_clear(cr_plan *plan);

/* Prices are for this demand from now on. */
void cr_plan_focus(cr_plan *plan, cr_id demand);

/* The slow half of cr_plan_price. */
double cr_plan_unpaid(cr_plan *plan, cr_id edge);

static inline double cr_plan_price(cr_plan *plan, cr_id edge)
{
    if (!plan->focus_shares || !plan->first_rider[edge])
        return plan->length[edge] * plan->focus_weight;
    bool known = cr_marked(&plan->priced, edge);
    return plan->length[edge] * (known ? plan->unpaid[edge] : cr_plan_unpaid(plan, edge));
}

/* Replaces the forest of the focus with a copy of `edges`, and adds to `bought` and `sold`. */
cr_status cr_plan_set(cr_plan *plan, cr_ids edges);

/* Whether paying `price` in place of `old` saves more than rounding errors could. */
static inline bool cr_saves(double price, double old)
{
    return price < old * (1 - 1e-12);
}

/* `routing` starts as {0}. */
cr_status cr_plan_export(const cr_plan *plan, cr_routing *routing);

#endif
