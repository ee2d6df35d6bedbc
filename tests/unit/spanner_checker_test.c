/* A true claim about a spanner, and for each rule a false one that no other rule catches. */
#include "certs/spanner.h"
#include "tests/support/unweighted.h"

/* What is claimed for the first group. The second, a lone terminal, makes the threshold 2. */
typedef struct {
    cr_ids edges, order, walks[6], tree;
    size_t missing_orders, missing_trees, missing_walk_ids, missing_walks;
} evidence;

/* A ring of six: edge i joins i to i + 1. Edges 6 to 45 are parallel to edge 2. */
static cr_instance ring(cr_ids terminals)
{
    cr_builder builder = unweighted_start(6, true);
    unweighted_edge(&builder, 5, 0);
    for (int i = 0; i < 40; i++)
        unweighted_edge(&builder, 2, 3);
    unweighted_group(&builder, terminals);
    unweighted_group(&builder, IDS(0));
    return unweighted_finish(&builder);
}

static cr_status check(cr_ids terminals, evidence given, cr_spanner_figures *figures)
{
    cr_instance instance = ring(terminals);
    cr_arena arena = {0};
    cr_lists orders = {0}, walks = {0}, trees = {0};
    static const cr_id walk_of[] = {0, 1, 2, 3, 4, 5, 6};
    assert_ok(cr_lists_add(&arena, &orders, given.order));
    assert_ok(cr_lists_add(&arena, &orders, IDS(0)));
    assert_ok(cr_lists_add(&arena, &trees, given.tree));
    assert_ok(cr_lists_add(&arena, &trees, NO_IDS));
    for (size_t i = 0; i < given.order.count; i++)
        assert_ok(cr_lists_add(&arena, &walks, given.walks[i]));
    orders.ends.count -= given.missing_orders;
    trees.ends.count -= given.missing_trees;
    walks.ends.count -= given.missing_walks;
    cr_spanner_claim claim = {given.edges, &orders, &walks,
                              (cr_ids){walk_of, orders.items.count - given.missing_walk_ids},
                              &trees};
    cr_status status = cr_check_spanner(&instance, &claim, &(cr_control){0}, figures, &test_error);
    cr_arena_free(&arena);
    cr_instance_free(&instance);
    return status;
}

/* Terminals 0, 2 and 4, in a spanner that is the ring without edge 5. */
static evidence truth(void)
{
    static const cr_id path[] = {0, 1, 2, 3, 4}, order[] = {0, 2, 4}, back[] = {3, 2, 1, 0};
    return (evidence){.edges = {path, 5},
                      .order = {order, 3},
                      .walks = {NO_IDS, {back + 2, 2}, {back, 2}},
                      .tree = {path, 4}};
}

static void assert_rejected(evidence given, const char *words)
{
    cr_spanner_figures figures;
    assert_fails(check(IDS(0, 2, 4), given, &figures), CR_REJECTED, words);
}

/* The truth, with one field changed. */
#define assert_rejected_with(field, value, words)                                                  \
    do {                                                                                           \
        evidence changed = truth();                                                                \
        changed.field = (value);                                                                   \
        assert_rejected(changed, words);                                                           \
    } while (0)

static void a_true_claim_gives_its_figures(void **state)
{
    (void)state;
    cr_spanner_figures figures;
    assert_ok(check(IDS(0, 2, 4), truth(), &figures));
    require(figures.forest_edges == 5 && figures.threshold == 2 && figures.longest_walk == 2);
    require(figures.size.enough == 5 && figures.size.needed == 2);
    require(figures.stretch.enough == 4 && figures.stretch.needed == 3);
}

static void evidence_must_cover_every_group(void **state)
{
    (void)state;
    assert_rejected_with(missing_orders, 1, "every group");
    assert_rejected_with(missing_trees, 1, "every group");
    assert_rejected_with(missing_walk_ids, 1, "every group");
}

