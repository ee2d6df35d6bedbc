#include "tests/support/naive.h"

#include "tests/support/masks.h"

void naive_price(const cr_instance *instance, cr_id edge, uint64_t packets, mpq_ptr value)
{
    mpq_set_ui(value, 0, 1);
    for (cr_id p = 0; p < instance->packet_count; p++)
        if (packets & bit(p))
            mpz_addmul(mpq_numref(value), CR_MPZ(instance->weight[p]),
                       CR_MPZ(instance->graph.cost[edge]));
    mpz_mul(mpq_denref(value), CR_MPZ(instance->weight_scale), CR_MPZ(instance->graph.cost_scale));
    mpq_canonicalize(value);
}

static bool served(const cr_instance *instance, const cr_routing *routing, cr_id group)
{
    uint64_t terminals = terminals_of(instance, group);
    uint64_t reached = terminals & -terminals;
    for (uint64_t before = 0; reached != before;) {
        before = reached;
        for (size_t r = 0; r < routing->groups.count; r++) {
            if (!inside(demand_of(instance, group), demand_of(instance, routing->groups.at[r])))
                continue;
            cr_ids edges = cr_list(&routing->edges, r);
            for (size_t i = 0; i < edges.count; i++) {
                cr_edge edge = instance->graph.edges[edges.at[i]];
                uint64_t ends = bit(edge.from) | bit(edge.to);
                reached |= (reached & ends) ? ends : 0;
            }
        }
    }
    return inside(terminals, reached);
}

bool naive_routing_valid(const cr_instance *instance, const cr_routing *routing, mpq_ptr cost)
{
    mpq_t part;
    mpq_init(part);
    mpq_set_ui(cost, 0, 1);
    for (cr_id edge = 0; edge < instance->graph.edge_count; edge++) {
        uint64_t carried = 0;
        for (size_t r = 0; r < routing->groups.count; r++) {
            cr_ids edges = cr_list(&routing->edges, r);
            for (size_t i = 0; i < edges.count; i++)
                carried |= edges.at[i] == edge ? demand_of(instance, routing->groups.at[r]) : 0;
        }
        naive_price(instance, edge, carried, part);
        mpq_add(cost, cost, part);
    }
    mpq_clear(part);
    for (cr_id group = 0; group < instance->group_count; group++)
        if (!served(instance, routing, group))
            return false;
    return true;
}

uint64_t naive_moat(const cr_block *block, cr_id moat)
{
    uint64_t vertices = 0;
    for (cr_id other = 0; other <= moat; other++) {
        cr_id above = other;
        while (above < moat)
            above = block->parents.at[above];
        if (above == moat)
            vertices |= mask(cr_list(&block->vertices, other));
    }
    return vertices;
}

bool naive_moat_legal(const cr_instance *instance, const cr_block *block, uint64_t vertices)
{
    uint64_t tied = block->root == CR_NONE ? 0 : bit(block->root);
    bool separates = false;
    for (cr_id round = 0; round < instance->group_count; round++) {
        for (cr_id group = 0; group < instance->group_count; group++) {
            uint64_t terminals = terminals_of(instance, group);
            if (!inside(mask(CR_IDS(block->packets)), demand_of(instance, group)))
                continue;
            separates |= terminals & vertices && terminals & ~vertices;
            tied |= (tied & terminals) ? terminals : 0;
        }
    }
    return block->root == CR_NONE ? separates : !(vertices & bit(block->root)) && vertices & tied;
}

/* Adds what the block puts on the arc from `tail` to `head`. A family loads both arcs alike. */
static void add_arc_load(const cr_block *block, cr_id tail, cr_id head, mpq_ptr load)
{
    mpq_t value;
    mpq_init(value);
    for (cr_id moat = 0; moat < block->values.count; moat++) {
        uint64_t vertices = naive_moat(block, moat);
        bool enters = vertices & bit(head) && !(vertices & bit(tail));
        bool leaves = vertices & bit(tail) && !(vertices & bit(head));
        if (!enters && !(leaves && block->root == CR_NONE))
            continue;
        cr_fraction_to_mpq(value, (cr_fraction){block->values.at[moat], block->scale});
        mpq_add(load, load, value);
    }
    mpq_clear(value);
}

