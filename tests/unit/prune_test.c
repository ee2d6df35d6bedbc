/* Pruning, and each group's own tree, against their definitions. */
#include "graph/prune.h"
#include "model/random.h"
#include "route/group_trees.h"
#include "tests/support/forests.h"
#include "tests/support/naive.h"
#include "tests/support/sample.h"
#include "tests/support/testing.h"

enum { VERTICES = 16, MAX_EDGES = 2 * VERTICES, GROUPS = 6 };

static cr_ids shuffled(cr_random *random, cr_id count, cr_id *ids)
{
    for (cr_id i = 0; i < count; i++) {
        cr_id other = cr_random_below(random, i + 1);
        ids[i] = i;
        ids[i] = ids[other];
        ids[other] = i;
    }
    return (cr_ids){ids, count};
}

static bool join_ends(cr_sets *sets, const cr_graph *graph, cr_id edge)
{
    return cr_sets_join(sets, graph->edges[edge].from, graph->edges[edge].to);
}

/* The first few of the edges in a random order are given as joined, and the rest are pruned. */
static void compare_pruning(const cr_instance *instance, cr_pruner *pruner, cr_random *random)
{
    const cr_graph *graph = &instance->graph;
    cr_id edge_ids[MAX_EDGES], group_ids[GROUPS], forest_ids[MAX_EDGES], needed_ids[MAX_EDGES];
    cr_ids given = shuffled(random, graph->edge_count, edge_ids);
    given.count = cr_random_below(random, 2) ? cr_random_below(random, graph->edge_count) : 0;
    cr_ids edges = {edge_ids + given.count, graph->edge_count - given.count};
    cr_ids groups = shuffled(random, instance->group_count, group_ids);
    groups.count = cr_random_below(random, instance->group_count + 1);

    cr_arena arena = {0};
    cr_sets joined;
    cr_ids kept;
    assert_ok(cr_sets_init(&arena, &joined, graph->vertex_count));
    for (size_t i = 0; i < given.count; i++)
        join_ends(&joined, graph, given.at[i]);
    assert_ok(
        cr_prune(pruner, given.count ? &joined : NULL, edges, &instance->terminals, groups, &kept));

    cr_ids forest = {forest_ids, 0};
    cr_ids needed = {needed_ids, 0};
    for (size_t i = 0; i < edges.count; i++)
        if (join_ends(&joined, graph, edges.at[i]))
            forest_ids[forest.count++] = edges.at[i];
    for (size_t i = 0; i < forest.count; i++)
        if (!edges_connect(instance, given, forest, i, groups))
            needed_ids[needed.count++] = forest.at[i];
    assert_ids_equal(kept, needed);
    cr_arena_free(&arena);
}

static void pruning_keeps_the_needed_edges_of_the_first_forest(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        cr_instance instance = SAMPLE(.seed = seed, .vertices = VERTICES, .groups = GROUPS);
        cr_random random = {~seed};
        cr_pruner *pruner;
        assert_ok(cr_pruner_new(&instance.graph, &pruner));
        for (int round = 0; round < 4; round++)
            compare_pruning(&instance, pruner, &random);
        cr_pruner_free(pruner);
        cr_instance_free(&instance);
    }
}

/* Adds routes of random edges until all are served, so there are cycles and repeats. */
static cr_routing wasteful_routing(const cr_instance *instance, cr_random *random)
{
    cr_routing routing = {0};
    mpq_t cost;
    mpq_init(cost);
    while (!naive_routing_valid(instance, &routing, cost)) {
        cr_id ids[MAX_EDGES];
        cr_ids edges = shuffled(random, instance->graph.edge_count, ids);
        edges.count = edges.count / 2 + 1;
        assert_ok(cr_routing_add(&routing, cr_random_below(random, instance->group_count), edges));
    }
    mpq_clear(cost);
    return routing;
}

static bool may_use(const cr_instance *instance, const cr_routing *routing, cr_id group, cr_id edge)
{
    for (size_t r = 0; r < routing->groups.count; r++) {
        cr_ids edges = cr_list(&routing->edges, r);
        if (!cr_ids_contain(cr_list(&instance->packets, routing->groups.at[r]),
                            cr_list(&instance->packets, group)))
            continue;
        for (size_t i = 0; i < edges.count; i++)
            if (edges.at[i] == edge)
                return true;
    }
    return false;
}

static void each_group_gets_a_tree_of_edges_that_carry_its_packets(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 600; seed++) {
        cr_instance instance = SAMPLE(.seed = seed, .vertices = VERTICES, .groups = GROUPS);
        cr_random random = {~seed};
        cr_routing routing = wasteful_routing(&instance, &random);
        cr_trees *trees;
        cr_ids tree;
        assert_ok(cr_trees_new(&instance, &routing, &trees));
        for (int round = 0; round < 2 * GROUPS; round++) {
            cr_id group = cr_random_below(&random, instance.group_count);
            assert_ok(cr_trees_get(trees, group, &tree));
            assert_minimal_forest(&instance, NO_IDS, tree, IDS(group));
            for (size_t i = 0; i < tree.count; i++) {
                require(i == 0 || tree.at[i - 1] < tree.at[i]);
                require(may_use(&instance, &routing, group, tree.at[i]));
            }
        }
        cr_trees_free(trees);
        cr_routing_free(&routing);
        cr_instance_free(&instance);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pruning_keeps_the_needed_edges_of_the_first_forest),
        cmocka_unit_test(each_group_gets_a_tree_of_edges_that_carry_its_packets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
