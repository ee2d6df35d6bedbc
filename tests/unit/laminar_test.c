/* Algorithm 1 and top-down against the literal algorithm, the optimum and their theorems. */
#include <stdlib.h>
#include <string.h>

#include "formats/certificate_file.h"
#include "paper/laminar.h"
#include "tests/support/brute.h"
#include "tests/support/cases.h"
#include "tests/support/forests.h"
#include "tests/support/literal.h"
#include "tests/support/naive.h"
#include "tests/support/sample.h"
#include "tests/support/verified.h"

/* What both methods give, as verified by the checker. */
typedef struct {
    cr_instance instance;
    cr_certificate primal_dual;
    cr_routing top_down;
    mpq_t cost, bound, top_down_cost;
} solved;

/* Takes the instance. */
static void solve(solved *s, cr_instance instance, unsigned threads)
{
    cr_control control = {.threads = threads};
    *s = (solved){.instance = instance};
    mpq_inits(s->cost, s->bound, s->top_down_cost, NULL);
    assert_ok(cr_primal_dual(&s->instance, &control, &s->primal_dual.routing, &s->primal_dual.dual,
                             &test_error));
    assert_ok(cr_certificate_claim(&s->primal_dual, &s->instance));
    assert_certificate_valid(&s->instance, &s->primal_dual, s->cost, s->bound);
    assert_ok(cr_top_down(&s->instance, &control, &s->top_down, &test_error));
    assert_routing_valid(&s->instance, &s->top_down, s->top_down_cost);
}

static void release(solved *s)
{
    mpq_clears(s->cost, s->bound, s->top_down_cost, NULL);
    cr_routing_free(&s->top_down);
    cr_certificate_free(&s->primal_dual);
    cr_instance_free(&s->instance);
}

/* Each demand's own groups need all its edges, given those of the demands around it. */
static void assert_pruned(const cr_instance *instance, const cr_routing *routing)
{
    const cr_demands *demands = &instance->demands;
    cr_arena arena = {0};
    cr_lists edges;
    assert_ok(cr_routing_by_demand(&arena, instance, routing, &edges));
    for (cr_id demand = 0; demand < demands->count; demand++) {
        cr_lists around = {0};
        for (cr_id at = demands->parent[demand]; at != CR_NONE; at = demands->parent[at])
            assert_ok(cr_lists_add(&arena, &around, cr_list(&edges, at)));
        assert_minimal_forest(instance, CR_IDS(around.items), cr_list(&edges, demand),
                              cr_list(&demands->groups, demand));
    }
    cr_arena_free(&arena);
}

/* Takes from `slack` what the block's moats put on the edge. */
static void subtract_load(const cr_block *block, cr_edge edge, mpq_ptr slack)
{
    mpq_t value;
    mpq_init(value);
    for (cr_id moat = 0; moat < block->values.count; moat++) {
        uint64_t inside = naive_moat(block, moat);
        cr_fraction_to_mpq(value, (cr_fraction){block->values.at[moat], block->scale});
        if ((inside >> edge.from ^ inside >> edge.to) & 1)
            mpq_sub(slack, slack, value);
    }
    mpq_clear(value);
}

/* Algorithm 1 buys an edge for a demand only once the moats inside that demand have paid for it. */
static void assert_routes_tight(const cr_instance *instance, const cr_certificate *certificate)
{
    cr_arena arena = {0};
    mpq_t slack;
    mpq_init(slack);
    for (size_t r = 0; r < certificate->routing.groups.count; r++) {
        cr_id group = certificate->routing.groups.at[r];
        cr_int weight = instance->demands.weight[instance->demands.of_group[group]];
        cr_ids edges = cr_list(&certificate->routing.edges, r);
        for (size_t i = 0; i < edges.count; i++) {
            cr_int price = cr_mul(&arena, weight, instance->graph.cost[edges.at[i]]);
            cr_fraction_to_mpq(slack, (cr_fraction){price, instance->scale});
            for (size_t b = 0; b < certificate->dual.blocks.count; b++) {
                const cr_block *block = &certificate->dual.blocks.at[b];
                if (cr_ids_contain(cr_list(&instance->packets, group), CR_IDS(block->packets)))
                    subtract_load(block, instance->graph.edges[edges.at[i]], slack);
            }
            assert_mpq_is(slack, "0");
        }
    }
    mpq_clear(slack);
    cr_arena_free(&arena);
}

