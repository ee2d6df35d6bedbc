/* What the checker concludes from a cost and a bound, and faults that only a solver could hand it.
 */
#include "formats/certificate_file.h"
#include "model/limits.h"
#include "tests/support/cases.h"
#include "tests/support/verified.h"

typedef struct {
    cr_instance instance;
    cr_certificate certificate;
    cr_block *block;
    mpq_t cost, bound;
} fixture;

/* A true certificate, for a test to damage. */
static void load(fixture *f)
{
    f->instance = instance_from_text("edge a b 4\nedge b c 4\ngroup g a c : p q\n");
    f->certificate = certificate_from_text(&f->instance, "covroute-certificate 1\n"
                                                         "cost 16\nbound 1\nroute g 1 2\n"
                                                         "family p q\nmoat 1 1 - a b\nend\n");
    f->block = &f->certificate.dual.blocks.at[0];
    mpq_inits(f->cost, f->bound, NULL);
    assert_certificate_valid(&f->instance, &f->certificate, f->cost, f->bound);
}

static void unload(fixture *f)
{
    mpq_clears(f->cost, f->bound, NULL);
    cr_certificate_free(&f->certificate);
    cr_instance_free(&f->instance);
}

static cr_status check(fixture *f)
{
    return cr_check_certificate(&f->instance, &f->certificate, &(cr_control){0}, f->cost, f->bound,
                                &test_error);
}

/* Sets one field, expects the rejection, and puts the field back. */
static void assert_id_rejected(fixture *f, cr_id *field, cr_id wrong, const char *words)
{
    cr_id right = *field;
    *field = wrong;
    assert_fails(check(f), CR_REJECTED, words);
    *field = right;
}

static void assert_number_rejected(fixture *f, cr_int *field, int64_t wrong, const char *words)
{
    cr_int right = *field;
    *field = cr_small(wrong);
    assert_fails(check(f), CR_REJECTED, words);
    *field = right;
}

static void ids_out_of_range_are_rejected(void **state)
{
    (void)state;
    fixture f;
    load(&f);
    cr_routing *routing = &f.certificate.routing;
    assert_id_rejected(&f, &routing->groups.at[0], 1, "route 1 is for no group");
    assert_id_rejected(&f, &routing->edges.items.at[0], 2, "edge 3, but the network has 2");
    assert_id_rejected(&f, &routing->edges.items.at[1], CR_NONE, "edge 4294967296");
    assert_id_rejected(&f, &f.block->vertices.items.at[1], 3, "not in the network");
    assert_id_rejected(&f, &f.block->parents.at[0], 0, "has parent 1");
    assert_id_rejected(&f, &f.block->parents.at[0], 1, "has parent 2");
    assert_id_rejected(&f, &f.block->root, 3, "block 1 is malformed");
    assert_id_rejected(&f, &f.block->packets.at[1], 2, "block 1 is malformed");
    f.block->packets.count = 1;
    assert_id_rejected(&f, &f.block->packets.at[0], 2, "block 1 is malformed");
    unload(&f);
}

static void a_packet_set_is_a_set_and_not_empty(void **state)
{
    (void)state;
    fixture f;
    load(&f);
    assert_id_rejected(&f, &f.block->packets.at[1], 0, "block 1 is malformed");
    f.block->packets.count = 0;
    assert_fails(check(&f), CR_REJECTED, "moat 1 of the family block for {} on line 5 is for no");
    f.block->line = 0;
    assert_fails(check(&f), CR_REJECTED, "block for {} is for no packets");
    unload(&f);
}

static void lists_that_differ_in_length_are_rejected(void **state)
{
    (void)state;
    fixture f;
    load(&f);
    size_t *const counts[] = {&f.block->values.count, &f.block->parents.count,
                              &f.block->vertices.ends.count, &f.block->vertices.items.count};
    for (size_t i = 0; i < COUNT(counts); i++) {
        for (int step = -1; step <= 1; step += 2) {
            *counts[i] += (size_t)step;
            assert_fails(check(&f), CR_REJECTED, "block 1 is malformed");
            *counts[i] -= (size_t)step;
        }
    }
    for (size_t i = 0; i < COUNT(counts); i++)
        *counts[i] = 0;
    assert_dual_valid(&f.instance, &f.certificate.dual, f.bound);
    assert_mpq_is(f.bound, "0");
    f.certificate.routing.edges.ends.count = 0;
    assert_fails(check(&f), CR_REJECTED, "differ in number");
    unload(&f);
}

static void denominators_are_positive(void **state)
{
    (void)state;
    fixture f;
    load(&f);
    for (int64_t wrong = -1; wrong <= 0; wrong++) {
        assert_number_rejected(&f, &f.block->scale, wrong, "block 1 is malformed");
        assert_number_rejected(&f, &f.certificate.cost.denominator, wrong, "cost is not a number");
        assert_number_rejected(&f, &f.certificate.bound.denominator, wrong, "bound is not a");
    }
    unload(&f);
}

static cr_int power_of_two(cr_arena *arena, mp_bitcnt_t exponent)
{
    mpz_t power;
    mpz_init(power);
    mpz_setbit(power, exponent);
    cr_int result = cr_from_mpz(arena, power);
    mpz_clear(power);
    return result;
}