void naive_edge_load(const cr_dual *dual, size_t index, cr_edge edge, mpq_ptr load)
{
    const cr_block *first = &dual->blocks.at[index];
    mpq_t backward;
    mpq_init(backward);
    mpq_set_ui(load, 0, 1);
    for (size_t b = 0; b < dual->blocks.count; b++) {
        const cr_block *block = &dual->blocks.at[b];
        if (block->root != first->root ||
            mask(CR_IDS(block->packets)) != mask(CR_IDS(first->packets)))
            continue;
        if (b < index)
            break;
        add_arc_load(block, edge.from, edge.to, load);
        add_arc_load(block, edge.to, edge.from, backward);
    }
    if (mpq_cmp(backward, load) > 0)
        mpq_set(load, backward);
    mpq_clear(backward);
}

/* By Hall's theorem, loads can be split if no packet set is overloaded by the sets inside it. */
static bool edge_congestion(const cr_instance *instance, const cr_dual *dual, cr_id edge,
                            mpq_t *loads, mpq_ptr worst)
{
    bool finite = true;
    mpq_t total, capacity;
    mpq_inits(total, capacity, NULL);
    for (size_t b = 0; b < dual->blocks.count; b++)
        naive_edge_load(dual, b, instance->graph.edges[edge], loads[b]);
    for (uint64_t packets = 1; finite && packets < bit(instance->packet_count); packets++) {
        mpq_set_ui(total, 0, 1);
        for (size_t b = 0; b < dual->blocks.count; b++)
            if (inside(mask(CR_IDS(dual->blocks.at[b].packets)), packets))
                mpq_add(total, total, loads[b]);
        if (mpq_sgn(total) == 0)
            continue;
        naive_price(instance, edge, packets, capacity);
        finite = mpq_sgn(capacity) > 0;
        if (finite)
            mpq_div(total, total, capacity);
        if (mpq_cmp(total, worst) > 0)
            mpq_set(worst, total);
    }
    mpq_clears(total, capacity, NULL);
    return finite;
}

bool naive_congestion(const cr_instance *instance, const cr_dual *dual, mpq_ptr congestion)
{
    mpq_t loads[64];
    bool finite = true;
    require(dual->blocks.count <= COUNT(loads) && instance->packet_count <= 12);
    for (size_t b = 0; b < dual->blocks.count; b++)
        mpq_init(loads[b]);
    mpq_set_ui(congestion, 0, 1);
    for (cr_id edge = 0; finite && edge < instance->graph.edge_count; edge++)
        finite = edge_congestion(instance, dual, edge, loads, congestion);
    for (size_t b = 0; b < dual->blocks.count; b++)
        mpq_clear(loads[b]);
    return finite;
}

static bool well_formed(const cr_block *block)
{
    uint64_t listed = 0;
    for (size_t i = 0; i < block->vertices.items.count; i++) {
        if (listed & bit(block->vertices.items.at[i]))
            return false;
        listed |= bit(block->vertices.items.at[i]);
    }
    for (cr_id moat = 0; moat < block->values.count; moat++) {
        cr_id parent = block->parents.at[moat];
        if (parent != CR_NONE && (parent <= moat || parent >= block->values.count))
            return false;
        if (mpz_sgn(CR_MPZ(block->values.at[moat])) < 0)
            return false;
    }
    return block->packets.count > 0;
}

bool naive_moats_valid(const cr_instance *instance, const cr_dual *dual, mpq_ptr bound)
{
    bool valid = true;
    mpq_t value;
    mpq_init(value);
    mpq_set_ui(bound, 0, 1);
    for (size_t b = 0; valid && b < dual->blocks.count; b++) {
        const cr_block *block = &dual->blocks.at[b];
        valid = well_formed(block);
        for (cr_id moat = 0; valid && moat < block->values.count; moat++) {
            cr_fraction_to_mpq(value, (cr_fraction){block->values.at[moat], block->scale});
            mpq_add(bound, bound, value);
            valid = !mpq_sgn(value) || naive_moat_legal(instance, block, naive_moat(block, moat));
        }
    }
    mpq_clear(value);
    return valid;
}

bool naive_dual_valid(const cr_instance *instance, const cr_dual *dual, mpq_ptr bound)
{
    mpq_t congestion;
    mpq_init(congestion);
    bool valid = naive_moats_valid(instance, dual, bound) &&
                 naive_congestion(instance, dual, congestion) && mpq_cmp_ui(congestion, 1, 1) <= 0;
    mpq_clear(congestion);
    return valid;
}
