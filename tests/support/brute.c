#include "tests/support/brute.h"

#include "tests/support/testing.h"

typedef struct {
    const cr_instance *instance;
    uint64_t *wanted;  /* by group: packets, as bits */
    uint64_t *carried; /* by edge: packets, as bits */
    mpz_t cost, best;
    bool found;
} search;

/* A tree grows by paths, each from the next terminal to the first vertex of the tree it meets. */
typedef struct {
    cr_id group, terminal;
    uint64_t tree, path; /* vertices, as bits */
} growth;

static uint64_t bit(cr_id index)
{
    return (uint64_t)1 << index;
}

static void charge(search *s, cr_id edge, uint64_t packets,
                   void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr))
{
    s->carried[edge] ^= packets;
    for (cr_id p = 0; p < s->instance->packet_count; p++)
        if (packets & bit(p))
            operation(s->cost, CR_MPZ(s->instance->graph.cost[edge]),
                      CR_MPZ(s->instance->weight[p]));
}

/* NOLINTBEGIN(misc-no-recursion): the depth is at most the vertices times the groups */
static void next_terminal(search *s, growth at);

static void extend_path(search *s, growth at, cr_id vertex)
{
    const cr_graph *graph = &s->instance->graph;
    if (s->found && mpz_cmp(s->cost, s->best) >= 0)
        return;
    if (at.tree & bit(vertex) || !at.tree) {
        next_terminal(s, (growth){at.group, at.terminal + 1, at.tree | at.path | bit(vertex), 0});
        return;
    }
    at.path |= bit(vertex);
    for (cr_id a = graph->first[vertex]; a < graph->first[vertex + 1]; a++) {
        cr_arc arc = graph->arcs[a];
        if (at.path & bit(arc.to))
            continue;
        uint64_t added = s->wanted[at.group] & ~s->carried[arc.edge];
        charge(s, arc.edge, added, mpz_addmul);
        extend_path(s, at, arc.to);
        charge(s, arc.edge, added, mpz_submul);
    }
}

static void next_terminal(search *s, growth at)
{
    if (at.group == s->instance->group_count) {
        mpz_set(s->best, s->cost);
        s->found = true;
        return;
    }
    cr_ids terminals = cr_list(&s->instance->terminals, at.group);
    if (at.terminal < terminals.count)
        extend_path(s, at, terminals.at[at.terminal]);
    else
        next_terminal(s, (growth){.group = at.group + 1});
}
/* NOLINTEND(misc-no-recursion) */

void brute_optimum(const cr_instance *instance, mpq_ptr optimum)
{
    cr_arena arena = {0};
    search s = {.instance = instance};
    require(instance->graph.vertex_count <= 64 && instance->packet_count <= 64);
    s.wanted = cr_alloc(&arena, instance->group_count, sizeof *s.wanted);
    s.carried = cr_alloc(&arena, instance->graph.edge_count, sizeof *s.carried);
    require(s.wanted && s.carried);
    for (cr_id group = 0; group < instance->group_count; group++) {
        cr_ids packets = cr_list(&instance->packets, group);
        for (size_t i = 0; i < packets.count; i++)
            s.wanted[group] |= bit(packets.at[i]);
    }
    mpz_inits(s.cost, s.best, NULL);
    next_terminal(&s, (growth){0});
    require(s.found);
    cr_fraction_to_mpq(optimum, (cr_fraction){cr_from_mpz(&arena, s.best), instance->scale});
    mpz_clears(s.cost, s.best, NULL);
    cr_arena_free(&arena);
}
