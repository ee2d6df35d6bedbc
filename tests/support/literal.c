#include "tests/support/literal.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/testing.h"

mpq_t *rationals_new(size_t count)
{
    mpq_t *rationals = calloc(count + 1, sizeof *rationals);
    require(rationals);
    for (size_t i = 0; i < count; i++)
        mpq_init(rationals[i]);
    return rationals;
}

void rationals_free(mpq_t *rationals, size_t count)
{
    for (size_t i = 0; i < count; i++)
        mpq_clear(rationals[i]);
    free(rationals);
}

/* The components of the edges bought in one phase. Each is named after one of its vertices. */
typedef struct {
    const cr_instance *instance;
    cr_id *component;
    bool *active;
} phase;

/* Marks the components that separate a group's terminals, and counts them. */
static unsigned find_active(phase *p, cr_ids groups)
{
    cr_id vertex_count = p->instance->graph.vertex_count;
    memset(p->active, 0, vertex_count * sizeof *p->active);
    for (size_t g = 0; g < groups.count; g++) {
        cr_ids terminals = cr_list(&p->instance->terminals, groups.at[g]);
        for (size_t i = 1; i < terminals.count; i++) {
            cr_id a = p->component[terminals.at[0]];
            cr_id b = p->component[terminals.at[i]];
            if (a != b)
                p->active[a] = p->active[b] = true;
        }
    }
    unsigned count = 0;
    for (cr_id v = 0; v < vertex_count; v++)
        count += p->active[v];
    return count;
}

/* How many active components the edge leaves. */
static unsigned rate(const phase *p, cr_id edge)
{
    cr_id a = p->component[p->instance->graph.edges[edge].from];
    cr_id b = p->component[p->instance->graph.edges[edge].to];
    return a == b ? 0 : (unsigned)(p->active[a] + p->active[b]);
}

/* The edge that goes tight first, and how far the duals rise until then. */
static cr_id first_tight(const phase *p, mpq_t *slack, mpq_ptr rise)
{
    cr_id first = CR_NONE;
    mpq_t time;
    mpq_init(time);
    for (cr_id edge = 0; edge < p->instance->graph.edge_count; edge++) {
        if (rate(p, edge) == 0)
            continue;
        mpq_div_2exp(time, slack[edge], rate(p, edge) - 1);
        if (first == CR_NONE || mpq_cmp(time, rise) < 0) {
            first = edge;
            mpq_set(rise, time);
        }
    }
    mpq_clear(time);
    require(first != CR_NONE && mpq_sgn(rise) >= 0);
    return first;
}

void literal_phase(const cr_instance *instance, cr_ids groups, mpq_t *slack, mpq_ptr value)
{
    const cr_graph *graph = &instance->graph;
    cr_arena arena = {0};
    phase p = {instance, cr_alloc(&arena, graph->vertex_count, sizeof *p.component),
               cr_alloc(&arena, graph->vertex_count, sizeof *p.active)};
    require(p.component && p.active);
    for (cr_id v = 0; v < graph->vertex_count; v++)
        p.component[v] = v;
    mpq_t rise;
    mpq_init(rise);
    for (unsigned active; (active = find_active(&p, groups)) > 0;) {
        cr_edge tight = graph->edges[first_tight(&p, slack, rise)];
        for (unsigned i = 0; i < active; i++)
            mpq_add(value, value, rise);
        for (cr_id edge = 0; edge < graph->edge_count; edge++)
            for (unsigned i = 0; i < rate(&p, edge); i++)
                mpq_sub(slack[edge], slack[edge], rise);
        cr_id absorbed = p.component[tight.from];
        cr_id kept = p.component[tight.to];
        for (cr_id v = 0; v < graph->vertex_count; v++)
            p.component[v] = p.component[v] == absorbed ? kept : p.component[v];
    }
    mpq_clear(rise);
    cr_arena_free(&arena);
}

static bool wants_all_of(const cr_instance *instance, cr_id outer, cr_id inner)
{
    return cr_ids_contain(cr_list(&instance->packets, outer), cr_list(&instance->packets, inner));
}

/* Runs the phase for this group's demand, unless an earlier group has the same one. */
static void run_demand(const cr_instance *instance, cr_id group, cr_id *around, mpq_t *loads,
                       mpq_ptr value)
{
    size_t edge_count = instance->graph.edge_count;
    cr_ids groups = {around, 0};
    for (cr_id other = 0; other < instance->group_count; other++) {
        if (!wants_all_of(instance, other, group))
            continue;
        if (other < group && wants_all_of(instance, group, other))
            return;
        around[groups.count++] = other;
    }
    cr_ids packets = cr_list(&instance->packets, group);
    mpq_t *own = loads + group * edge_count;
    mpq_t *slack = rationals_new(edge_count);
    for (size_t e = 0; e < edge_count; e++) {
        for (size_t i = 0; i < packets.count; i++)
            mpz_addmul(mpq_numref(slack[e]), CR_MPZ(instance->weight[packets.at[i]]),
                       CR_MPZ(instance->graph.cost[e]));
        mpq_set_den(slack[e], CR_MPZ(instance->scale));
        mpq_canonicalize(slack[e]);
        for (cr_id inner = 0; inner < instance->group_count; inner++)
            if (wants_all_of(instance, group, inner))
                mpq_sub(slack[e], slack[e], loads[inner * edge_count + e]);
        mpq_set(own[e], slack[e]);
    }
    literal_phase(instance, groups, slack, value);
    for (size_t e = 0; e < edge_count; e++)
        mpq_sub(own[e], own[e], slack[e]);
    rationals_free(slack, edge_count);
}

void literal_dual(const cr_instance *instance, mpq_ptr value)
{
    size_t cells = (size_t)instance->group_count * instance->graph.edge_count;
    mpq_t *loads = rationals_new(cells);
    cr_id *around = calloc((size_t)instance->group_count + 1, sizeof *around);
    require(around);
    mpq_set_ui(value, 0, 1);
    for (size_t size = 1; size <= instance->packet_count; size++)
        for (cr_id group = 0; group < instance->group_count; group++)
            if (cr_list(&instance->packets, group).count == size)
                run_demand(instance, group, around, loads, value);
    free(around);
    rationals_free(loads, cells);
}
