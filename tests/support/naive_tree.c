#include "tests/support/naive_tree.h"

#include "tests/support/masks.h"
#include "tests/support/naive.h"

enum { SETS = 1 << NAIVE_PACKETS, MOST_LEADERS = 16, MOST_POTENTIALS = 128 };

/* One step. Every number is over `scale`, and lives in `numbers`. */
typedef struct {
    const naive_case *known;
    cr_int scale, value;
    cr_int load[NAIVE_EDGES][SETS];
    uint64_t sets; /* a bit for each packet set that a block names */
} step_sums;

/* One `forest` block, with its heights times its unit. */
typedef struct {
    const cr_forest_block *block;
    uint64_t packets, apart[MOST_LEADERS];
    cr_int unit, h[MOST_POTENTIALS][NAIVE_VERTICES];
} forest;

static cr_arena numbers;

#define ADD(a, b) cr_add(&numbers, a, b)
#define SUB(a, b) cr_sub(&numbers, a, b)
#define MUL(a, b) cr_mul(&numbers, a, b)

static cr_int larger(cr_int a, cr_int b)
{
    return cr_less(a, b) ? b : a;
}

static cr_int scaled(const step_sums *step, cr_fraction value)
{
    return MUL(value.numerator, cr_apply(&numbers, mpz_divexact, step->scale, value.denominator));
}

void naive_assume(naive_case *known, const cr_step *split, bool yes)
{
    uint64_t packets = mask(split->packets);
    if (split->kind == CR_STEP_SPLIT_TIE) {
        require(known->tie_count < NAIVE_DEPTH);
        known->ties[known->tie_count].packets = packets;
        known->ties[known->tie_count].ends[0] = split->subject[0];
        known->ties[known->tie_count].ends[1] = split->subject[1];
        known->ties[known->tie_count++].yes = yes;
    } else if (yes) {
        known->paid[split->subject[0]] |= packets;
    } else {
        for (cr_id set = 0; set < SETS; set++)
            known->closed[split->subject[0]] |= inside(packets, set) ? bit(set) : 0;
    }
}

uint64_t naive_sinks(const cr_instance *instance, uint64_t packets)
{
    uint64_t sinks = 0;
    for (cr_id group = 0; group < instance->group_count; group++)
        sinks |= inside(packets, demand_of(instance, group)) ? terminals_of(instance, group) : 0;
    return sinks;
}

uint64_t naive_tied(const naive_case *known, uint64_t packets, cr_id vertex)
{
    const cr_instance *instance = known->instance;
    uint64_t tied = bit(vertex);
    for (uint64_t before = 0; tied != before;) {
        before = tied;
        for (cr_id group = 0; group < instance->group_count; group++)
            if (inside(packets, demand_of(instance, group)) && tied & terminals_of(instance, group))
                tied |= terminals_of(instance, group);
        for (size_t i = 0; i < known->tie_count; i++) {
            uint64_t ends = mask((cr_ids){known->ties[i].ends, 2});
            if (known->ties[i].yes && known->ties[i].packets == packets && tied & ends)
                tied |= ends;
        }
    }
    return tied;
}

uint64_t naive_apart(const naive_case *known, uint64_t packets, cr_id vertex)
{
    uint64_t apart = 0;
    for (size_t i = 0; i < known->tie_count; i++)
        for (size_t side = 0; side < 2; side++)
            if (!known->ties[i].yes && known->ties[i].packets == packets &&
                naive_tied(known, packets, known->ties[i].ends[side]) & bit(vertex))
                apart |= naive_tied(known, packets, known->ties[i].ends[1 - side]);
    return apart;
}

