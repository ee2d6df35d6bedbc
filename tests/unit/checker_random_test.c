/*
 * The checker against the naive one, on random certificates. A dual is scaled until it is exactly
 * tight, so that the least error in any load near the limit changes the verdict.
 */
#include "model/random.h"
#include "tests/support/brute.h"
#include "tests/support/naive.h"
#include "tests/support/sample.h"
#include "tests/support/verified.h"

enum { MAX_VERTICES = 64, MAX_MOATS = 24 };

typedef struct {
    cr_instance instance;
    cr_random random;
    cr_dual dual;
    cr_id moats;        /* the most in a block */
    bool whole_demands; /* no packet set is only a part of a demand */
    cr_id hubs;         /* if any, blocks list few other vertices, and a packet set has several */
    cr_control control;
} trial;

static cr_id below(trial *t, size_t bound)
{
    return cr_random_below(&t->random, (uint32_t)bound);
}

static cr_id any_of(trial *t, cr_ids ids)
{
    return ids.at[below(t, ids.count)];
}

static cr_id any_vertex(trial *t)
{
    return below(t, t->instance.graph.vertex_count);
}

static cr_status choose_packets(trial *t, cr_block *block)
{
    cr_id group = below(t, t->instance.group_count);
    cr_ids wanted = cr_list(&t->instance.packets, group);
    bool whole = t->whole_demands || below(t, 4) == 0;
    CR_PUSH(&block->arena, block->packets, any_of(t, wanted));
    for (size_t i = 0; i < wanted.count; i++)
        if (whole || below(t, 3) == 0)
            CR_PUSH(&block->arena, block->packets, wanted.at[i]);
    block->packets.count = cr_ids_sort_unique(block->packets.at, block->packets.count);
    cr_ids terminals = cr_list(&t->instance.terminals, group);
    if (below(t, 3) == 0)
        block->root = below(t, 2) ? terminals.at[0] : any_of(t, terminals);
    return CR_OK;
}

static cr_status repeat_packets(const cr_dual *dual, cr_block *block)
{
    const cr_block *last = &dual->blocks.at[dual->blocks.count - 1];
    for (size_t i = 0; i < last->packets.count; i++)
        CR_PUSH(&block->arena, block->packets, last->packets.at[i]);
    block->root = last->root;
    return CR_OK;
}

/* Any nested family, with empty moats and unlisted vertices. Every value starts at 0. */
static void choose_moats(trial *t, cr_block *block)
{
    cr_id count = 1 + below(t, t->moats);
    cr_id spread = count + 1 + (below(t, 4) ? 0 : 16 * count);
    cr_id home[MAX_VERTICES] = {0};
    for (cr_id v = 0; v < t->instance.graph.vertex_count; v++)
        home[v] = below(t, !t->hubs ? spread : v < t->hubs ? count + 1 : spread + 4 * count);
    for (cr_id moat = 0; moat < count; moat++) {
        cr_id vertices[MAX_VERTICES];
        cr_ids own = {vertices, 0};
        for (cr_id v = 0; v < t->instance.graph.vertex_count; v++)
            if (home[v] == moat)
                vertices[own.count++] = v;
        cr_id parent = moat + 1 + below(t, below(t, 2) ? 2 : count);
        assert_ok(cr_block_add_moat(block, CR_ZERO, parent < count ? parent : CR_NONE, own));
    }
}

/* Gives a value to most moats that are legal and cross nothing that is free. */
static void choose_values(trial *t, cr_block *block)
{
    cr_dual alone = {.blocks = {block, 1, 1}};
    mpq_t congestion;
    mpq_init(congestion);
    for (cr_id moat = 0; moat < block->values.count; moat++)
        if (naive_moat_legal(&t->instance, block, naive_moat(block, moat)))
            block->values.at[moat] = cr_small(below(t, 6));
    for (cr_id moat = 0; !naive_congestion(&t->instance, &alone, congestion); moat++)
        block->values.at[moat] = CR_ZERO;
    mpq_clear(congestion);
}

