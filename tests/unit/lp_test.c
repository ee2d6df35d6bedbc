/* The cut LP and branch and cut, against an LP that lists every cut and against brute force. */
#include "lp/lp.h"

#include "solve/class_bound.h"
#include "tests/support/brute.h"
#include "tests/support/every_cut.h"
#include "tests/support/sample.h"
#include "tests/support/verified.h"

static const cr_control no_limits;

/* What a run gave, with the values that the checker found. */
typedef struct {
    cr_lp_outcome outcome;
    mpq_t cost, bound;
} verified;

static void solve(const cr_instance *instance, cr_lp_request request, const cr_control *control,
                  verified *run)
{
    mpq_inits(run->cost, run->bound, NULL);
    assert_ok(cr_lp_solve(instance, &request, control, &run->outcome, &test_error));
    assert_routing_valid(instance, &run->outcome.routing, run->cost);
    assert_dual_valid(instance, &run->outcome.dual, run->bound);
}

static void release(verified *run)
{
    cr_lp_outcome_free(&run->outcome);
    mpq_clears(run->cost, run->bound, NULL);
}

static void lp_equals_the_lp_of_every_cut(void **state)
{
    (void)state;
    mpq_t expected;
    mpq_init(expected);
    for (uint64_t seed = 0; seed < 150; seed++) {
        cr_instance instance = SAMPLE(.seed = seed, .vertices = 5, .groups = 3, .packets = 4);
        verified run;
        solve(&instance, (cr_lp_request){0}, &no_limits, &run);
        require(run.outcome.solved && run.outcome.ending == CR_LP_FINISHED);
        every_cut_optimum(&instance, expected);
        assert_mpq_equal(run.bound, expected);
        release(&run);
        cr_instance_free(&instance);
    }
    mpq_clear(expected);
}

static void integer_equals_brute_force(void **state)
{
    (void)state;
    mpq_t optimum;
    mpq_init(optimum);
    int branched = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        cr_instance instance = SAMPLE(.seed = seed, .groups = 5);
        verified plain, integer;
        solve(&instance, (cr_lp_request){0}, &no_limits, &plain);
        solve(&instance, (cr_lp_request){.integer = true}, &no_limits, &integer);
        require(plain.outcome.solved && integer.outcome.solved && integer.outcome.searched);
        brute_optimum(&instance, optimum);
        assert_mpq_equal(integer.cost, optimum);
        assert_mpq_at_most(plain.bound, integer.bound);
        branched += integer.outcome.nodes > 1;
        release(&plain);
        release(&integer);
        cr_instance_free(&instance);
    }
    require(branched > 0);
    mpq_clear(optimum);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lp_equals_the_lp_of_every_cut),
        cmocka_unit_test(integer_equals_brute_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
