/* The public header as a program uses it, and misuses it. */
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "covroute.h"
#include "tests/support/testing.h"

static covroute_error error;

#define assert_works(call) ((call) == COVROUTE_OK ? (void)0 : test_fail("%s", error.message))
#define assert_refused(call, status, words)                                                        \
    ((call) == (status) && strstr(error.message, words)                                            \
         ? (void)0                                                                                 \
         : test_fail("%s said: %s", #call, error.message))

static const char *const ac[] = {"a", "c"}, *const ab[] = {"a", "b"}, *const pq[] = {"p", "q"};

/* The optimum is 7/2 x 5/2 for a-b-c with both packets; the smaller group rides along. */
static covroute_builder *triangle_builder(void)
{
    covroute_builder *builder = covroute_builder_new();
    covroute_builder_vertex(builder, "a", "-0.5", "1e2");
    covroute_builder_edge(builder, "a", "b", NULL);
    covroute_builder_edge(builder, "b", "c", "2.5");
    covroute_builder_edge(builder, "c", "a", "100");
    covroute_builder_vertex(builder, "lonely", NULL, NULL);
    covroute_builder_packet(builder, "p", NULL);
    covroute_builder_packet(builder, "q", "3/2");
    covroute_builder_group(builder, "both", ac, 2, pq, 2);
    covroute_builder_group(builder, "one", ab, 2, pq, 1);
    return builder;
}

static int build_triangle(void **state)
{
    covroute_instance *instance;
    covroute_status status = covroute_builder_finish(triangle_builder(), &instance, NULL);
    *state = instance;
    return (int)status;
}

static int free_triangle(void **state)
{
    covroute_instance_free(*state);
    return 0;
}

static void assert_list_is(covroute_list list, cr_ids expected)
{
    assert_ids_equal(((cr_ids){list.at, list.count}), expected);
}

static void assert_number_is(const covroute_instance *instance, covroute_quantity quantity,
                             size_t index, const char *expected)
{
    char text[16] = "stale";
    assert_int_equal(covroute_number(instance, quantity, index, text, sizeof text),
                     strlen(expected));
    assert_string_equal(text, expected);
}

static void an_instance_gives_back_what_was_built(void **state)
{
    const covroute_instance *instance = *state;
    assert_int_equal(covroute_count(instance, COVROUTE_VERTEX), 4);
    assert_int_equal(covroute_count(instance, COVROUTE_EDGE), 3);
    assert_int_equal(covroute_count(instance, COVROUTE_PACKET), 2);
    assert_int_equal(covroute_count(instance, COVROUTE_GROUP), 2);
    assert_string_equal(covroute_name(instance, COVROUTE_VERTEX, 3), "lonely");
    assert_int_equal(covroute_find(instance, COVROUTE_GROUP, "one"), 1);
    assert_int_equal(covroute_find(instance, COVROUTE_PACKET, "q"), 1);
    assert_list_is(covroute_edge_ends(instance, 2), IDS(2, 0));
    assert_list_is(covroute_group_terminals(instance, 0), IDS(0, 2));
    assert_list_is(covroute_group_packets(instance, 1), IDS(0));
    assert_number_is(instance, COVROUTE_EDGE_COST, 0, "1");
    assert_number_is(instance, COVROUTE_EDGE_COST, 1, "5/2");
    assert_number_is(instance, COVROUTE_PACKET_WEIGHT, 1, "3/2");
    assert_number_is(instance, COVROUTE_VERTEX_X, 0, "-1/2");
    assert_number_is(instance, COVROUTE_VERTEX_Y, 0, "100");
    assert_string_equal(covroute_instance_get(instance, "demands"), "laminar");

    char cut[2];
    assert_int_equal(covroute_number(instance, COVROUTE_EDGE_COST, 1, cut, sizeof cut), 3);
    assert_string_equal(cut, "5");
    assert_int_equal(covroute_number(instance, COVROUTE_EDGE_COST, 1, NULL, 0), 3);
}

static void what_does_not_exist_reads_as_nothing(void **state)
{
    const covroute_instance *instances[] = {*state, NULL};
    for (size_t i = 0; i < COUNT(instances); i++) {
        const covroute_instance *instance = instances[i];
        assert_int_equal(covroute_count(instance, (covroute_item)9), 0);
        assert_null(covroute_name(instance, COVROUTE_VERTEX, 4));
        assert_null(covroute_name(instance, COVROUTE_EDGE, 0));
        assert_int_equal(covroute_find(instance, COVROUTE_VERTEX, "A"), SIZE_MAX);
        assert_int_equal(covroute_find(instance, COVROUTE_VERTEX, NULL), SIZE_MAX);
        assert_int_equal(covroute_edge_ends(instance, 3).count, 0);
        assert_int_equal(covroute_group_terminals(instance, 2).count, 0);
        assert_int_equal(covroute_group_packets(instance, SIZE_MAX).count, 0);
        assert_number_is(instance, COVROUTE_EDGE_COST, 3, "");
        assert_number_is(instance, COVROUTE_VERTEX_Y, 1, "");
        assert_null(covroute_instance_get(instance, "format"));
        assert_null(covroute_instance_get(instance, "colour"));
    }
    assert_int_equal(covroute_result_verdict(NULL), COVROUTE_INVALID);
    assert_null(covroute_result_get(NULL, "cost"));
    assert_null(covroute_result_fact(NULL, 0));
    assert_null(covroute_result_finding(NULL, 0));
    assert_null(covroute_result_better(NULL));
    assert_int_equal(covroute_result_edges(NULL).count, 0);
}

static void assert_builder_fails(covroute_builder *builder, covroute_status status,
                                 const char *words)
{
    covroute_builder_edge(builder, "x", "y", "a later mistake");
    covroute_instance *instance = (covroute_instance *)&error;
    assert_refused(covroute_builder_finish(builder, &instance, &error), status, words);
    assert_null(instance);
}

#define assert_step_fails(words, step, ...)                                                        \
    do {                                                                                           \
        covroute_builder *spoiled = triangle_builder();                                            \
        step(spoiled, __VA_ARGS__);                                                                \
        assert_builder_fails(spoiled, COVROUTE_BAD_INPUT, words);                                  \
    } while (0)

static void the_builder_reports_its_first_failure(void **state)
{
    (void)state;
    const char *const typo[] = {"a", "lonley"};
    assert_step_fails("negative", covroute_builder_edge, "a", "b", "-1");
    assert_step_fails("1/0", covroute_builder_edge, "a", "b", "1/0");
    assert_step_fails("NULL", covroute_builder_edge, NULL, "b", "1");
    assert_step_fails("both x and y", covroute_builder_vertex, "a", "1", NULL);
    assert_step_fails("twice", covroute_builder_packet, "p", "2");
    assert_step_fails("twice", covroute_builder_group, "one", ab, 2, pq, 1);
    assert_step_fails("did you mean \"lonely\"", covroute_builder_group, "g", typo, 2, pq, 1);
    assert_step_fails("no packet \"a\"", covroute_builder_group, "g", ab, 2, ab, 1);
    assert_step_fails("no packets", covroute_builder_group, "g", ab, 2, NULL, 0);
    assert_step_fails("NULL", covroute_builder_group, "g", NULL, 2, pq, 1);
    assert_builder_fails(NULL, COVROUTE_NO_MEMORY, "out of memory");
    assert_works(covroute_builder_finish(triangle_builder(), NULL, &error));
}

static void a_result_has_facts_and_trees(void **state)
{
    covroute_result *result;
    covroute_list tree;
    assert_works(covroute_solve(*state, NULL, &result, &error));
    assert_int_equal(covroute_result_verdict(result), COVROUTE_PROVED);
    assert_string_equal(covroute_result_get(result, "cost"), "35/4");
    assert_string_equal(covroute_result_get(result, "bound"), "35/4");
    assert_string_equal(covroute_result_get(result, "max_ratio"), "2");
    assert_string_equal(covroute_result_get(result, "optimal"), "true");
    const covroute_fact *fact;
    for (size_t i = 0; (fact = covroute_result_fact(result, i)); i++) {
        assert_ptr_equal(covroute_result_get(result, fact->key), fact->value);
        assert_int_equal(fact->type == COVROUTE_MISSING, fact->value == NULL);
    }
    assert_works(covroute_result_tree(result, 1, &tree, &error));
    assert_list_is(tree, IDS(0));
    assert_works(covroute_result_tree(result, 0, &tree, &error));
    assert_list_is(tree, IDS(0, 1));
    assert_refused(covroute_result_tree(result, 2, &tree, &error), COVROUTE_BAD_INPUT, "group 2");
    assert_int_equal(tree.count, 0);
    assert_refused(covroute_result_tree(result, 0, NULL, &error), COVROUTE_BAD_INPUT, "`edges`");
    covroute_result_free(result);
}

static void a_written_instance_and_certificate_check_again(void **state)
{
    char *texts[2];
    size_t sizes[2];
    FILE *network = open_memstream(&texts[0], &sizes[0]);
    FILE *proof = open_memstream(&texts[1], &sizes[1]);
    covroute_result *result;
    assert_works(covroute_solve(*state, NULL, &result, &error));
    assert_works(covroute_write_instance(*state, "cov", NULL, network, &error));
    assert_works(covroute_write_result(result, "certificate", proof, &error));
    assert_refused(covroute_write_result(result, "xml", proof, &error), COVROUTE_BAD_INPUT, "xml");
    assert_refused(covroute_write_result(result, "geojson", proof, &error), COVROUTE_BAD_INPUT,
                   "longitudes");
    covroute_draw_options picture;
    covroute_draw_options_init(&picture, sizeof picture);
    assert_refused(covroute_write_picture(*state, result, "gif", &picture, proof, &error),
                   COVROUTE_BAD_INPUT, "dot or html");
    picture.view = COVROUTE_VIEW_MOATS;
    assert_refused(covroute_write_picture(*state, NULL, "html", &picture, proof, &error),
                   COVROUTE_BAD_INPUT, "no moats");
    assert_refused(covroute_write_instance(*state, "gif", NULL, network, &error),
                   COVROUTE_BAD_INPUT, "gif");
    assert_refused(covroute_write_result(result, "csv", NULL, &error), COVROUTE_BAD_INPUT,
                   "stream");
    assert_refused(covroute_write_instance(NULL, "cov", NULL, network, &error), COVROUTE_BAD_INPUT,
                   "instance");
    covroute_result_free(result);
    fclose(network);
    fclose(proof);

    covroute_instance *copy;
    assert_works(covroute_read(&(covroute_source){"net", texts[0], sizes[0]}, NULL, &copy, &error));
    assert_string_equal(covroute_instance_get(copy, "format"), "cov");
    assert_works(
        covroute_check(copy, &(covroute_source){NULL, texts[1], sizes[1]}, NULL, &result, &error));
    assert_string_equal(covroute_result_get(result, "cost"), "35/4");
    covroute_result_free(result);
    covroute_instance_free(copy);
    free(texts[0]);
    free(texts[1]);
}

static void a_false_certificate_is_a_verdict_without_figures(void **state)
{
    static const char *const false_ones[] = {
        "covroute-certificate 1\ncost 5/2\nbound 0\nroute both 1\nend\n",
        "covroute-certificate 1\ncost 0\nbound 0\nroute nobody 1\nend\n"};
    for (size_t i = 0; i < COUNT(false_ones); i++) {
        const covroute_source source = {"proof", false_ones[i], strlen(false_ones[i])};
        covroute_result *result;
        covroute_list tree;
        assert_works(covroute_check(*state, &source, NULL, &result, &error));
        assert_int_equal(covroute_result_verdict(result), COVROUTE_INVALID);
        assert_string_equal(covroute_result_get(result, "proved"), "false");
        assert_null(covroute_result_get(result, "cost"));
        assert_true(covroute_result_finding(result, 0)->fault);
        assert_null(covroute_result_finding(result, 1));
        assert_refused(covroute_result_tree(result, 0, &tree, &error), COVROUTE_BAD_INPUT,
                       "no verified routing");
        assert_refused(covroute_write_result(result, "certificate", stdout, &error),
                       COVROUTE_BAD_INPUT, "no verified routing");
        covroute_result_free(result);
    }
}

static void assert_options_refused(void **state, const covroute_options *options, const char *words)
{
    covroute_result *result = (covroute_result *)&error;
    assert_refused(covroute_solve(*state, options, &result, &error), COVROUTE_BAD_INPUT, words);
    assert_null(result);
}

static void bad_arguments_are_refused(void **state)
{
    const size_t size = sizeof(covroute_options);
    assert_options_refused(state, &(covroute_options){0}, "init");
    assert_options_refused(state, &(covroute_options){.size = SIZE_MAX}, "init");
    assert_options_refused(state, &(covroute_options){size, .method = (covroute_method)7}, "7");
    assert_options_refused(state, &(covroute_options){size, .time_limit = -1}, "time limit");
    assert_options_refused(state, &(covroute_options){size, .time_limit = NAN}, "time limit");
    static const char *const ratios[] = {"", "two", "0.99", "-2", "1/0", "1e999999999"};
    for (size_t i = 0; i < COUNT(ratios); i++)
        assert_options_refused(state, &(covroute_options){size, .max_ratio = ratios[i]}, "ratio");

    covroute_result *result;
    assert_refused(covroute_solve(NULL, NULL, &result, &error), COVROUTE_BAD_INPUT, "`instance`");
    assert_refused(covroute_solve(*state, NULL, NULL, &error), COVROUTE_BAD_INPUT, "`result`");
    assert_refused(covroute_check(*state, NULL, NULL, &result, &error), COVROUTE_BAD_INPUT,
                   "`certificate`");
    assert_int_equal(covroute_solve(NULL, NULL, &result, NULL), COVROUTE_BAD_INPUT);
}

static void option_structs_can_grow(void **state)
{
    covroute_result *result;

    /* What lies past an older program's struct is not read. */
    covroute_options older = {.max_ratio = "not part of the struct"};
    covroute_options_init(&older, offsetof(covroute_options, max_ratio));
    assert_works(covroute_solve(*state, &older, &result, &error));
    assert_string_equal(covroute_result_get(result, "max_ratio"), "2");
    covroute_result_free(result);

    struct {
        covroute_options known;
        int64_t added;
    } newer = {.added = 1};
    covroute_options_init(&newer.known, sizeof newer);
    newer.known.max_ratio = "1.50";
    assert_works(covroute_solve(*state, &newer.known, &result, &error));
    assert_string_equal(covroute_result_get(result, "max_ratio"), "3/2");
    covroute_result_free(result);
    newer.added = 1;
    assert_options_refused(state, &newer.known, "later covroute");
}

typedef struct {
    atomic_int polls, messages;
    int patience;
} watcher;

static bool cancel_in_time(void *context)
{
    watcher *watch = context;
    return watch->polls++ >= watch->patience;
}

static void count_message(void *context, const char *message)
{
    ((watcher *)context)->messages += message[0] != '\0';
}

/* Whenever the caller cancels, it gets a verified result or none. */
static void cancelling_never_skips_the_checker(void **state)
{
    for (watcher watch = {0};; watch.patience++) {
        const covroute_options options = {sizeof options, .cancel = cancel_in_time,
                                          .progress = count_message, .context = &watch};
        covroute_result *result;
        watch.polls = watch.messages = 0;
        covroute_status status = covroute_solve(*state, &options, &result, &error);
        if (status == COVROUTE_OK) {
            assert_non_null(covroute_result_get(result, "bound"));
            assert_true(watch.messages > 0);
        } else {
            assert_refused(status, COVROUTE_STOPPED, "interrupted");
        }
        covroute_result_free(result);
        if (watch.polls <= watch.patience) {
            assert_works(status);
            assert_true(watch.patience > 0);
            return;
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_instance_gives_back_what_was_built),
        cmocka_unit_test(what_does_not_exist_reads_as_nothing),
        cmocka_unit_test(the_builder_reports_its_first_failure),
        cmocka_unit_test(a_result_has_facts_and_trees),
        cmocka_unit_test(a_written_instance_and_certificate_check_again),
        cmocka_unit_test(a_false_certificate_is_a_verdict_without_figures),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(option_structs_can_grow),
        cmocka_unit_test(cancelling_never_skips_the_checker),
    };
    return cmocka_run_group_tests(tests, build_triangle, free_triangle);
}