static void numbers_that_would_exhaust_memory_reach_a_limit(void **state)
{
    (void)state;
    fixture f;
    load(&f);
    f.block->scale = power_of_two(&f.block->arena, CR_MAX_CERTIFICATE_SCALE_BITS);
    assert_fails(check(&f), CR_LIMIT, "common denominator");

    /*
     * Each number is stored over the common denominator, however short it is itself. The numbers
     * here are two edges, two blocks, their moats, and two listed vertices.
     */
    enum { BITS = CR_MAX_CERTIFICATE_SCALE_BITS };
    cr_block other;
    assert_ok(cr_block_init(&other, &f.instance, IDS(0), CR_NONE, CR_ONE));
    assert_ok(cr_block_add_moat(&other, CR_ZERO, CR_NONE, NO_IDS));
    assert_ok(cr_dual_take(&f.certificate.dual, &other));
    f.block = &f.certificate.dual.blocks.at[0];
    f.block->scale = power_of_two(&f.block->arena, BITS - 1);
    while (f.block->values.count + 7 < CR_MAX_CHECKED_BITS / BITS)
        assert_ok(cr_block_add_moat(f.block, CR_ZERO, CR_NONE, NO_IDS));
    assert_dual_valid(&f.instance, &f.certificate.dual, f.bound);
    assert_ok(cr_block_add_moat(f.block, CR_ZERO, CR_NONE, NO_IDS));
    assert_fails(check(&f), CR_LIMIT, "bits in all");

    f.block->scale = CR_ONE;
    f.block->values.at[0] = power_of_two(&f.block->arena, BITS);
    assert_fails(check(&f), CR_LIMIT, "bits in all");
    unload(&f);
}

static bool ratio_proved(const char *cost, const char *bound, const char *ratio)
{
    mpq_t c, b, r;
    mpq_inits(c, b, r, NULL);
    require(!mpq_set_str(c, cost, 10) && !mpq_set_str(b, bound, 10) && !mpq_set_str(r, ratio, 10));
    bool proved = cr_proves_ratio(c, b, r);
    mpq_clears(c, b, r, NULL);
    return proved;
}

static void a_ratio_is_proved_up_to_equality(void **state)
{
    (void)state;
    require(ratio_proved("412", "206", "2"));
    require(ratio_proved("604", "206", "302/103"));
    require(ratio_proved("0", "0", "1"));
    require(!ratio_proved("604", "206", "2"));
    require(!ratio_proved("1", "0", "1000"));
    require(
        !ratio_proved("2000000000000000000000000000001", "1000000000000000000000000000000", "2"));
}

static bool optimal(const char *network, const char *cost, const char *bound)
{
    cr_instance instance = instance_from_text(network);
    mpq_t c, b;
    mpq_inits(c, b, NULL);
    require(!mpq_set_str(c, cost, 10) && !mpq_set_str(b, bound, 10));
    bool proved = cr_proves_optimal(&instance, c, b);
    mpq_clears(c, b, NULL);
    cr_instance_free(&instance);
    return proved;
}

static void optimality_needs_less_than_one_step_of_gap(void **state)
{
    (void)state;
    const char *steps_of_one = "edge a b 4\nedge a b 3\ngroup g a b : p\n";
    require(optimal(steps_of_one, "3", "3"));
    require(optimal(steps_of_one, "3", "2001/1000"));
    require(!optimal(steps_of_one, "4", "3"));

    const char *steps_of_a_third = "edge a b 3/2\nedge a b 2\npacket p 2/3\npacket q 2\n"
                                   "group g a b : p\ngroup h a : q\n";
    require(optimal(steps_of_a_third, "1", "7/10"));
    require(!optimal(steps_of_a_third, "4/3", "1"));

    const char *long_steps = "edge a b 2e20\nedge a b 3e20\ngroup g a b : p\n";
    require(optimal(long_steps, "200000000000000000000", "100000000000000000001"));
    require(!optimal(long_steps, "300000000000000000000", "200000000000000000000"));
    require(optimal("edge a b 0\ngroup g a b : p\n", "0", "0"));
}

static void the_counterexample_is_valid_and_proves_three_but_not_two(void **state)
{
    (void)state;
    fixture f = {.instance = instance_from_case("hub-3.cov")};
    mpq_inits(f.cost, f.bound, NULL);
    assert_ok(cr_read_certificate(&(cr_source){.name = case_path("hub-3.cert")}, &f.instance,
                                  &f.certificate, &test_error));
    assert_ok(check(&f));
    assert_mpq_is(f.cost, "604");
    assert_mpq_is(f.bound, "206");
    require(ratio_proved("604", "206", "3") && !cr_proves_optimal(&f.instance, f.cost, f.bound));
    unload(&f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ids_out_of_range_are_rejected),
        cmocka_unit_test(a_packet_set_is_a_set_and_not_empty),
        cmocka_unit_test(lists_that_differ_in_length_are_rejected),
        cmocka_unit_test(denominators_are_positive),
        cmocka_unit_test(numbers_that_would_exhaust_memory_reach_a_limit),
        cmocka_unit_test(a_ratio_is_proved_up_to_equality),
        cmocka_unit_test(optimality_needs_less_than_one_step_of_gap),
        cmocka_unit_test(the_counterexample_is_valid_and_proves_three_but_not_two),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
