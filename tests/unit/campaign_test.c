/* covroute_generate and covroute_stress, as a C program calls them. */
#include <string.h>

#include "covroute.h"
#include "tests/support/testing.h"

static const char *fact(const covroute_report *report, const char *key)
{
    const covroute_fact *found;
    for (size_t i = 0; (found = covroute_report_fact(report, i)); i++)
        if (strcmp(found->key, key) == 0)
            return found->value;
    return NULL;
}

static void test_a_method_is_refuted_on_a_generated_instance(void **state)
{
    (void)state;
    covroute_recipe recipe = {.size = sizeof recipe, .graph = "hub"};
    covroute_instance *hub;
    require(covroute_generate(&recipe, &hub, NULL) == COVROUTE_OK);
    const covroute_instance *instances[] = {hub};
    covroute_campaign campaign = {
        .size = sizeof campaign, .instances = instances, .instance_count = 1, .unshrunk = true};
    covroute_options options = {.size = sizeof options, .method = COVROUTE_PRIMAL_DUAL};
    covroute_report *report;
    require(covroute_stress(&campaign, &options, &report, NULL) == COVROUTE_OK);
    assert_string_equal(fact(report, "verdict"), "violation");
    assert_string_equal(fact(report, "worst_ratio.optimum"), "604/213");
    assert_ptr_equal(covroute_report_instance(report, "worst"), hub);

    covroute_result *answer = covroute_report_result(report, "answer");
    covroute_result *better = covroute_report_result(report, "better");
    assert_string_equal(covroute_result_get(answer, "cost"), "604");
    assert_string_equal(covroute_result_get(better, "cost"), "213");
    require(covroute_result_proves_optimal(better, better));
    require(!covroute_result_proves_optimal(better, answer));
    require(!covroute_result_proves_optimal(answer, better));
    covroute_report_free(report);
    covroute_instance_free(hub);
}

/* Fails in one way on three vertices or more, and in another on two. */
static bool give_up(void *context, const covroute_instance *instance, covroute_source *routes,
                    covroute_error *failure)
{
    (void)context, (void)routes;
    size_t vertices = covroute_count(instance, COVROUTE_VERTEX);
    snprintf(failure->message, sizeof failure->message, "%s: %zu", vertices > 2 ? "many" : "few",
             vertices);
    return false;
}

static void test_shrinking_keeps_the_kind_of_failure(void **state)
{
    (void)state;
    covroute_campaign campaign;
    covroute_campaign_init(&campaign, sizeof campaign);
    campaign.solver = give_up;
    campaign.count = 3;
    covroute_report *report;
    require(covroute_stress(&campaign, NULL, &report, NULL) == COVROUTE_OK);
    assert_string_equal(fact(report, "outcomes.crash"), "3");
    assert_string_equal(fact(report, "finding.message"), "many: 3");
    assert_int_equal(covroute_count(covroute_report_instance(report, "finding"), COVROUTE_VERTEX),
                     3);
    assert_null(covroute_report_result(report, "answer"));
    covroute_report_free(report);
}

static void test_unusable_arguments_are_refused(void **state)
{
    (void)state;
    covroute_report *report;
    covroute_instance *instance;
    struct {
        covroute_recipe recipe;
        int later;
    } longer = {.recipe.size = sizeof longer};
    longer.later = 1;
    require(covroute_generate(&longer.recipe, &instance, NULL) == COVROUTE_BAD_INPUT && !instance);
    require(covroute_stress(&(covroute_campaign){0}, NULL, &report, NULL) == COVROUTE_BAD_INPUT);

    int stop = 1;
    covroute_options options = {
        .size = sizeof options, .cancel = covroute_flag_is_set, .context = &stop};
    require(covroute_stress(NULL, &options, &report, NULL) == COVROUTE_STOPPED && !report);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_method_is_refuted_on_a_generated_instance),
        cmocka_unit_test(test_shrinking_keeps_the_kind_of_failure),
        cmocka_unit_test(test_unusable_arguments_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