static void assert_as_printed(const solved *s)
{
    mpq_t literal;
    mpq_init(literal);
    literal_dual(&s->instance, literal);
    assert_mpq_equal(s->bound, literal);
    mpq_clear(literal);
    assert_pruned(&s->instance, &s->primal_dual.routing);
    assert_pruned(&s->instance, &s->top_down);
    if (s->instance.graph.vertex_count <= 64)
        assert_routes_tight(&s->instance, &s->primal_dual);
}

static void the_reference_cases_give_their_known_bounds(void **state)
{
    (void)state;
    size_t compared = 0;
    const expected_case *row;
    for (size_t i = 0; (row = expected_case_at(i)); i++) {
        if (!*row->primal_dual_bound)
            continue;
        solved s;
        solve(&s, instance_from_case(row->file), 1);
        assert_mpq_is(s.bound, row->primal_dual_bound);
        assert_as_printed(&s);
        release(&s);
        compared++;
    }
    require(compared >= 15);
}

static void the_hub_family_costs_nearly_k_times_the_optimum(void **state)
{
    (void)state;
    solved s;
    mpq_t optimum;
    mpq_init(optimum);
    solve(&s, instance_from_case("hub-3.cov"), 1);
    assert_mpq_is(s.cost, "604");
    brute_optimum(&s.instance, optimum);
    assert_mpq_is(optimum, "213");
    release(&s);
    solve(&s, instance_from_case("hub-10.cov"), 1);
    assert_mpq_is(s.cost, "20004");
    release(&s);
    mpq_clear(optimum);
}

static sample_demands laminar_kind(uint64_t seed)
{
    return seed % 2 ? SAMPLE_LAMINAR : (sample_demands)(SAMPLE_TREE + seed / 2 % 4);
}

static void seeded_instances_give_the_literal_bound(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 4000; seed++) {
        solved s;
        cr_id size = seed % 61 == 0 ? 60 : 9;
        solve(&s,
              SAMPLE(.seed = seed, .demands = laminar_kind(seed), .vertices = size,
                     .groups = size / 4 + 4, .packets = size / 2 + 2),
              1);
        assert_as_printed(&s);
        release(&s);
    }
}

/* Loops make each phase a small part of the graph, so that its loads are kept by slot. */
static cr_instance with_hubs(uint64_t seed)
{
    cr_instance instance =
        SAMPLE(.seed = seed, .demands = seed % 4 < 3 ? SAMPLE_LAMINAR : SAMPLE_DISJOINT,
               .vertices = 40, .extra_edges = 10, .groups = 20, .packets = 24,
               .hubs = 1 + (cr_id)(seed % 3));
    if (seed % 2)
        sample_add_loops(&instance.arena, &instance.graph);
    return instance;
}

static void hubs_give_the_literal_bound(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        solved s;
        solve(&s, with_hubs(seed), 1);
        assert_as_printed(&s);
        release(&s);
    }
}

static unsigned longest_chain(const cr_demands *demands)
{
    size_t longest = 0;
    for (cr_id class_id = 0; class_id < demands->class_count; class_id++)
        if (cr_list(&demands->class_demands, class_id).count > longest)
            longest = cr_list(&demands->class_demands, class_id).count;
    return (unsigned)longest;
}

static void both_methods_keep_their_theorems(void **state)
{
    (void)state;
    mpq_t optimum, factor;
    mpq_inits(optimum, factor, NULL);
    for (uint64_t seed = 10000; seed < 12000; seed++) {
        solved s;
        solve(&s, SAMPLE(.seed = seed, .demands = laminar_kind(seed)), 1);
        brute_optimum(&s.instance, optimum);
        assert_mpq_at_most(s.bound, optimum);
        assert_mpq_at_most(optimum, s.cost);
        assert_mpq_at_most(optimum, s.top_down_cost);
        unsigned chain = longest_chain(&s.instance.demands);
        mpq_set_ui(factor, 2ul * chain, 1);
        require(cr_proves_ratio(s.top_down_cost, optimum, factor));
        require(chain > 1 || cr_proves_ratio(s.cost, s.bound, factor));
        release(&s);
    }
    mpq_clears(optimum, factor, NULL);
}

