#include "tests/support/sample.h"

#include <inttypes.h>

#include "model/builder.h"
#include "model/random.h"
#include "tests/support/testing.h"

enum { MAX_PACKETS = 32, MAX_GROUPS = 64, MAX_TERMINALS = 16, SPOKES = 40 };

typedef struct {
    sample_options options;
    cr_random random;
    cr_arena arena;
    cr_builder builder;
    cr_id connected; /* vertices below this are in one component */
    cr_id packet_count, group_count;
    uint32_t wanted[MAX_GROUPS]; /* each group's packets, as bits */
} sampler;

static cr_id between(sampler *s, cr_id low, cr_id high)
{
    return high <= low ? low : low + cr_random_below(&s->random, high - low + 1);
}

static bool one_in(sampler *s, cr_id chances)
{
    return cr_random_below(&s->random, chances) == 0;
}

static cr_text numbered(sampler *s, char letter, cr_id number)
{
    const char *name = cr_format(&s->arena, "%c%u", letter, number);
    require(name);
    return cr_text_of(name);
}

/* A small multiple of base^exponent, plus a little, so that rounding would break near-ties. */
static cr_int near_power(sampler *s, unsigned base, unsigned exponent)
{
    mpz_t value;
    mpz_init(value);
    mpz_ui_pow_ui(value, base, exponent);
    mpz_mul_ui(value, value, between(s, 1, 4));
    mpz_add_ui(value, value, between(s, 0, 4));
    mpz_sub_ui(value, value, 2);
    cr_int result = cr_from_mpz(&s->arena, value);
    mpz_clear(value);
    return result;
}

static cr_fraction draw_number(sampler *s, sample_costs style)
{
    cr_fraction number = {CR_ONE, CR_ONE};
    if (style == SAMPLE_TIES)
        number.numerator = cr_small(between(s, 0, 3));
    else if (style == SAMPLE_WORD_SIZE)
        number.numerator = near_power(s, 2, between(s, 55, 62));
    else if (style == SAMPLE_HUGE && !one_in(s, 3))
        number.numerator = near_power(s, 10, 20 * between(s, 1, 2));
    else if (style != SAMPLE_UNIT)
        number.numerator = cr_small(between(s, 1, 100));
    if (style == SAMPLE_FRACTION)
        number.denominator = cr_small(between(s, 1, 12));
    return number;
}

static void add_edge(sampler *s, cr_id a, cr_id b)
{
    bool flip = one_in(s, 2);
    assert_ok(cr_builder_edge(&s->builder, flip ? b : a, flip ? a : b,
                              draw_number(s, s->options.costs), &test_error));
}

static void add_graph(sampler *s)
{
    cr_id limit = s->options.vertices;
    cr_id count = between(s, limit / 2 + 1, limit);
    s->connected = count > 2 && one_in(s, 6) ? count - 1 : count;
    for (cr_id v = 0, id; v < count; v++)
        assert_ok(cr_builder_vertex(&s->builder, numbered(s, 'v', v), &id, &test_error));
    bool stringy = one_in(s, 3);
    for (cr_id v = 1; v < s->connected; v++)
        add_edge(s, between(s, stringy && v > 2 ? v - 2 : 0, v - 1), v);
    for (cr_id extra = between(s, 0, s->options.extra_edges); extra > 0; extra--) {
        cr_id from = between(s, 0, s->connected - 1);
        add_edge(s, from, between(s, 0, s->connected - 1));
    }
    for (cr_id spoke = 0; spoke < SPOKES * s->options.hubs; spoke++)
        add_edge(s, spoke / SPOKES, between(s, 0, s->connected - 1));
}

static void add_packets(sampler *s)
{
    sample_costs style = s->options.costs;
    if (style != SAMPLE_UNIT && (style == SAMPLE_WORD_SIZE || one_in(s, 2)))
        style = one_in(s, 2) ? SAMPLE_UNIT : SAMPLE_TIES;
    for (cr_id p = 0, id; p < s->packet_count; p++)
        assert_ok(cr_builder_packet(&s->builder, numbered(s, 'p', p), draw_number(s, style), &id,
                                    &test_error));
}

/* The packets from `low` up to but not including `high`. */
static uint32_t run_of(cr_id low, cr_id high)
{
    return (uint32_t)(((uint64_t)1 << high) - ((uint64_t)1 << low));
}

/* A random node of the binary tree over the packets. */
static uint32_t nested_run(sampler *s)
{
    cr_id low = 0;
    cr_id high = s->packet_count;
    while (high - low > 1 && !one_in(s, 3)) {
        cr_id middle = (low + high) / 2;
        *(one_in(s, 2) ? &low : &high) = middle;
    }
    return run_of(low, high);
}