static void multiply(cr_dual *dual, mpq_srcptr factor)
{
    for (size_t b = 0; b < dual->blocks.count; b++) {
        cr_block *block = &dual->blocks.at[b];
        cr_fraction by = cr_fraction_from_mpq(&block->arena, factor);
        block->scale = cr_mul(&block->arena, block->scale, by.denominator);
        for (size_t moat = 0; moat < block->values.count; moat++)
            block->values.at[moat] = cr_mul(&block->arena, block->values.at[moat], by.numerator);
    }
}

/* Draws a feasible dual, and returns whether it is tight, as all but a dual of 0 are. */
static bool choose_dual(trial *t, cr_id blocks)
{
    for (cr_id i = 0; i < blocks; i++) {
        cr_block block = {.root = CR_NONE, .scale = cr_small(1 + below(t, 3))};
        assert_ok(t->hubs && t->dual.blocks.count > 0 && below(t, 2)
                      ? repeat_packets(&t->dual, &block)
                      : choose_packets(t, &block));
        choose_moats(t, &block);
        choose_values(t, &block);
        assert_ok(cr_dual_take(&t->dual, &block));
    }
    mpq_t congestion;
    mpq_init(congestion);
    require(naive_congestion(&t->instance, &t->dual, congestion));
    bool tight = mpq_sgn(congestion) > 0;
    if (tight) {
        mpq_inv(congestion, congestion);
        multiply(&t->dual, congestion);
    }
    mpq_clear(congestion);
    return tight;
}

static trial start_trial(sample_options options, cr_id moats)
{
    trial t = {.instance = sample_instance(options), .random = {~options.seed}, .moats = moats};
    t.hubs = options.hubs;
    t.whole_demands = below(&t, 2);
    t.control.threads = options.seed % 64 == 0 ? 2 : 1;
    return t;
}

static void end_trial(trial *t)
{
    cr_dual_free(&t->dual);
    cr_instance_free(&t->instance);
}

/*
 * Checks the dual twice. Loops change no verdict, and with enough of them every block is so small a
 * part of the graph that its edges are found from its vertices.
 */
static cr_status check_both_ways(trial *t, mpq_ptr bound)
{
    cr_arena arena = {0};
    cr_instance padded = t->instance;
    cr_error error = {""};
    sample_add_loops(&arena, &padded.graph);
    cr_status status = cr_check_dual(&padded, &t->dual, &t->control, bound, &error);
    cr_arena_free(&arena);
    assert_fails(cr_check_dual(&t->instance, &t->dual, &t->control, bound, &test_error), status,
                 error.message);
    return status;
}

/* Both checkers give one verdict, which is returned, and one bound. */
static bool agreed_verdict(trial *t, mpq_ptr bound)
{
    mpq_t expected;
    mpq_init(expected);
    bool valid = naive_dual_valid(&t->instance, &t->dual, expected);
    cr_status status = check_both_ways(t, bound);
    if (status != (valid ? CR_OK : CR_REJECTED))
        test_fail("the dual is %s, but the status is %d: %s", valid ? "valid" : "false",
                  (int)status, status ? test_error.message : "accepted");
    if (valid)
        assert_mpq_equal(bound, expected);
    mpq_clear(expected);
    return valid;
}

/* A tight dual passes, and fails once it is raised by one part in 10^30, or in short numbers. */
static unsigned try_the_limit(sample_options options, cr_id moats, cr_id blocks)
{
    trial t = start_trial(options, moats);
    mpq_t bound, nudge;
    mpq_inits(bound, nudge, NULL);
    bool tight = choose_dual(&t, 1 + below(&t, blocks));
    assert_ok(check_both_ways(&t, bound));
    mpq_set_str(nudge,
                below(&t, 2) ? "1000001/1000000"
                             : "1000000000000000000000000000001/1000000000000000000000000000000",
                10);
    multiply(&t.dual, nudge);
    if (tight)
        assert_fails(check_both_ways(&t, bound), CR_REJECTED, "overloaded");
    mpq_clears(bound, nudge, NULL);
    end_trial(&t);
    return tight;
}

