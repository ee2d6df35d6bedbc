/* The solution's prices, the constructions, and each move of local search. */
#include <math.h>

#include "route/key_path_exchange.h"
#include "route/local_search.h"
#include "route/ruin_and_recreate.h"
#include "route/shared_forest.h"
#include "route/trial.h"
#include "route/vertex_insertion.h"
#include "tests/support/cases.h"
#include "tests/support/forests.h"
#include "tests/support/sample.h"
#include "tests/support/workbench.h"

/* The checker's cost of the solution, which must serve every group. */
static void verify_solution(const workbench *bench, mpq_ptr cost)
{
    cr_routing routing = {0};
    assert_ok(cr_solution_export(&bench->searcher.solution, &routing));
    assert_routing_valid(&bench->instance, &routing, cost);
    cr_routing_free(&routing);
}

static void load_solution(workbench *bench, const cr_routing *routing)
{
    bool done;
    assert_ok(cr_searcher_import(&bench->searcher, routing, &done));
    require(done);
}

/* Gives demands random sets of edges, at times twice in one focus, and follows the cost. */
static void follow_random_changes(workbench *bench)
{
    cr_searcher *searcher = &bench->searcher;
    cr_solution *solution = &searcher->solution;
    for (int step = 0; step < 30 && bench->rounded.routed.count > 0; step++) {
        if (step == 15)
            cr_solution_clear(solution);
        if (step % 15 == 0 || cr_searcher_draw(searcher, 3))
            cr_solution_focus(
                solution,
                bench->rounded.routed.at[cr_searcher_draw(searcher, bench->rounded.routed.count)]);
        cr_id edges[64];
        size_t count = 0;
        for (cr_id edge = 0; edge < searcher->graph->edge_count && count < COUNT(edges); edge++)
            if (cr_searcher_draw(searcher, 2))
                edges[count++] = edge;
        assert_ok(cr_solution_set(solution, (cr_ids){edges, count}));

        cr_routing routing = {0};
        cr_int cost;
        assert_ok(cr_solution_export(solution, &routing));
        assert_ok(cr_routing_cost(&routing.arena, &bench->instance, &routing, &cost));
        require((int64_t)(solution->bought - solution->sold) == cr_small_value(cost));
        cr_routing_free(&routing);
    }
}

static void incremental_costs_equal_recomputed_ones(void **state)
{
    (void)state;
    int crossing = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        workbench bench;
        workbench_open(
            &bench, SAMPLE(.seed = seed, .costs = SAMPLE_INTEGER, .groups = 8, .packets = 8), seed);
        /* Random edges are not bounded by a routing, as the rounded instance's lengths are. */
        for (cr_id edge = 0; edge < bench.instance.graph.edge_count; edge++)
            bench.rounded.length[edge] = (double)cr_small_value(bench.instance.graph.cost[edge]);
        crossing += bench.instance.demands.kind != CR_LAMINAR;
        follow_random_changes(&bench);

        workbench_close(&bench);
    }
    require(crossing > 50);
}

static void the_shared_forest_gives_each_demand_a_minimal_forest(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 400; seed++) {
        cr_instance instance = SAMPLE(.seed = seed, .vertices = 25, .groups = 10, .packets = 3);
        cr_arena arena = {0};
        cr_lists parts = {0};
        cr_incumbent best = {.instance = &instance};
        assert_ok(cr_offer_shared_forest(&best, &(cr_control){0}, &test_error));
        assert_ok(cr_routing_by_demand(&arena, &instance, &best.routing, &parts));
        cr_incumbent_free(&best);
        for (cr_id demand = 0; demand < instance.demands.count; demand++)
            assert_minimal_forest(&instance, NO_IDS, cr_list(&parts, demand),
                                  cr_list(&instance.demands.groups, demand));
        cr_arena_free(&arena);
        cr_instance_free(&instance);
    }
}

