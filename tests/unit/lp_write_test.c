/* The written flow model, read back and solved by GLPK, against the cut model's exact values. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <glpk.h>

#include "tests/support/cases.h"
#include "tests/support/lp_run.h"
#include "tests/support/sample.h"
#include "tests/support/testing.h"

static double solve_written(const cr_instance *instance, bool directed, bool integer)
{
    const char *folder = getenv("TMPDIR");
    char path[4096];
    snprintf(path, sizeof path, "%s/covroute-model.XXXXXX", folder ? folder : "/tmp");
    int descriptor = mkstemp(path);
    require(descriptor >= 0);
    FILE *stream = fdopen(descriptor, "w");
    require(stream);
    assert_ok(cr_lp_write(instance, directed, integer, stream, &test_error));
    require(fclose(stream) == 0);

    glp_term_out(GLP_OFF);
    glp_prob *problem = glp_create_prob();
    int unread = glp_read_lp(problem, NULL, path);
    unlink(path);
    require(!unread && glp_simplex(problem, NULL) == 0 && glp_get_status(problem) == GLP_OPT);
    require(glp_intopt(problem, NULL) == 0 && glp_mip_status(problem) == GLP_OPT);
    double value = glp_mip_obj_val(problem);
    glp_free_env();
    return value;
}

/* Frees the instance. */
static void compare_all_models(cr_instance instance)
{
    enum { CUT, DIRECTED, INTEGER, MODELS };
    for (size_t i = 0; i < MODELS; i++) {
        lp_run run;
        if (i == INTEGER)
            lp_run_optimum(&run, &instance);
        else
            lp_run_finish(&run, &instance, (cr_lp_request){.directed = i == DIRECTED});
        double exact = mpq_get_d(i == INTEGER ? run.cost : run.bound);
        double written = solve_written(&instance, i == DIRECTED, i == INTEGER);
        if (fabs(written - exact) > 1e-6 * (1 + exact))
            test_fail("model %zu is worth %f, but as written %f", i, exact, written);
        lp_run_free(&run);
    }
    cr_instance_free(&instance);
}

static void the_flow_model_has_the_same_optimum(void **state)
{
    (void)state;
    static const sample_costs costs[] = {SAMPLE_TIES, SAMPLE_INTEGER, SAMPLE_FRACTION};
    for (uint64_t seed = 0; seed < 150; seed++)
        compare_all_models(SAMPLE(.seed = seed, .costs = costs[seed % COUNT(costs)]));
    for (uint64_t seed = 0; seed < 30; seed++)
        compare_all_models(ring_instance(seed, 8, 5, "8"));
    compare_all_models(instance_from_text("edge a b\n"));
}

static void expect_written(const char *network, const char *words)
{
    cr_instance instance = instance_from_text(network);
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    require(stream);
    assert_ok(cr_lp_write(&instance, false, false, stream, &test_error));
    require(fclose(stream) == 0);
    if (!strstr(text, words))
        test_fail("no \"%s\" in\n%s", words, text);
    free(text);
    cr_instance_free(&instance);
}

static void coefficients_are_whole_and_complete(void **state)
{
    (void)state;
    expect_written("edge a b 123456789012345678901234567891\npacket p 2\ngroup g a b : p\n",
                   " 246913578024691357802469135782 x1_1\n");
    expect_written("edge a b 1/3\nedge a b 1/2\ngroup g a b : p\n",
                   "6 total - 2 x1_1 - 3 x1_2 = 0\n");
}

static void names_stay_in_comments(void **state)
{
    (void)state;
    expect_written("edge \"End \xc3\xa9\" b\ngroup g \"End \xc3\xa9\" b : p\n",
                   "\n\\ Flow 1 runs from End ?? to b.\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_flow_model_has_the_same_optimum),
        cmocka_unit_test(coefficients_are_whole_and_complete),
        cmocka_unit_test(names_stay_in_comments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
