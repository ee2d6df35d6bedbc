/* Building an instance, and routings and certificates as data. */
#include "model/builder.h"
#include "model/certificate.h"
#include "model/limits.h"
#include "model/random.h"
#include "tests/support/naive.h"
#include "tests/support/sample.h"
#include "tests/support/testing.h"

static cr_fraction over(int64_t numerator, int64_t denominator)
{
    return (cr_fraction){cr_small(numerator), cr_small(denominator)};
}

/* A path 1-2-3 with a loop, a vertex 4 apart, and packets p, q and unused. */
static cr_builder small_network(void)
{
    cr_builder builder = {0};
    cr_id id;
    assert_ok(cr_builder_numbered_vertices(&builder, 4, &test_error));
    assert_ok(cr_builder_edge(&builder, 0, 1, over(3, 2), &test_error));
    assert_ok(cr_builder_edge(&builder, 1, 1, over(0, 1), &test_error));
    assert_ok(cr_builder_edge(&builder, 2, 1, over(6, 1), &test_error));
    assert_ok(cr_builder_packet(&builder, cr_text_of("p"), over(2, 5), &id, &test_error));
    assert_ok(cr_builder_packet(&builder, cr_text_of("q"), over(1, 1), &id, &test_error));
    assert_ok(cr_builder_packet(&builder, cr_text_of("unused"), over(1, 5), &id, &test_error));
    return builder;
}

static cr_instance with_group(cr_builder builder, cr_ids terminals)
{
    cr_instance instance;
    assert_ok(cr_builder_group(&builder, cr_text_of("g"), terminals, IDS(1, 0, 1), &test_error));
    assert_ok(cr_builder_finish(&builder, &instance, &test_error));
    return instance;
}

static void the_builder_scales_numbers_and_drops_repeats(void **state)
{
    (void)state;
    cr_arena arena = {0};
    cr_instance instance = with_group(small_network(), IDS(2, 0, 2));
    assert_int_is(instance.graph.cost_scale, "2");
    assert_int_is(instance.graph.cost[2], "12");
    assert_int_is(instance.weight[1], "5");
    assert_int_is(instance.scale, "10");
    assert_int_is(cr_instance_granularity(&arena, &instance), "21");
    assert_ids_equal(cr_list(&instance.terminals, 0), IDS(2, 0));
    assert_ids_equal(cr_list(&instance.packets, 0), IDS(0, 1));
    assert_null(instance.positions);
    assert_ok(cr_instance_feasible(&instance, &test_error));
    cr_instance_free(&instance);
    cr_arena_free(&arena);
}

static void vertices_without_a_position_have_none(void **state)
{
    (void)state;
    cr_builder builder = small_network();
    assert_ok(cr_builder_position(&builder, 1, (cr_position){over(-7, 2), over(4, 1)}));
    cr_instance instance = with_group(builder, NO_IDS);
    assert_fraction_is(instance.positions[1].x, "-7/2");
    assert_fraction_is(instance.positions[1].y, "4");
    require(cr_is_zero(instance.positions[0].x.denominator));
    require(cr_is_zero(instance.positions[3].x.denominator));
    cr_instance_free(&instance);
}

static void the_builder_names_what_it_refuses(void **state)
{
    (void)state;
    cr_builder b = small_network();
    cr_id id;
    assert_fails(cr_builder_edge(&b, 0, 3, over(-1, 2), &test_error), CR_BAD_INPUT,
                 "from \"1\" to \"4\" has a negative cost");
    cr_builder_free(&b);
    b = small_network();
    assert_fails(cr_builder_packet(&b, cr_text_of("q"), over(1, 1), &id, &test_error), CR_BAD_INPUT,
                 "packet \"q\" is declared twice");
    cr_builder_free(&b);
    assert_fails(cr_builder_packet(&b, cr_text_of("r"), over(-1, 1), &id, &test_error),
                 CR_BAD_INPUT, "\"r\" has a negative weight");
    cr_builder_free(&b);
    b = small_network();
    assert_ok(cr_builder_group(&b, cr_text_of("g"), IDS(0), IDS(0), &test_error));
    assert_fails(cr_builder_group(&b, cr_text_of("g"), IDS(1), IDS(1), &test_error), CR_BAD_INPUT,
                 "group \"g\" is declared twice");
    cr_builder_free(&b);
    assert_fails(cr_builder_group(&b, cr_text_of("h"), NO_IDS, NO_IDS, &test_error), CR_BAD_INPUT,
                 "\"h\" demands no packets");
    cr_builder_free(&b);
    assert_fails(cr_builder_numbered_vertices(&b, CR_MAX_VERTICES + 1, &test_error), CR_LIMIT,
                 "vertices");
    cr_builder_free(&b);
}