static void edges_must_exist_and_be_distinct(void **state)
{
    (void)state;
    assert_rejected_with(edges, IDS(0, 1, 2, 3, 46), "edge 47 is unknown");
    assert_rejected_with(edges, IDS(0, 1, 2, 3, 3), "edge 4 is unknown or listed twice");
}

static void seven_forests_are_allowed_and_no_more(void **state)
{
    (void)state;
    cr_id edges[36];
    for (cr_id edge = 0; edge < COUNT(edges); edge++)
        edges[edge] = edge;
    cr_spanner_figures figures;
    evidence given = truth();
    given.edges = (cr_ids){edges, 35};
    assert_ok(check(IDS(0, 2, 4), given, &figures));
    given.edges.count++;
    assert_rejected(given, "36 edges, more than 7 x a spanning forest's 5");
}

static void an_order_holds_vertices_and_all_terminals(void **state)
{
    (void)state;
    assert_rejected_with(order, IDS(0, 2, 6), "no such vertex");
    assert_rejected_with(order, IDS(0, 2), "leaves out \"5\"");
}

static void a_walk_leads_to_an_earlier_terminal_within_the_spanner(void **state)
{
    (void)state;
    const char *words = "no walk in the spanner leads from \"5\"";
    assert_rejected_with(missing_walks, 1, words);
    assert_rejected_with(walks[2], IDS(4, 5), words);
    assert_rejected_with(walks[2], IDS(3, 46), words);
    assert_rejected_with(walks[2], IDS(2), words);
    assert_rejected_with(walks[2], IDS(3), words);
    assert_rejected_with(walks[2], NO_IDS, words);
    assert_rejected_with(walks[1], IDS(2, 3), "no walk in the spanner leads from \"3\"");
}

static void a_walk_is_within_the_threshold(void **state)
{
    (void)state;
    cr_spanner_figures figures;
    evidence given = {.edges = IDS(0, 1, 2),
                      .order = IDS(0, 3),
                      .walks = {NO_IDS, IDS(2, 1, 0)},
                      .tree = IDS(0, 1, 2)};
    assert_fails(check(IDS(0, 3), given, &figures), CR_REJECTED,
                 "has 3 edges, over the threshold of 2");
}

static void a_tree_connects_its_group_within_the_spanner(void **state)
{
    (void)state;
    assert_rejected_with(tree, IDS(0, 1, 2), "does not reach \"5\"");
    assert_rejected_with(tree, IDS(0, 1, 4, 5), "does not reach \"5\"");
    assert_rejected_with(tree, IDS(0, 1, 2, 46), "does not reach \"5\"");
}

/* Needless Steiner vertices make every walk short, while the terminals stay far apart. */
static void an_order_cannot_hide_a_long_detour(void **state)
{
    (void)state;
    cr_spanner_figures figures;
    evidence given = {.edges = IDS(0, 1, 2, 3, 4),
                      .order = IDS(0, 2, 4, 5),
                      .walks = {NO_IDS, IDS(1, 0), IDS(3, 2), IDS(4)},
                      .tree = IDS(0, 1, 2, 3, 4)};
    assert_fails(check(IDS(0, 5), given, &figures), CR_REJECTED,
                 "takes 5 of the spanner's edges, more than 4 x the 1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_true_claim_gives_its_figures),
        cmocka_unit_test(evidence_must_cover_every_group),
        cmocka_unit_test(edges_must_exist_and_be_distinct),
        cmocka_unit_test(seven_forests_are_allowed_and_no_more),
        cmocka_unit_test(an_order_holds_vertices_and_all_terminals),
        cmocka_unit_test(a_walk_leads_to_an_earlier_terminal_within_the_spanner),
        cmocka_unit_test(a_walk_is_within_the_threshold),
        cmocka_unit_test(a_tree_connects_its_group_within_the_spanner),
        cmocka_unit_test(an_order_cannot_hide_a_long_detour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