/* Both routings and the dual, as text for the caller to free. */
static char *solve_to_text(uint64_t seed, unsigned threads)
{
    solved s;
    char *text = NULL;
    size_t size;
    solve(&s,
          seed >= 24 ? with_hubs(seed)
                     : SAMPLE(.seed = seed, .demands = seed % 3 ? SAMPLE_LAMINAR : SAMPLE_DISJOINT,
                              .vertices = 200, .groups = 40, .packets = 32),
          threads);
    assert_ok(cr_routing_append(&s.primal_dual.routing, &s.top_down));
    FILE *stream = open_memstream(&text, &size);
    require(stream);
    assert_ok(cr_write_certificate(&s.instance, &s.primal_dual, &(cr_control){.threads = threads},
                                   stream, &test_error));
    require(fclose(stream) == 0);
    release(&s);
    return text;
}

static void the_thread_count_changes_nothing(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 48; seed++) {
        char *alone = solve_to_text(seed, 1);
        char *together = solve_to_text(seed, 3 + (unsigned)seed % 2);
        require(strcmp(alone, together) == 0);
        free(alone);
        free(together);
    }
}

static void awkward_small_cases_give_the_right_answer(void **state)
{
    (void)state;
    static const struct {
        const char *cost, *bound, *network;
    } cases[] = {
        {"0", "0", "edge a b 0\nedge b d 0\nedge a c 0\nedge c d 0\ngroup g a b c d : p\n"},
        {"2", "2", "edge a b 0\nedge a c 0\nedge b d 2\nedge c d 2\ngroup g a d : p\n"},
        {"3", "3", "edge a b 5\nedge b a 3\nedge a b 3\ngroup g a b : p\n"},
        {"7", "7", "edge a a 0\nedge a b 7\nedge b b 1\ngroup g a b : p\n"},
        {"0", "0", "edge a b 7\ngroup g a : p\n"},
        {"7", "7", "edge a b 7\ngroup g a b a b : p\ngroup again b a : p\n"},
        {"0", "0", "edge a b 7\n"},
        {"7", "7", "node alone\nedge a b 7\ngroup g a b : p\n"},
        {"9", "9", "edge a b 7\nedge c d 2\ngroup g a b : p\ngroup h c d : p\n"},
        {"0", "0", "edge a b 7\nedge b c 1\nedge a c 1\npacket p 0\ngroup g a b : p\n"},
        {"7", "7", "edge a b 7\ngroup g a b : p\ngroup lone a : p q\n"},
        {"1/30", "1/30", "edge a b 0.1\npacket p 1/3\ngroup g a b : p\n"},
        {"27000000000000000000", "27000000000000000000",
         "edge a b 9e18\nedge b c 9e18\nedge c d 9e18\ngroup g a d : p\n"},
        {"18446744073709551616", "18446744073709551616",
         "edge a b 4294967296\npacket p 4294967296\ngroup g a b : p\n"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        solved s;
        solve(&s, instance_from_text(cases[i].network), 1);
        assert_mpq_is(s.cost, cases[i].cost);
        assert_mpq_is(s.top_down_cost, cases[i].cost);
        assert_mpq_is(s.bound, cases[i].bound);
        assert_as_printed(&s);
        release(&s);
    }
}

static void both_methods_stop_when_time_is_up(void **state)
{
    (void)state;
    cr_instance instance = instance_from_case("laminar-24.cov");
    cr_certificate certificate = {0};
    cr_control late = {.threads = 2, .deadline = cr_clock()};
    assert_fails(
        cr_primal_dual(&instance, &late, &certificate.routing, &certificate.dual, &test_error),
        CR_STOPPED, "time limit");
    cr_certificate_free(&certificate);
    assert_fails(cr_top_down(&instance, &late, &certificate.routing, &test_error), CR_STOPPED,
                 "time limit");
    cr_certificate_free(&certificate);
    cr_instance_free(&instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_cases_give_their_known_bounds),
        cmocka_unit_test(the_hub_family_costs_nearly_k_times_the_optimum),
        cmocka_unit_test(seeded_instances_give_the_literal_bound),
        cmocka_unit_test(hubs_give_the_literal_bound),
        cmocka_unit_test(both_methods_keep_their_theorems),
        cmocka_unit_test(the_thread_count_changes_nothing),
        cmocka_unit_test(awkward_small_cases_give_the_right_answer),
        cmocka_unit_test(both_methods_stop_when_time_is_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