/* False if the block breaks a rule. */
static bool open_forest(const step_sums *step, const cr_forest_block *block, forest *f)
{
    require(block->leaders.count <= MOST_LEADERS && block->potentials.count <= MOST_POTENTIALS);
    f->block = block;
    f->packets = mask(CR_IDS(block->packets));
    f->unit = scaled(step, block->unit);
    for (size_t r = 0; r < block->leaders.count; r++)
        f->apart[r] = naive_apart(step->known, f->packets, block->leaders.at[r]);
    for (size_t i = 0, at = 0; i < block->potentials.count; i++) {
        cr_potential potential = block->potentials.at[i];
        cr_ids listed = cr_list(&block->vertices, i);
        uint64_t tied = naive_tied(step->known, f->packets, block->leaders.at[potential.owner]);
        if ((size_t)__builtin_popcountll(mask(listed)) < listed.count ||
            !(tied & bit(potential.target)))
            return false;
        for (cr_id v = 0; v < NAIVE_VERTICES; v++)
            f->h[i][v] = CR_ZERO;
        for (size_t k = 0; k < listed.count; k++)
            f->h[i][listed.at[k]] = MUL(block->heights.at[at++], f->unit);
    }
    return f->packets && cr_less(CR_ZERO, f->unit);
}

static cr_int y_of(const forest *f, cr_id r, cr_id t)
{
    cr_int y = CR_ZERO;
    for (size_t i = 0; i < f->block->potentials.count; i++) {
        cr_potential potential = f->block->potentials.at[i];
        if (potential.owner == t && (potential.root == r || potential.root == CR_NONE))
            y = ADD(y, SUB(f->h[i][potential.target], f->h[i][f->block->leaders.at[r]]));
    }
    return y;
}

static cr_int worth_of(const forest *f)
{
    const cr_forest_block *block = f->block;
    cr_int worth = CR_ZERO;
    for (cr_id r = 0; r < block->leaders.count; r++) {
        cr_int term = y_of(f, r, r);
        for (cr_id t = r + 1; t < block->leaders.count; t++)
            if (!(f->apart[r] & bit(block->leaders.at[t])))
                term = SUB(term,
                           larger(CR_ZERO, SUB(MUL(block->prices.at[t], f->unit), y_of(f, r, t))));
        worth = ADD(worth, cr_min(MUL(block->prices.at[r], f->unit), term));
    }
    return worth;
}

static cr_int climb(const forest *f, cr_id root, cr_id u, cr_id v)
{
    cr_int total = CR_ZERO;
    for (size_t i = 0; i < f->block->potentials.count; i++)
        if (f->block->potentials.at[i].root == root)
            total = ADD(total, larger(CR_ZERO, SUB(f->h[i][v], f->h[i][u])));
    return total;
}

static cr_int arc_load(const forest *f, cr_id u, cr_id v)
{
    cr_int own = CR_ZERO;
    for (cr_id r = 0; r < f->block->leaders.count; r++)
        if (!(f->apart[r] & (bit(u) | bit(v))))
            own = larger(own, climb(f, r, u, v));
    return ADD(climb(f, CR_NONE, u, v), own);
}

static cr_int edge_load(const forest *f, cr_edge ends)
{
    return larger(arc_load(f, ends.from, ends.to), arc_load(f, ends.to, ends.from));
}

/* By the max-flow min-cut theorem, the overload is the worst excess of any packet set. */
static cr_int balance(const step_sums *step, cr_id edge, uint64_t paid)
{
    const cr_instance *instance = step->known->instance;
    cr_int cost = scaled(step, (cr_fraction){instance->graph.cost[edge], instance->scale});
    cr_int price[SETS] = {CR_ZERO}, overload = CR_ZERO;
    for (cr_id packets = 1; packets < bit(instance->packet_count); packets++) {
        price[packets] = ADD(price[packets & (packets - 1)],
                             MUL(cost, instance->weight[__builtin_ctz(packets)]));
        cr_int load = CR_ZERO;
        for (uint64_t rest = step->sets & ~step->known->closed[edge]; rest; rest &= rest - 1)
            if (inside((uint64_t)__builtin_ctzll(rest), packets))
                load = ADD(load, step->load[edge][__builtin_ctzll(rest)]);
        overload = larger(overload, SUB(load, price[packets & ~paid]));
    }
    return SUB(price[paid], overload);
}