typedef enum { EXCHANGE, INSERTION, DESCENT, REROUTING } move_kind;

static void apply(workbench *bench, move_kind move)
{
    cr_searcher *searcher = &bench->searcher;
    if (move == DESCENT || move == REROUTING) {
        assert_ok(move == DESCENT ? cr_descend(searcher) : cr_ruin_and_recreate(searcher, 300, 0));
        return;
    }
    for (size_t i = 0; i < bench->rounded.routed.count; i++) {
        cr_id demand = bench->rounded.routed.at[i];
        cr_needs needs = cr_rounded_needs(&bench->rounded, demand);
        bool improved;
        cr_solution_focus(&searcher->solution, demand);
        assert_ok(cr_searcher_take(searcher, CR_IDS(searcher->solution.forests[demand])));
        assert_ok(move == EXCHANGE ? cr_exchange_paths(searcher, needs, &improved)
                                   : cr_insert_vertices(searcher, needs, &improved));
        assert_ok(cr_searcher_prune(searcher, needs));
        assert_ok(cr_solution_set(&searcher->solution, CR_IDS(searcher->forest)));
    }
}

static void each_move_finds_what_the_others_miss(void **state)
{
    (void)state;
    static const struct {
        const char *name, *instance, *routes, *before, *after;
        move_kind misses, finds;
    } cases[] = {
        {"key-path exchange", "edge a x 5\nedge x b 5\nedge a y 3\nedge y b 3\ngroup g a b : p\n",
         "route g 1 2\n", "10", "6", INSERTION, EXCHANGE},
        {"Steiner vertex removal, where no one spoke has a cheaper way round",
         "edge s a 4\nedge s b 4\nedge s c 4\nedge a b 5\nedge b c 5\ngroup g a b c : p\n",
         "route g 1 2 3\n", "12", "10", INSERTION, EXCHANGE},
        {"Steiner vertex insertion",
         "edge s a 3\nedge s b 3\nedge s c 3\nedge a b 5\nedge b c 5\ngroup g a b c : p\n",
         "route g 4 5\n", "10", "9", EXCHANGE, INSERTION},
        {"a longer path, on which another demand has paid for the heavy packet",
         "edge a b 10\nedge a c 1\nedge c d 11\nedge d b 1\npacket big 9\npacket p 1\npacket q 1\n"
         "group g a b : big p\ngroup h c d : big q\n",
         "route g 1\nroute h 3\n", "210", "130", INSERTION, EXCHANGE},
        {"rebuilding a region around a Steiner vertex that is no neighbour",
         "edge a b 10\nedge b c 10\nedge a x 3\nedge b y 3\nedge c z 3\n"
         "edge x s 3\nedge y s 3\nedge z s 3\ngroup g a b c : p\n",
         "route g 1 2\n", "20", "18", DESCENT, REROUTING},
        {"re-routing one group along another's tree",
         "edge a b 10\nedge c d 10\nedge a c 1\nedge b d 1\ngroup g a b : p\ngroup h c d : p\n",
         "route g 1 2\n", "20", "12", DESCENT, REROUTING},
        {"moving a path that neither of its groups can leave alone",
         "edge a b 10\nedge a b 8\npacket big 8\npacket p 1\npacket q 1\n"
         "group g a b : big p\ngroup h a b : big q\n",
         "route g 1\nroute h 1\n", "100", "80", DESCENT, REROUTING},
    };
    mpq_t cost;
    mpq_init(cost);
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[200];
        workbench bench;
        workbench_open(&bench, instance_from_text(cases[i].instance), i);
        snprintf(text, sizeof text, "covroute-certificate 1\ncost 0\nbound 0\n%send\n",
                 cases[i].routes);
        cr_certificate start = certificate_from_text(&bench.instance, text);
        test_context("%s", cases[i].name);
        load_solution(&bench, &start.routing);
        apply(&bench, cases[i].misses);
        verify_solution(&bench, cost);
        assert_mpq_is(cost, cases[i].before);
        apply(&bench, cases[i].finds);
        verify_solution(&bench, cost);
        assert_mpq_is(cost, cases[i].after);
        cr_certificate_free(&start);
        workbench_close(&bench);
    }
    mpq_clear(cost);
}

