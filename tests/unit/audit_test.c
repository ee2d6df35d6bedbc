/* Audits random rows, and compares the findings with what plain search and brute force say. */
#include <stdlib.h>
#include <string.h>

#include "api/instance.h"
#include "model/random.h"
#include "tests/support/brute.h"
#include "tests/support/sample.h"
#include "tests/support/testing.h"

enum { MAX_ITEMS = 64 };

typedef struct {
    covroute_instance *instance;
    const cr_instance *model;
    bool lists[MAX_ITEMS][MAX_ITEMS]; /* by group and edge */
    covroute_result *result;
} audited;

static void load(audited *test, uint64_t seed)
{
    cr_instance model = SAMPLE(.seed = seed, .vertices = 6);
    *test = (audited){0};
    assert_ok(cr_instance_wrap(&model, &test->instance));
    test->model = &test->instance->model;
    require(test->model->graph.edge_count <= MAX_ITEMS);
}

static void audit_text(audited *test, char *text, const char *max_ratio)
{
    covroute_options options;
    covroute_error error;
    covroute_options_init(&options, sizeof options);
    options.max_ratio = max_ratio;
    options.threads = 1;
    if (covroute_audit(test->instance, &(covroute_source){"rows", text, strlen(text)}, &options,
                       &test->result, &error) != COVROUTE_OK)
        test_fail("%s", error.message);
    free(text);
}

static void audit_random_rows(audited *test, uint64_t seed, const char *max_ratio)
{
    const cr_instance *model = test->model;
    cr_random random = {seed};
    uint32_t tenths = 4 + cr_random_below(&random, 7);
    char *text;
    size_t size;
    FILE *rows = open_memstream(&text, &size);
    fputs("group,from,to,edge\n", rows);
    for (cr_id edge = 0; edge < model->graph.edge_count; edge++) {
        for (cr_id group = 0; group < model->group_count; group++) {
            test->lists[group][edge] = cr_random_below(&random, 10) < tenths;
            if (test->lists[group][edge])
                fprintf(rows, "%s,%s,%s,%u\n", cr_name(&model->group_names, group),
                        cr_name(&model->vertex_names, model->graph.edges[edge].to),
                        cr_name(&model->vertex_names, model->graph.edges[edge].from), edge + 1);
        }
    }
    fclose(rows);
    audit_text(test, text, max_ratio);
}

static void unload(audited *test)
{
    covroute_result_free(test->result);
    covroute_instance_free(test->instance);
}

/* The vertices that the group reaches from `start`, as bits. */
static uint64_t reach(const audited *test, cr_id group, cr_id start)
{
    const cr_instance *model = test->model;
    uint64_t reached = (uint64_t)1 << start;
    for (cr_id round = 0; round < model->graph.vertex_count; round++) {
        for (cr_id edge = 0; edge < model->graph.edge_count; edge++) {
            cr_edge ends = model->graph.edges[edge];
            uint64_t both = (uint64_t)1 << ends.from | (uint64_t)1 << ends.to;
            for (cr_id owner = 0; owner < model->group_count; owner++)
                if (test->lists[owner][edge] && (reached & both) &&
                    cr_ids_contain(cr_list(&model->packets, owner),
                                   cr_list(&model->packets, group)))
                    reached |= both;
        }
    }
    return reached;
}

static size_t count_left_out(const audited *test)
{
    size_t left_out = 0;
    for (cr_id group = 0; group < test->model->group_count; group++) {
        cr_ids terminals = cr_list(&test->model->terminals, group);
        size_t most = 0;
        for (size_t i = 0; i < terminals.count; i++) {
            uint64_t reached = reach(test, group, terminals.at[i]);
            size_t held = 0;
            for (size_t k = 0; k < terminals.count; k++)
                held += (reached >> terminals.at[k]) & 1;
            most = held > most ? held : most;
        }
        left_out += terminals.count - most;
    }
    return left_out;
}