static void round_up(const cr_instance *instance, mpq_ptr value)
{
    cr_fraction g = {cr_instance_granularity(&numbers, instance), instance->scale};
    cr_fraction x = cr_fraction_from_mpq(&numbers, value);
    if (cr_is_zero(g.numerator))
        return;
    cr_int times = cr_apply(&numbers, mpz_cdiv_q, MUL(x.numerator, g.denominator),
                            MUL(x.denominator, g.numerator));
    cr_fraction_to_mpq(value, (cr_fraction){MUL(times, g.numerator), g.denominator});
}

static bool reaches(const step_sums *step, cr_int number, mpq_srcptr bound)
{
    mpq_t value;
    mpq_init(value);
    cr_fraction_to_mpq(value, (cr_fraction){number, step->scale});
    round_up(step->known->instance, value);
    bool reached = mpq_cmp(value, bound) >= 0;
    mpq_clear(value);
    return reached;
}

typedef struct {
    cr_id edge, tail, head;
    cr_int slack;
} open_arc;

/* Bellman and Ford's distances from a set of vertices, or to it. Gives those that have one. */
static uint64_t distances(const open_arc *arcs, size_t count, uint64_t reached, bool to, cr_int *d)
{
    for (cr_id round = 0; round < NAIVE_VERTICES; round++) {
        for (size_t i = 0; i < count; i++) {
            cr_id u = to ? arcs[i].head : arcs[i].tail, v = to ? arcs[i].tail : arcs[i].head;
            if (!(reached & bit(u)))
                continue;
            cr_int through = ADD(d[u], arcs[i].slack);
            d[v] = (reached & bit(v)) ? cr_min(d[v], through) : through;
            reached |= bit(v);
        }
    }
    return reached;
}

static size_t open_arcs(const step_sums *step, const forest *f, open_arc *arcs)
{
    const naive_case *known = step->known;
    size_t count = 0;
    for (cr_id e = 0; e < known->instance->graph.edge_count; e++) {
        cr_edge ends = known->instance->graph.edges[e];
        if (ends.from == ends.to || known->closed[e] & bit((cr_id)f->packets))
            continue;
        cr_int both = ADD(edge_load(f, ends), SUB(balance(step, e, known->paid[e] | f->packets),
                                                  balance(step, e, known->paid[e])));
        arcs[count++] =
            (open_arc){e, ends.from, ends.to, SUB(both, arc_load(f, ends.from, ends.to))};
        arcs[count++] =
            (open_arc){e, ends.to, ends.from, SUB(both, arc_load(f, ends.to, ends.from))};
    }
    return count;
}

static void rule_out(const step_sums *step, const forest *f, mpq_srcptr bound, naive_case *below)
{
    open_arc arcs[2 * NAIVE_EDGES];
    cr_int before[NAIVE_VERTICES] = {CR_ZERO}, after[NAIVE_VERTICES] = {CR_ZERO};
    size_t count = open_arcs(step, f, arcs);
    uint64_t sinks = naive_sinks(step->known->instance, f->packets), unled = sinks, kept = 0;
    for (size_t r = 0; r < f->block->leaders.count; r++)
        unled &= ~naive_tied(step->known, f->packets, f->block->leaders.at[r]);
    uint64_t from = distances(arcs, count, mask(CR_IDS(f->block->leaders)) | unled, false, before);
    uint64_t to = distances(arcs, count, sinks, true, after);
    for (size_t i = 0; i < count; i++) {
        open_arc a = arcs[i];
        require(!cr_less(a.slack, CR_ZERO));
        if (from & bit(a.tail) && to & bit(a.head) &&
            !reaches(step, ADD(ADD(step->value, before[a.tail]), ADD(a.slack, after[a.head])),
                     bound))
            kept |= bit(a.edge);
    }
    for (size_t i = 0; i < count; i++)
        below->closed[arcs[i].edge] |= (kept & bit(arcs[i].edge)) ? 0 : bit((cr_id)f->packets);
}

static void add_load(step_sums *step, cr_ids packets, cr_id edge, cr_int load)
{
    cr_id set = (cr_id)mask(packets);
    step->sets |= bit(set);
    step->load[edge][set] = ADD(step->load[edge][set], load);
}

