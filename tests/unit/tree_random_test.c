/* Version 2 against the naive checker and the brute-force optimum, on random and climbed trees. */
#include "tests/support/naive.h"
#include "tests/support/trees.h"

/* About a third of what an edge costs for these packets, so that small heights matter. */
static cr_fraction choose_unit(tree_trial *t, uint64_t packets)
{
    cr_arena *arena = &t->certificate.arena;
    mpq_set_ui(t->proved, 0, 1);
    for (cr_id i = 0; i < t->instance.graph.edge_count && mpq_sgn(t->proved) == 0; i++)
        naive_price(&t->instance, trial_below(t, t->instance.graph.edge_count), packets, t->proved);
    cr_fraction unit = cr_fraction_from_mpq(arena, t->proved);
    return (cr_fraction){cr_is_zero(unit.numerator) ? CR_ONE : unit.numerator,
                         cr_mul(arena, unit.denominator, cr_small(1 + trial_below(t, 6)))};
}

static cr_potential choose_potential(tree_trial *t, const naive_case *known,
                                     const cr_forest_block *block)
{
    cr_id ranks = (cr_id)block->leaders.count, owner = trial_below(t, ranks);
    uint64_t tied = naive_tied(known, mask(CR_IDS(block->packets)), block->leaders.at[owner]);
    cr_id root =
        trial_below(t, 3) ? trial_below(t, trial_below(t, 8) ? owner + 1 : ranks) : CR_NONE;
    uint64_t others = tied & ~bit(block->leaders.at[owner]);
    return (cr_potential){root, owner, trial_vertex(t, others ? others : tied), 0};
}

/* One block in eight counts in steps of about 2^60, so its sums pass a machine word. */
static void add_random_forest(tree_trial *t, const naive_case *known, uint64_t packets,
                              cr_dual *dual)
{
    cr_arena *arena = &t->certificate.arena;
    cr_int step = cr_small(trial_below(t, 8) ? 1 : ((int64_t)1 << 60) + trial_below(t, 2));
    cr_fraction unit = choose_unit(t, packets);
    unit.denominator = cr_mul(arena, unit.denominator, step);
    cr_forest_block block = trial_forest(packets, unit);
    trial_leaders(t, known, 5, &block);
    for (size_t r = 0; r < block.leaders.count; r++)
        block.prices.at[r] = cr_mul(&block.arena, step, cr_small((int)trial_below(t, 7) - 1));
    for (cr_id left = trial_below(t, 3 * block.leaders.count); left > 0; left--) {
        cr_potential potential = choose_potential(t, known, &block);
        for (cr_id v = t->instance.graph.vertex_count; v-- > 0;) {
            int height = (int)trial_below(t, 5) - (v == potential.target ? 0 : 2);
            if (v == potential.target || trial_below(t, 3) == 0)
                assert_ok(
                    cr_forest_block_add_height(&block, v, cr_mul(arena, step, cr_small(height))));
        }
        assert_ok(cr_forest_block_add_potential(&block, potential));
    }
    assert_ok(cr_dual_take_forest(dual, &block));
}

/* A chain of two moats, with values where they are legal. */
static void add_random_moats(tree_trial *t, uint64_t packets, cr_dual *dual)
{
    cr_fraction unit = choose_unit(t, packets);
    cr_id root = trial_below(t, 2) ? trial_vertex(t, naive_sinks(&t->instance, packets)) : CR_NONE;
    cr_block block = trial_moats(packets, root, unit.denominator);
    uint64_t held = 0;
    for (cr_id moat = 0; moat < 2; moat++) {
        cr_id room[64];
        uint64_t own = bit(trial_vertex(t, 0));
        own = (own | bit(trial_vertex(t, 0))) & ~held;
        held |= own;
        cr_int times =
            cr_small(naive_moat_legal(&t->instance, &block, held) ? trial_below(t, 6) : 0);
        assert_ok(cr_block_add_moat(&block, cr_mul(&block.arena, times, unit.numerator),
                                    moat ? CR_NONE : 1, members(own, room)));
    }
    assert_ok(cr_dual_take(dual, &block));
}

static void fill_randomly(tree_trial *t, const naive_case *known, cr_dual *dual)
{
    for (cr_id left = trial_below(t, 5); left > 0; left--) {
        uint64_t packets = t->sets[trial_below(t, t->set_count)];
        if (trial_below(t, 3))
            add_random_forest(t, known, packets, dual);
        else
            add_random_moats(t, packets, dual);
    }
}