static uint32_t draw_demand(sampler *s, cr_id group)
{
    cr_id last = s->packet_count - 1;
    switch (s->options.demands) {
    case SAMPLE_DISJOINT:
        return 1u << between(s, 0, last);
    case SAMPLE_CHAIN:
        return run_of(0, between(s, 0, last) + 1);
    case SAMPLE_LAMINAR:
        return nested_run(s);
    case SAMPLE_SUNFLOWER:
        return group < last ? 1u | 2u << group : 1u;
    case SAMPLE_GENERAL: {
        uint32_t some = (uint32_t)cr_random_next(&s->random) & run_of(0, last + 1);
        return some | 1u << between(s, 0, last);
    }
    default:
        return run_of(0, last + 1);
    }
}

static void choose_demands(sampler *s)
{
    sample_demands kind = s->options.demands;
    cr_id fewest_groups = kind == SAMPLE_GENERAL ? 3 : 2;
    s->packet_count = between(s, kind >= SAMPLE_SUNFLOWER ? 3 : 1, s->options.packets);
    s->group_count = kind == SAMPLE_TREE || (kind < SAMPLE_SUNFLOWER && s->options.groups == 1)
                         ? 1
                         : between(s, fewest_groups, s->options.groups);
    for (cr_id group = 0; group < s->group_count; group++)
        s->wanted[group] = draw_demand(s, group);
}

static void add_groups(sampler *s)
{
    cr_id order[MAX_PACKETS] = {0};
    for (cr_id p = 0; p < s->packet_count; p++) {
        cr_id other = between(s, 0, p);
        order[p] = order[other];
        order[other] = p;
    }
    cr_id most = s->connected / 2 + 1 < MAX_TERMINALS ? s->connected / 2 + 1 : MAX_TERMINALS;
    for (cr_id group = 0; group < s->group_count; group++) {
        cr_id terminals[MAX_TERMINALS];
        cr_id packets[MAX_PACKETS];
        cr_ids wanted = {packets, 0};
        cr_id count = s->group_count > 1 && one_in(s, 2) ? 2 : between(s, 3, most);
        for (cr_id i = 0; i < count; i++)
            terminals[i] = between(s, 0, s->connected - 1);
        if (s->options.hubs && one_in(s, 2))
            terminals[0] = between(s, 0, s->options.hubs - 1);
        if (s->options.hubs && count > 3)
            count = 2;
        for (cr_id p = 0; p < s->packet_count; p++)
            if (s->wanted[group] >> p & 1)
                packets[wanted.count++] = order[p];
        assert_ok(cr_builder_group(&s->builder, numbered(s, 'g', group), (cr_ids){terminals, count},
                                   wanted, &test_error));
    }
}

static void fill_defaults(sampler *s)
{
    sample_options *options = &s->options;
    if (!options->demands)
        options->demands = (sample_demands)between(s, SAMPLE_TREE, SAMPLE_GENERAL);
    if (!options->costs)
        options->costs = (sample_costs)between(s, SAMPLE_UNIT, SAMPLE_HUGE);
    options->vertices = options->vertices ? options->vertices : 7;
    options->extra_edges = options->extra_edges ? options->extra_edges : options->vertices;
    options->groups = options->groups ? options->groups : 4;
    options->packets = options->packets ? options->packets : 5;
    require(options->groups <= MAX_GROUPS && options->packets <= MAX_PACKETS);
}

cr_instance sample_instance(sample_options options)
{
    sampler s = {.options = options, .random = {options.seed}};
    fill_defaults(&s);
    test_context("sample with seed %" PRIu64 ", demands %d, costs %d, up to %u vertices",
                 options.seed, (int)s.options.demands, (int)s.options.costs, s.options.vertices);
    for (;;) {
        cr_instance instance;
        add_graph(&s);
        choose_demands(&s);
        add_packets(&s);
        add_groups(&s);
        assert_ok(cr_builder_finish(&s.builder, &instance, &test_error));
        cr_arena_free(&s.arena);
        if (s.options.demands != SAMPLE_GENERAL || instance.demands.kind == CR_GENERAL)
            return instance;
        cr_instance_free(&instance);
    }
}

void sample_add_loops(cr_arena *arena, cr_graph *graph)
{
    const cr_graph before = *graph;
    graph->edge_count += 16 * graph->vertex_count;
    graph->edges = cr_alloc(arena, graph->edge_count, sizeof *graph->edges);
    graph->cost = cr_alloc(arena, graph->edge_count, sizeof *graph->cost);
    require(graph->edges && graph->cost);
    for (cr_id edge = 0; edge < before.edge_count; edge++) {
        graph->edges[edge] = before.edges[edge];
        graph->cost[edge] = before.cost[edge];
    }
}