static void an_empty_instance_is_feasible(void **state)
{
    (void)state;
    cr_instance instance;
    assert_ok(cr_builder_finish(&(cr_builder){0}, &instance, &test_error));
    assert_ok(cr_instance_feasible(&instance, &test_error));
    assert_int_is(instance.scale, "1");
    assert_int_equal(instance.demands.kind, CR_LAMINAR);
    cr_instance_free(&instance);
}

static void disconnected_terminals_are_named(void **state)
{
    (void)state;
    cr_instance instance = with_group(small_network(), IDS(0, 2, 3));
    assert_fails(cr_instance_feasible(&instance, &test_error), CR_INFEASIBLE,
                 "group \"g\" falls into {\"1\", \"3\"}, {\"4\"}");
    cr_instance_free(&instance);
}

static void arcs_list_each_edge_from_both_ends_in_order(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 200; seed++) {
        cr_instance instance = SAMPLE(.seed = seed);
        const cr_graph *graph = &instance.graph;
        for (cr_id v = 0; v < graph->vertex_count; v++) {
            cr_id next = graph->first[v];
            for (cr_id e = 0; e < graph->edge_count; e++) {
                if ((graph->edges[e].from == v) == (graph->edges[e].to == v))
                    continue;
                require(graph->arcs[next].edge == e);
                require(graph->arcs[next++].to == cr_other_end(graph, e, v));
            }
            require(next == graph->first[v + 1]);
        }
        cr_instance_free(&instance);
    }
}

static void a_routing_pays_once_for_each_packet_on_an_edge(void **state)
{
    (void)state;
    mpq_t expected, actual;
    mpq_inits(expected, actual, NULL);
    for (uint64_t seed = 0; seed < 3000; seed++) {
        cr_instance instance = SAMPLE(.seed = seed, .groups = 8, .packets = 8);
        cr_random random = {seed};
        cr_routing half = {0};
        cr_certificate certificate = {0};
        for (int route = 0; route < 8; route++) {
            cr_id edges[4];
            for (size_t i = 0; i < COUNT(edges); i++)
                edges[i] = cr_random_below(&random, instance.graph.edge_count);
            cr_ids some = {edges, cr_random_below(&random, COUNT(edges) + 1)};
            assert_ok(cr_routing_add(route % 2 ? &half : &certificate.routing,
                                     cr_random_below(&random, instance.group_count), some));
        }
        size_t routes = certificate.routing.groups.count + half.groups.count;
        assert_ok(cr_routing_append(&certificate.routing, &half));
        require(certificate.routing.groups.count == routes);
        assert_ok(cr_certificate_claim(&certificate, &instance));
        naive_routing_valid(&instance, &certificate.routing, expected);
        cr_fraction_to_mpq(actual, certificate.cost);
        assert_mpq_equal(actual, expected);
        cr_routing_free(&half);
        cr_certificate_free(&certificate);
        cr_instance_free(&instance);
    }
    mpq_clears(expected, actual, NULL);
}

static void a_dual_sums_its_blocks_and_drops_empty_ones(void **state)
{
    (void)state;
    cr_instance instance = with_group(small_network(), IDS(0, 2));
    cr_certificate certificate = {0};
    cr_dual other = {0};
    for (int64_t moats = 0; moats < 3; moats++) {
        cr_block block;
        assert_ok(cr_block_init(&block, &instance, IDS(0), CR_NONE, cr_small(moats + 2)));
        assert_ids_equal(CR_IDS(block.packets), IDS(0, 1));
        for (int64_t i = 0; i < moats; i++)
            assert_ok(cr_block_add_moat(&block, cr_small(CR_SMALL_MAX), CR_NONE, NO_IDS));
        assert_ok(cr_dual_take(moats == 1 ? &certificate.dual : &other, &block));
    }
    assert_ok(cr_dual_merge(&certificate.dual, &other));
    assert_int_equal(certificate.dual.blocks.count, 2);
    assert_int_equal(other.blocks.count, 0);
    assert_ok(cr_certificate_claim(&certificate, &instance));
    assert_fraction_is(certificate.bound, "7686143364045646505/2");
    cr_certificate_free(&certificate);
    cr_instance_free(&instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_builder_scales_numbers_and_drops_repeats),
        cmocka_unit_test(vertices_without_a_position_have_none),
        cmocka_unit_test(the_builder_names_what_it_refuses),
        cmocka_unit_test(an_empty_instance_is_feasible),
        cmocka_unit_test(disconnected_terminals_are_named),
        cmocka_unit_test(arcs_list_each_edge_from_both_ends_in_order),
        cmocka_unit_test(a_routing_pays_once_for_each_packet_on_an_edge),
        cmocka_unit_test(a_dual_sums_its_blocks_and_drops_empty_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