static void random_trees_get_the_naive_verdict(void **state)
{
    (void)state;
    size_t prunes = 0, positive = 0;
    for (uint64_t seed = 0; seed < trial_count(3000); seed++) {
        tree_trial t;
        trial_open(&t, (sample_options){.seed = seed, .vertices = 6, .extra_edges = 4});
        if (seed % 2) { /* from -1/2 to 1 times the target, so that later leaves are reached too */
            mpq_set_si(t.proved, (long)trial_below(&t, 13) - 4, 8);
            mpq_canonicalize(t.proved);
            mpq_mul(t.target, t.target, t.proved);
        }
        trial_grow(&t, seed % 4 + 1, fill_randomly);
        require(trial_check(&t, &t.certificate.tree));
        prunes += t.partial_prunes;
        positive += mpq_sgn(t.proved) > 0;
        trial_close(&t);
    }
    require(prunes > 300 && positive > 50);
}

/* Lifts some vertices in one potential, and its owner's price. The opposite `by` takes it back. */
static void lift(cr_forest_block *block, cr_id index, uint64_t vertices, int by, int price_by)
{
    cr_ids listed = cr_list(&block->vertices, index);
    cr_int *heights = block->heights.at + (listed.at - block->vertices.items.at);
    cr_int *price = &block->prices.at[block->potentials.at[index].owner];
    for (size_t i = 0; i < listed.count; i++)
        if (vertices & bit(listed.at[i]))
            heights[i] = cr_add(&block->arena, heights[i], cr_small(by));
    *price = cr_add(&block->arena, *price, cr_small(price_by));
}

static void add_flat_forest(tree_trial *t, const naive_case *known, uint64_t packets, cr_dual *dual)
{
    cr_forest_block block = trial_forest(packets, choose_unit(t, packets));
    trial_leaders(t, known, 3, &block);
    for (size_t left = 2 * block.leaders.count; left > 0; left--) {
        for (cr_id v = 0; v < t->instance.graph.vertex_count; v++)
            assert_ok(cr_forest_block_add_height(&block, v, CR_ZERO));
        assert_ok(cr_forest_block_add_potential(&block, choose_potential(t, known, &block)));
    }
    assert_ok(cr_dual_take_forest(dual, &block));
}

/* Keeps each random move that does not lower the step's value. */
static void fill_by_climbing(tree_trial *t, const naive_case *known, cr_dual *dual)
{
    naive_case same = *known;
    mpq_t best, value;
    mpq_inits(best, value, NULL);
    for (size_t i = 0; i < t->set_count; i++)
        add_flat_forest(t, known, t->sets[i], dual);
    require(naive_step(&same, dual, NULL, best));
    for (int move = 0; move < 40; move++) {
        cr_forest_block *block = &dual->forests.at[trial_below(t, dual->forests.count)];
        if (block->potentials.count == 0)
            continue;
        cr_id index = trial_below(t, block->potentials.count);
        cr_potential potential = block->potentials.at[index];
        uint64_t vertices = trial_below(t, 64) | bit(potential.target);
        vertices &= ~bit(block->leaders.at[potential.root == CR_NONE ? 0 : potential.root]);
        int by = 1 + (int)trial_below(t, 3), price_by = trial_below(t, 4) ? by : 0;
        bool sink_others = trial_below(t, 3) == 0;
        vertices = sink_others ? ~vertices : vertices;
        by = sink_others ? -by : by;
        lift(block, index, vertices, by, price_by);
        require(naive_step(&same, dual, NULL, value));
        if (mpq_cmp(value, best) >= 0)
            mpq_set(best, value);
        else
            lift(block, index, vertices, -by, -price_by);
    }
    mpq_clears(best, value, NULL);
}

static void climbed_trees_stay_below_the_optimum(void **state)
{
    (void)state;
    size_t tight = 0;
    for (uint64_t seed = 0; seed < trial_count(1000); seed++) {
        tree_trial t;
        trial_open(&t,
                   (sample_options){.seed = seed, .vertices = 5, .extra_edges = 2, .packets = 3});
        trial_grow(&t, (unsigned)(seed % 3), fill_by_climbing);
        require(trial_check(&t, &t.certificate.tree));
        tight += mpq_sgn(t.proved) > 0 && mpq_equal(t.proved, t.optimum);
        trial_close(&t);
    }
    require(tight > 80);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_trees_get_the_naive_verdict),
        cmocka_unit_test(climbed_trees_stay_below_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