static void small_duals_pass_up_to_the_limit_and_no_further(void **state)
{
    (void)state;
    unsigned tight = 0;
    for (uint64_t seed = 0; seed < 2000; seed++)
        tight += try_the_limit((sample_options){.seed = seed}, 6, 8);
    require(tight > 1500);
}

static void deep_families_pass_up_to_the_limit_and_no_further(void **state)
{
    (void)state;
    unsigned tight = 0;
    for (uint64_t seed = 0; seed < 150; seed++)
        tight += try_the_limit((sample_options){.seed = seed, .vertices = 48, .packets = 3},
                               MAX_MOATS, 3);
    require(tight > 100);
}

/* Many packet sets on few edges, where the split has to take back what it gave. */
static void crowded_edges_pass_up_to_the_limit_and_no_further(void **state)
{
    (void)state;
    unsigned tight = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        sample_options options = {.seed = seed, .vertices = 3, .groups = 12, .packets = 7};
        options.demands = seed % 3 ? SAMPLE_GENERAL : SAMPLE_LAMINAR;
        options.costs = seed % 2 ? SAMPLE_UNIT : SAMPLE_FRACTION;
        options.extra_edges = 1;
        tight += try_the_limit(options, 2, 40);
    }
    require(tight > 500);
}

/* Spokes are tested in order of cost, and crossing sets share one flow along them. */
static void hubs_pass_up_to_the_limit_and_no_further(void **state)
{
    (void)state;
    unsigned tight = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        sample_options options = {.seed = seed, .vertices = 20, .extra_edges = 1, .groups = 16};
        options.demands = seed % 3 ? SAMPLE_LAMINAR : SAMPLE_GENERAL;
        options.costs = seed % 5 == 0   ? SAMPLE_UNIT
                        : seed % 5 == 1 ? SAMPLE_WORD_SIZE
                                        : SAMPLE_INTEGER;
        options.hubs = 1 + (cr_id)(seed % 2);
        tight += try_the_limit(options, 3, 40);
    }
    require(tight > 400);
}

static cr_status damage(trial *t)
{
    cr_block *block = &t->dual.blocks.at[below(t, t->dual.blocks.count)];
    cr_id moat = below(t, block->values.count);
    cr_int *value = &block->values.at[moat];
    switch (below(t, 7)) {
    case 0:
        *value = cr_add(&block->arena, *value, CR_ONE);
        break;
    case 1:
        *value = cr_sub(&block->arena, *value, CR_ONE);
        break;
    case 2:
        block->parents.at[moat] = below(t, block->values.count + 2) - 1;
        break;
    case 3:
        if (block->vertices.items.count > 0) {
            cr_id *vertex = &block->vertices.items.at[below(t, block->vertices.items.count)];
            *vertex = any_vertex(t);
        }
        break;
    case 4:
        block->root = below(t, 3) ? any_vertex(t) : CR_NONE;
        break;
    case 5:
        block->packets.count -= block->packets.count > 0;
        break;
    default:
        CR_PUSH(&block->arena, block->packets, below(t, t->instance.packet_count));
        block->packets.count = cr_ids_sort_unique(block->packets.at, block->packets.count);
    }
    return CR_OK;
}

