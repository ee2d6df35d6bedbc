/* A result states only what the checker verified, whatever a solver hands over. */
#include <string.h>

#include "api/result.h"
#include "tests/support/cases.h"
#include "tests/support/reading.h"

/* Three parallel edges, so a routing is one number. */
static const char network[] = "edge a b 10\nedge a b 15\nedge a b 40\ngroup g a b : p\n";

typedef struct {
    const char *max_ratio;
    cr_id edge, better; /* from 1; 0 for no edge, and for no offer */
    const char *moat;   /* the value of the cut around a */
    const char *tree;   /* or a tree, for the target 1000 */
    bool fault_first, fault_last, empty_offer;
} plan;

static cr_status follow(const cr_run *run, const void *input, covroute_result *result,
                        cr_error *error)
{
    const plan *steps = input;
    char text[200];
    if (steps->tree)
        snprintf(text, sizeof text, "covroute-certificate 2\ncost 1\nbound 1000\n%send\n",
                 steps->tree);
    else
        snprintf(text, sizeof text,
                 "covroute-certificate 1\ncost 1\nbound 1000\nfamily p\nmoat 1 %s - a\nend\n",
                 steps->moat);
    cr_certificate certificate = certificate_from_text(run->model, text);
    if (steps->edge)
        assert_ok(cr_routing_add(&certificate.routing, 0, IDS(steps->edge - 1)));
    if (steps->fault_first)
        assert_ok(cr_result_fault(result, "early", "found before the seal"));
    CR_TRY(cr_result_seal(result, run, &certificate, CR_FROM_SOLVER, error));
    cr_routing offer = {0};
    if (steps->better)
        assert_ok(cr_routing_add(&offer, 0, IDS(steps->better - 1)));
    if (steps->better || steps->empty_offer)
        CR_TRY(cr_result_offer_better(result, run, &offer, error));
    return steps->fault_last ? cr_result_fault(result, "late", "found after the seal") : CR_OK;
}

static bool always(void *context)
{
    (void)context;
    return true;
}

static covroute_instance *instance;
static covroute_result *result;
static covroute_error failure;

/* Every run is cancelled and out of time from the start. */
static covroute_status try_plan(plan steps)
{
    const covroute_options options = {sizeof options, .max_ratio = steps.max_ratio,
                                      .time_limit = 1e-9, .cancel = always};
    covroute_result_free(result);
    return cr_run_job(follow, &steps, instance, &options, &result, &failure);
}

static void assert_verdict(plan steps, const char *verdict)
{
    assert_int_equal(try_plan(steps), COVROUTE_OK);
    assert_string_equal(covroute_result_get(result, "verdict"), verdict);
    assert_string_equal(covroute_result_get(result, "proved"),
                        strcmp(verdict, "proved") == 0 ? "true" : "false");
}

static void figures_come_from_the_checker(void **state)
{
    (void)state;
    assert_verdict((plan){.edge = 2, .moat = "15/2"}, "proved");
    assert_string_equal(covroute_result_get(result, "cost"), "15");
    assert_string_equal(covroute_result_get(result, "bound"), "15/2");
    assert_string_equal(covroute_result_get(result, "ratio"), "2");
    assert_string_equal(covroute_result_get(result, "optimal"), "false");
    assert_verdict((plan){.edge = 2, .moat = "7.499999999999999999999999"}, "undecided");
    assert_verdict((plan){.edge = 1, .moat = "6"}, "proved");
    assert_string_equal(covroute_result_get(result, "optimal"), "true"); /* in steps of 5 */
    assert_verdict((plan){"NONE", .edge = 3, .moat = "0"}, "proved");
    assert_null(covroute_result_get(result, "ratio"));
    assert_null(covroute_result_get(result, "max_ratio"));
}

static void a_solvers_mistake_is_no_result(void **state)
{
    (void)state;
    const plan mistakes[] = {{.edge = 0, .moat = "1"},
                             {.edge = 1, .moat = "11"},
                             {.edge = 1, .tree = "split edge 1 p\nleaf\n"},
                             {.edge = 2, .moat = "1", .empty_offer = true}};
    for (size_t i = 0; i < COUNT(mistakes); i++) {
        assert_int_equal(try_plan(mistakes[i]), COVROUTE_INTERNAL);
        assert_null(result);
        assert_non_null(strstr(failure.message, "rejected the solver's own result"));
    }
}

static void only_a_much_cheaper_routing_refutes(void **state)
{
    (void)state;
    assert_verdict((plan){"4", .edge = 3, .better = 1, .moat = "1"}, "undecided");
    assert_verdict((plan){"3.99", .edge = 3, .better = 1, .moat = "10"}, "refuted");
    assert_string_equal(covroute_result_get(result, "better_cost"), "10");
    assert_string_equal(covroute_result_get(covroute_result_better(result), "ratio"), "1");
    assert_verdict((plan){.edge = 2, .better = 2, .moat = "10"}, "proved");
    assert_null(covroute_result_better(result));
}

/* The result states this bound and version, and so does a check of what it writes. */
static void assert_written(covroute_result *sealed, const char *bound, const char *version)
{
    covroute_result *again;
    FILE *stream = capture_start();
    assert_int_equal(covroute_write_result(sealed, "certificate", stream, &failure), COVROUTE_OK);
    const char *text = capture_end(stream);
    const covroute_source source = {"written", text, strlen(text)};
    assert_int_equal(covroute_check(instance, &source, NULL, &again, &failure), COVROUTE_OK);
    const covroute_result *both[] = {sealed, again};
    for (size_t i = 0; i < COUNT(both); i++) {
        assert_string_equal(covroute_result_get(both[i], "bound"), bound);
        assert_string_equal(covroute_result_get(both[i], "certificate_version"), version);
    }
    covroute_result_free(again);
}

static void a_trees_target_is_lowered_to_what_it_proves(void **state)
{
    (void)state;
    const char *tree = "split edge 2 p\nleaf\nleaf\nfamily p\nmoat 1 6 - a\n";
    assert_verdict((plan){"2", .edge = 3, .better = 1, .tree = tree}, "refuted");
    assert_written(result, "10", "2");
    assert_written(covroute_result_better(result), "10", "2");
    assert_verdict((plan){.edge = 1, .tree = "leaf\nforest 1 p\nleader a -9\n"}, "undecided");
    assert_written(result, "0", "1");
}

static void a_fault_is_final(void **state)
{
    (void)state;
    assert_verdict((plan){.edge = 1, .moat = "10", .fault_first = true}, "invalid");
    assert_string_equal(covroute_result_get(result, "optimal"), "false");
    assert_verdict((plan){.edge = 1, .moat = "10", .fault_last = true}, "invalid");
    assert_string_equal(covroute_result_get(result, "optimal"), "false");
    assert_verdict((plan){.edge = 3, .better = 1, .moat = "1", .fault_first = true}, "invalid");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(figures_come_from_the_checker),
        cmocka_unit_test(a_solvers_mistake_is_no_result),
        cmocka_unit_test(only_a_much_cheaper_routing_refutes),
        cmocka_unit_test(a_trees_target_is_lowered_to_what_it_proves),
        cmocka_unit_test(a_fault_is_final),
    };
    const covroute_source source = {"network", network, strlen(network)};
    if (covroute_read(&source, NULL, &instance, NULL) != COVROUTE_OK)
        return 1;
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    covroute_result_free(result);
    covroute_instance_free(instance);
    return failed;
}
