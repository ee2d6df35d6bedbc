/* The bound by directed dual ascent, and the blend of two duals. */
#include "bound/directed_bound.h"
#include "bound/nested_cuts.h"
#include "tests/support/brute.h"
#include "tests/support/cases.h"
#include "tests/support/sample.h"
#include "tests/support/workbench.h"

static cr_dual ascend(workbench *bench, unsigned tries, mpq_ptr bound)
{
    cr_dual dual = {0};
    cr_ascent_options options = {&cr_tuning.bound,
                                 &bench->best.incumbent.routing,
                                 bench->best.incumbent.cost,
                                 bench->searcher.random,
                                 .tries = tries,
                                 .varied = tries > 1};
    assert_ok(cr_directed_bound(&bench->rounded, &options, &bench->searcher.meter, &dual));
    assert_dual_valid(&bench->instance, &dual, bound);
    return dual;
}

static void find_bound(workbench *bench, unsigned tries, mpq_ptr bound)
{
    cr_dual dual = ascend(bench, tries, bound);
    cr_dual_free(&dual);
}

static void the_bound_is_below_the_optimum_and_often_above_the_moats(void **state)
{
    (void)state;
    int raised = 0;
    mpq_t moats, bound, optimum;
    mpq_inits(moats, bound, optimum, NULL);
    for (uint64_t seed = 0; seed < 1500; seed++) {
        workbench bench;
        workbench_open(&bench, SAMPLE(.seed = seed, .vertices = 6, .extra_edges = 4), seed);
        find_bound(&bench, 1 + (unsigned)seed % 3, bound);
        brute_optimum(&bench.instance, optimum);
        assert_mpq_at_most(bound, optimum);
        cr_dual_value(&bench.best.dual, moats);
        raised += mpq_cmp(bound, moats) > 0;
        workbench_close(&bench);
    }
    require(raised > 200);
    mpq_clears(moats, bound, optimum, NULL);
}

static void the_dual_is_feasible_wherever_the_work_runs_out(void **state)
{
    (void)state;
    int cut_short = 0;
    mpq_t bound;
    mpq_init(bound);
    for (uint64_t seed = 0; seed < 900; seed++) {
        workbench bench;
        cr_meter *meter = &bench.searcher.meter;
        workbench_open(&bench,
                       SAMPLE(.seed = seed, .vertices = 60, .extra_edges = 120,
                              .groups = seed % 4 ? 6 : 30, .packets = 8),
                       seed);
        if (seed % 3)
            meter->limit = cr_searcher_draw(&bench.searcher, 10000);
        find_bound(&bench, 2, bound);
        cut_short += cr_meter_out(meter) && mpq_sgn(bound) > 0;
        workbench_close(&bench);
    }
    require(cut_short > 100);
    mpq_clear(bound);
}

/* Each leaf hangs from each hub, at a cost of its own. Every other leaf is a terminal. */
static cr_instance hubs_and_leaves(unsigned hubs, unsigned leaves, uint64_t seed)
{
    cr_arena arena = {0};
    cr_random random = {seed};
    char *text = cr_alloc(&arena, (size_t)(hubs + 1) * leaves, 32), *end = text;
    require(text);
    for (unsigned leaf = 0; leaf < leaves; leaf++)
        for (unsigned hub = 0; hub < hubs; hub++)
            end += sprintf(end, "edge h%u %u %u\n", hub, leaf, 100 + cr_random_below(&random, 900));
    end += sprintf(end, "group g");
    for (unsigned leaf = 0; leaf < leaves; leaf += 2)
        end += sprintf(end, " %u", leaf);
    sprintf(end, " : p\n");
    cr_instance instance = instance_from_text(text);
    cr_arena_free(&arena);
    return instance;
}

static void a_star_is_proved_optimal_in_linear_work(void **state)
{
    (void)state;
    const unsigned leaves = 4000;
    mpq_t bound, cost;
    mpq_inits(bound, cost, NULL);
    workbench bench;
    workbench_open(&bench, hubs_and_leaves(1, leaves, 1), 1);
    find_bound(&bench, 1, bound);
    assert_routing_valid(&bench.instance, &bench.best.incumbent.routing, cost);
    assert_mpq_equal(bound, cost);
    require(bench.searcher.meter.work < UINT64_C(200) * leaves);
    workbench_close(&bench);
    mpq_clears(bound, cost, NULL);
}