static void damaged_duals_get_the_same_verdict_and_never_pass_the_optimum(void **state)
{
    (void)state;
    unsigned verdicts[2] = {0};
    mpq_t bound, optimum;
    mpq_inits(bound, optimum, NULL);
    for (uint64_t seed = 0; seed < 2500; seed++) {
        trial t = start_trial((sample_options){.seed = seed, .vertices = 6, .packets = 4}, 5);
        choose_dual(&t, 1 + below(&t, 5));
        brute_optimum(&t.instance, optimum);
        for (int step = 0; step < 6; step++) {
            bool valid = agreed_verdict(&t, bound);
            verdicts[valid] += step > 0;
            if (!valid)
                break;
            assert_mpq_at_most(bound, optimum);
            assert_ok(damage(&t));
        }
        end_trial(&t);
    }
    require(verdicts[false] > 1500 && verdicts[true] > 1500);
    mpq_clears(bound, optimum, NULL);
}

static void the_fault_named_does_not_depend_on_the_thread_count(void **state)
{
    (void)state;
    unsigned rejected = 0;
    mpq_t bound;
    mpq_init(bound);
    for (uint64_t seed = 0; seed < 20; seed++) {
        trial t = start_trial((sample_options){.seed = seed, .groups = 12, .packets = 6}, 4);
        cr_error alone = {""};
        choose_dual(&t, 30);
        for (int i = 0; i < 4; i++)
            assert_ok(damage(&t));
        cr_status status = cr_check_dual(&t.instance, &t.dual, &(cr_control){0}, bound, &alone);
        t.control.threads = 5;
        assert_fails(cr_check_dual(&t.instance, &t.dual, &t.control, bound, &test_error), status,
                     alone.message);
        rejected += status == CR_REJECTED;
        end_trial(&t);
    }
    require(rejected > 10);
    mpq_clear(bound);
}

/* Routes of random edges, with repeats, often enough to serve a group but not always. */
static cr_routing choose_routing(trial *t)
{
    cr_routing routing = {0};
    for (cr_id routes = below(t, 3 * (size_t)t->instance.group_count); routes > 0; routes--) {
        cr_id edges[12];
        for (size_t i = 0; i < COUNT(edges); i++)
            edges[i] = below(t, t->instance.graph.edge_count);
        cr_ids some = {edges, below(t, COUNT(edges) + 1)};
        assert_ok(cr_routing_add(&routing, below(t, t->instance.group_count), some));
    }
    return routing;
}

static void routings_get_the_same_verdict_and_never_beat_the_optimum(void **state)
{
    (void)state;
    unsigned verdicts[2] = {0};
    mpq_t cost, expected, optimum;
    mpq_inits(cost, expected, optimum, NULL);
    for (uint64_t seed = 0; seed < 2000; seed++) {
        trial t = start_trial((sample_options){.seed = seed, .vertices = 5, .groups = 7}, 0);
        brute_optimum(&t.instance, optimum);
        for (int round = 0; round < 5; round++) {
            cr_routing routing = choose_routing(&t);
            bool valid = naive_routing_valid(&t.instance, &routing, expected);
            verdicts[valid]++;
            if (valid) {
                assert_routing_valid(&t.instance, &routing, cost);
                assert_mpq_equal(cost, expected);
                assert_mpq_at_most(optimum, cost);
                require(cr_proves_optimal(&t.instance, cost, optimum) == mpq_equal(cost, optimum));
            } else {
                assert_fails(cr_check_routing(&t.instance, &routing, cost, &test_error),
                             CR_REJECTED, "is not served");
            }
            cr_routing_free(&routing);
        }
        end_trial(&t);
    }
    require(verdicts[false] > 2000 && verdicts[true] > 2000);
    mpq_clears(cost, expected, optimum, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_duals_pass_up_to_the_limit_and_no_further),
        cmocka_unit_test(deep_families_pass_up_to_the_limit_and_no_further),
        cmocka_unit_test(crowded_edges_pass_up_to_the_limit_and_no_further),
        cmocka_unit_test(hubs_pass_up_to_the_limit_and_no_further),
        cmocka_unit_test(damaged_duals_get_the_same_verdict_and_never_pass_the_optimum),
        cmocka_unit_test(the_fault_named_does_not_depend_on_the_thread_count),
        cmocka_unit_test(routings_get_the_same_verdict_and_never_beat_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