static void test_names_every_terminal_left_out(void **state)
{
    (void)state;
    size_t invalid = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        audited test;
        load(&test, seed);
        audit_random_rows(&test, seed, "none");
        size_t unserved = 0;
        const covroute_finding *finding;
        for (size_t i = 0; (finding = covroute_result_finding(test.result, i)); i++)
            unserved += strcmp(finding->kind, "unserved") == 0;
        require(unserved == count_left_out(&test));
        require((covroute_result_verdict(test.result) == COVROUTE_INVALID) == (unserved > 0));
        invalid += unserved > 0;
        unload(&test);
    }
    require(invalid > 30 && invalid < 270);
}

static void test_warnings_add_up_to_the_waste(void **state)
{
    (void)state;
    static const char label[] = "wasted cost ";
    mpq_t sum, piece;
    mpq_inits(sum, piece, NULL);
    size_t warnings = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        audited test;
        load(&test, seed);
        audit_random_rows(&test, seed, "none");
        mpq_set_ui(sum, 0, 1);
        const covroute_finding *finding;
        for (size_t i = 0; (finding = covroute_result_finding(test.result, i)); i++) {
            if (finding->fault)
                continue;
            const char *cost = strstr(finding->message, label);
            require(cost && mpq_set_str(piece, cost + strlen(label), 10) == 0);
            mpq_add(sum, sum, piece);
            warnings++;
        }
        if (covroute_result_verdict(test.result) != COVROUTE_INVALID)
            assert_mpq_is(sum, covroute_result_get(test.result, "wasted"));
        unload(&test);
    }
    require(warnings > 300);
    mpq_clears(sum, piece, NULL);
}

static void test_verdicts_agree_with_the_optimum(void **state)
{
    (void)state;
    mpq_t allowed, cost;
    mpq_inits(allowed, cost, NULL);
    size_t seen[COVROUTE_INVALID + 1] = {0};
    for (uint64_t seed = 0; seed < 150; seed++) {
        audited test;
        load(&test, seed);
        audit_random_rows(&test, seed, "4");
        covroute_verdict verdict = covroute_result_verdict(test.result);
        seen[verdict]++;
        if (verdict == COVROUTE_PROVED || verdict == COVROUTE_REFUTED) {
            brute_optimum(test.model, allowed);
            mpq_mul_2exp(allowed, allowed, 2);
            mpq_set_str(cost, covroute_result_get(test.result, "cost"), 10);
            require((mpq_cmp(cost, allowed) > 0) == (verdict == COVROUTE_REFUTED));
        }
        require(verdict != COVROUTE_REFUTED || covroute_result_better(test.result));
        unload(&test);
    }
    require(seen[COVROUTE_PROVED] > 10 && seen[COVROUTE_REFUTED] > 10);
    mpq_clears(allowed, cost, NULL);
}

static void test_own_routes_have_no_findings(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 200; seed++) {
        audited test;
        covroute_result *solved;
        char *text;
        size_t size;
        load(&test, seed);
        FILE *rows = open_memstream(&text, &size);
        require(covroute_solve(test.instance, NULL, &solved, NULL) == COVROUTE_OK);
        require(covroute_write_result(solved, "csv", rows, NULL) == COVROUTE_OK);
        fclose(rows);
        audit_text(&test, text, NULL);
        const covroute_finding *finding = covroute_result_finding(test.result, 0);
        if (finding)
            test_fail("%s", finding->message);
        assert_string_equal(covroute_result_get(test.result, "cost"),
                            covroute_result_get(solved, "cost"));
        covroute_result_free(solved);
        unload(&test);
    }
}

static void test_refuses_missing_routes(void **state)
{
    (void)state;
    audited test;
    load(&test, 1);
    require(covroute_audit(test.instance, NULL, NULL, &test.result, NULL) == COVROUTE_BAD_INPUT);
    require(!test.result);
    unload(&test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_names_every_terminal_left_out),
                                       cmocka_unit_test(test_warnings_add_up_to_the_waste),
                                       cmocka_unit_test(test_verdicts_agree_with_the_optimum),
                                       cmocka_unit_test(test_own_routes_have_no_findings),
                                       cmocka_unit_test(test_refuses_missing_routes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