static void no_move_breaks_a_routing_or_makes_it_dearer(void **state)
{
    (void)state;
    static const sample_costs exact_in_doubles[] = {SAMPLE_UNIT, SAMPLE_TIES, SAMPLE_INTEGER};
    int gains[REROUTING + 1] = {0};
    mpq_t before, after;
    mpq_inits(before, after, NULL);
    for (uint64_t seed = 0; seed < 1600; seed++) {
        workbench bench;
        move_kind move = (move_kind)(seed % COUNT(gains));
        workbench_open(&bench,
                       SAMPLE(.seed = seed, .costs = exact_in_doubles[seed % 3], .vertices = 30,
                              .extra_edges = 60, .groups = 6),
                       seed);
        assert_routing_valid(&bench.instance, &bench.best.incumbent.routing, before);
        load_solution(&bench, &bench.best.incumbent.routing);
        verify_solution(&bench, after);
        assert_mpq_at_most(after, before);
        mpq_swap(before, after);
        if (bench.rounded.routed.count > 0)
            apply(&bench, move);
        verify_solution(&bench, after);
        assert_mpq_at_most(after, before);
        gains[move] += mpq_cmp(after, before) < 0;
        workbench_close(&bench);
    }
    for (size_t move = 0; move < COUNT(gains); move++)
        require(gains[move] > 0);
    mpq_clears(before, after, NULL);
}

/* By Bellman and Ford: what it takes to join the terminals again, with the searcher's forest free.
 */
static double cheapest_repair(const workbench *bench, cr_ids terminals)
{
    const cr_graph *graph = &bench->instance.graph;
    double distance[64], length[256], furthest = 0;
    require(graph->vertex_count <= COUNT(distance) && graph->edge_count <= COUNT(length));
    for (size_t vertex = 0; vertex < COUNT(distance); vertex++)
        distance[vertex] = vertex == terminals.at[0] ? 0 : HUGE_VAL;
    memcpy(length, bench->rounded.length, graph->edge_count * sizeof *length);
    for (size_t i = 0; i < bench->searcher.forest.count; i++)
        length[bench->searcher.forest.at[i]] = 0;
    for (cr_id round = 0; round < graph->vertex_count; round++) {
        for (cr_id edge = 0; edge < graph->edge_count; edge++) {
            cr_edge ends = graph->edges[edge];
            distance[ends.to] = fmin(distance[ends.to], distance[ends.from] + length[edge]);
            distance[ends.from] = fmin(distance[ends.from], distance[ends.to] + length[edge]);
        }
    }
    for (size_t i = 0; i < terminals.count; i++)
        furthest = fmax(furthest, distance[terminals.at[i]]);
    return furthest;
}

static double length_of(const workbench *bench, cr_ids edges)
{
    double length = 0;
    for (size_t i = 0; i < edges.count; i++)
        length += bench->rounded.length[edges.at[i]];
    return length;
}

static void descent_leaves_no_key_path_with_a_cheaper_way_round(void **state)
{
    (void)state;
    int tried = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        workbench bench;
        cr_searcher *searcher = &bench.searcher;
        workbench_open(&bench,
                       SAMPLE(.seed = seed, .demands = SAMPLE_TREE, .costs = SAMPLE_INTEGER,
                              .vertices = 40, .extra_edges = 50),
                       seed);
        load_solution(&bench, &bench.best.incumbent.routing);
        apply(&bench, DESCENT);
        cr_ids tree = CR_IDS(searcher->solution.forests[0]);
        cr_ids terminals = cr_list(&bench.instance.terminals, 0);
        for (size_t cut = 0; cut < tree.count && bench.rounded.weight[0] > 0; cut++, tried++) {
            assert_ok(cr_searcher_take(searcher, tree));
            searcher->forest.at[cut] = searcher->forest.at[--searcher->forest.count];
            cr_searcher_strip(searcher, terminals);
            require(length_of(&bench, CR_IDS(searcher->forest)) +
                        cheapest_repair(&bench, terminals) >=
                    length_of(&bench, tree));
        }
        workbench_close(&bench);
    }
    require(tried > 500);
}