/* `value` is scratch. */
static bool sum_step(step_sums *step, const cr_dual *dual, mpq_ptr value)
{
    const cr_instance *instance = step->known->instance;
    const cr_graph *graph = &instance->graph;
    forest f;
    if (!naive_moats_valid(instance, dual, value))
        return false;
    step->value = scaled(step, cr_fraction_from_mpq(&numbers, value));
    for (size_t b = 0; b < dual->blocks.count; b++) {
        for (cr_id e = 0; e < graph->edge_count; e++) {
            naive_edge_load(dual, b, graph->edges[e], value);
            add_load(step, CR_IDS(dual->blocks.at[b].packets), e,
                     scaled(step, cr_fraction_from_mpq(&numbers, value)));
        }
    }
    for (size_t b = 0; b < dual->forests.count; b++) {
        if (!open_forest(step, &dual->forests.at[b], &f))
            return false;
        step->value = ADD(step->value, worth_of(&f));
        for (cr_id e = 0; e < graph->edge_count; e++)
            add_load(step, CR_IDS(f.block->packets), e, edge_load(&f, graph->edges[e]));
    }
    for (cr_id e = 0; e < graph->edge_count; e++)
        step->value = ADD(step->value, balance(step, e, step->known->paid[e]));
    return true;
}

bool naive_step(naive_case *known, const cr_dual *dual, mpq_srcptr bound, mpq_ptr value)
{
    const cr_instance *instance = known->instance;
    const naive_case above = *known;
    step_sums step = {.known = &above, .scale = instance->scale};
    forest f;
    require(instance->graph.vertex_count <= NAIVE_VERTICES &&
            instance->graph.edge_count <= NAIVE_EDGES && instance->packet_count <= NAIVE_PACKETS);
    for (size_t b = 0; b < dual->blocks.count; b++)
        step.scale = cr_apply(&numbers, mpz_lcm, step.scale, dual->blocks.at[b].scale);
    for (size_t b = 0; b < dual->forests.count; b++)
        step.scale = cr_apply(&numbers, mpz_lcm, step.scale, dual->forests.at[b].unit.denominator);
    bool legal = sum_step(&step, dual, value);
    if (legal)
        cr_fraction_to_mpq(value, (cr_fraction){step.value, step.scale});
    for (size_t b = 0; legal && bound && b < dual->forests.count; b++)
        if (open_forest(&step, &dual->forests.at[b], &f))
            rule_out(&step, &f, bound, known);
    cr_arena_free(&numbers);
    return legal;
}

bool naive_tree(const cr_instance *instance, const cr_case_tree *tree, mpq_srcptr bound,
                mpq_ptr proved, size_t *short_leaf, mpq_ptr short_value)
{
    naive_case waiting[NAIVE_DEPTH] = {{.instance = instance}};
    size_t count = 1, i = 0;
    bool legal = true;
    mpq_t value;
    mpq_init(value);
    mpq_set(proved, bound);
    for (*short_leaf = 0; legal && count > 0 && i < tree->steps.count; i++) {
        const cr_step *step = &tree->steps.at[i];
        naive_case *known = &waiting[count - 1];
        if (cr_step_splits(step)) {
            require(count++ < NAIVE_DEPTH);
            known[1] = known[0];
            naive_assume(&known[0], step, false);
            naive_assume(&known[1], step, true);
            legal = step->packets.count > 0;
            continue;
        }
        legal = naive_step(known, &step->dual, step->kind == CR_STEP_PRUNE ? bound : NULL, value);
        if (step->kind == CR_STEP_PRUNE)
            continue;
        count--;
        if (!*short_leaf)
            mpq_set(short_value, value);
        round_up(instance, value);
        if (!*short_leaf && mpq_cmp(value, bound) < 0)
            *short_leaf = i + 1;
        if (mpq_cmp(value, proved) < 0)
            mpq_set(proved, value);
    }
    if (mpq_sgn(proved) < 0)
        mpq_set_ui(proved, 0, 1);
    mpq_clear(value);
    cr_arena_free(&numbers);
    return legal && count == 0 && i == tree->steps.count;
}