static void cuts_that_overlap_in_hubs_are_feasible(void **state)
{
    (void)state;
    mpq_t moats, bound;
    mpq_inits(moats, bound, NULL);
    for (uint64_t seed = 0; seed < 12; seed++) {
        workbench bench;
        workbench_open(&bench, hubs_and_leaves(2 + (unsigned)seed % 4, 600, seed), seed);
        find_bound(&bench, 2, bound);
        cr_dual_value(&bench.best.dual, moats);
        assert_mpq_at_most(moats, bound);
        workbench_close(&bench);
    }
    mpq_clears(moats, bound, NULL);
}

/* Each chain is a terminal and then the hub, each worth 1, so no two of them can share a block. */
static void any_number_of_chains_may_hold_one_vertex(void **state)
{
    (void)state;
    enum { CHAINS = 70 };
    cr_instance instance = hubs_and_leaves(1, 2 * CHAINS + 2, 1);
    cr_ids terminals = cr_list(&instance.terminals, 0);
    cr_member members[CHAINS][2];
    cr_chain chains[CHAINS];
    uint64_t taken[2 * CHAINS + 3] = {0};
    for (size_t i = 0; i < CHAINS; i++) {
        members[i][0] = (cr_member){.vertex = terminals.at[i + 1]};
        members[i][1] = (cr_member){.joined = 1, .vertex = instance.graph.edges[0].from};
        chains[i] = (cr_chain){{members[i], 2, 2}, 2};
    }
    cr_dual dual = {0};
    cr_block_heading heading = {&instance, IDS(0), terminals.at[0], CR_ONE};
    assert_ok(cr_chains_pack(chains, CHAINS, heading, taken, &dual));
    mpq_t bound;
    mpq_init(bound);
    assert_dual_valid(&instance, &dual, bound);
    assert_mpq_is(bound, "140");
    require(dual.blocks.count == CHAINS);
    for (size_t vertex = 0; vertex < COUNT(taken); vertex++)
        require(taken[vertex] == 0);
    mpq_clear(bound);
    cr_dual_free(&dual);
    cr_instance_free(&instance);
}

static void a_blend_is_feasible_and_worth_at_least_either_dual(void **state)
{
    (void)state;
    int above_both = 0;
    mpq_t held, offered, blended;
    mpq_inits(held, offered, blended, NULL);
    for (uint64_t seed = 0; seed < 600; seed++) {
        workbench bench;
        workbench_open(&bench, SAMPLE(.seed = seed, .vertices = 30, .groups = 8, .packets = 8),
                       seed);
        bench.searcher.meter.limit = cr_searcher_draw(&bench.searcher, 5000);
        cr_dual dual = ascend(&bench, 1, offered);
        cr_dual_value(&bench.best.dual, held);
        assert_ok(cr_best_blend_dual(&bench.best, &dual, "the offer"));
        assert_dual_valid(&bench.instance, &bench.best.dual, blended);
        assert_mpq_at_most(held, blended);
        assert_mpq_at_most(offered, blended);
        above_both += !mpq_equal(held, blended) && !mpq_equal(offered, blended);
        require(!mpq_equal(held, blended) || strcmp(bench.best.bound_source, "the offer") != 0);
        cr_fraction_to_mpq(held, bench.best.bound);
        assert_mpq_equal(held, blended);
        workbench_close(&bench);
    }
    require(above_both > 10);
    mpq_clears(held, offered, blended, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bound_is_below_the_optimum_and_often_above_the_moats),
        cmocka_unit_test(the_dual_is_feasible_wherever_the_work_runs_out),
        cmocka_unit_test(a_star_is_proved_optimal_in_linear_work),
        cmocka_unit_test(cuts_that_overlap_in_hubs_are_feasible),
        cmocka_unit_test(any_number_of_chains_may_hold_one_vertex),
        cmocka_unit_test(a_blend_is_feasible_and_worth_at_least_either_dual),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