static void every_trial_gives_a_routing_or_runs_out_of_work(void **state)
{
    (void)state;
    int finished = 0, unfinished = 0;
    mpq_t cost;
    mpq_init(cost);
    for (uint64_t seed = 0; seed < 1800; seed++) {
        workbench bench;
        bool some[256], done = false;
        workbench_open(&bench, SAMPLE(.seed = seed, .vertices = 50, .groups = seed % 5 ? 5 : 40),
                       seed);
        cr_routing routing = {0};
        require(bench.instance.graph.edge_count <= COUNT(some));
        for (size_t edge = 0; edge < COUNT(some); edge++)
            some[edge] = cr_searcher_draw(&bench.searcher, 2);
        cr_trial trial = {(cr_trial_kind)(seed % (CR_TRIAL_SATURATED + 1)),
                          &bench.best.incumbent.routing, some, seed % 7 ? some : NULL, 20};
        bool limited = cr_searcher_draw(&bench.searcher, 2);
        if (limited)
            bench.searcher.meter.limit = cr_searcher_draw(&bench.searcher, 5000);
        if (bench.rounded.routed.count > 0) {
            assert_ok(cr_trial_run(&bench.searcher, &trial, &routing, &done));
            require(done || limited);
        }
        if (done)
            assert_routing_valid(&bench.instance, &routing, cost);
        finished += limited && done;
        unfinished += limited && !done;
        cr_routing_free(&routing);
        workbench_close(&bench);
    }
    require(finished > 100 && unfinished > 100);
    mpq_clear(cost);
}

/* Doubles reach 1e308, so these numbers must be shifted, and the small ones must survive that. */
static void numbers_past_a_double_do_not_blind_the_search(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "edge s a 3\nedge s b 3\nedge s c 3\nedge a b 5\nedge b c 5\nedge a c 1e900\n"
        "group g a b c : p\n",
        "edge s a 3\nedge s b 3\nedge s c 3\nedge a b 5\nedge b c 5\n"
        "packet p 1\npacket q 1e900\ngroup g a b c : p\ngroup idle a : q\n",
        "edge s a 3e900\nedge s b 3e900\nedge s c 3e900\nedge a b 5e900\nedge b c 5e900\n"
        "packet p 1e-900\ngroup g a b c : p\n"};
    mpq_t cost;
    mpq_init(cost);
    for (size_t i = 0; i < COUNT(texts); i++) {
        workbench bench;
        workbench_open(&bench, instance_from_text(texts[i]), i);
        load_solution(&bench, &bench.best.incumbent.routing);
        verify_solution(&bench, cost);
        assert_mpq_is(cost, "10");
        apply(&bench, DESCENT);
        verify_solution(&bench, cost);
        assert_mpq_is(cost, "9");
        workbench_close(&bench);
    }
    mpq_clear(cost);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(incremental_costs_equal_recomputed_ones),
        cmocka_unit_test(the_shared_forest_gives_each_demand_a_minimal_forest),
        cmocka_unit_test(each_move_finds_what_the_others_miss),
        cmocka_unit_test(no_move_breaks_a_routing_or_makes_it_dearer),
        cmocka_unit_test(descent_leaves_no_key_path_with_a_cheaper_way_round),
        cmocka_unit_test(every_trial_gives_a_routing_or_runs_out_of_work),
        cmocka_unit_test(numbers_past_a_double_do_not_blind_the_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
