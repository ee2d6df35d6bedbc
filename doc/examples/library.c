/*
 * Builds an instance in memory, solves it, and prints each group's tree and the proved bound.
 *
 *     cc library.c $(pkg-config --cflags --libs covroute) -o library
 */
#include <covroute.h>

static covroute_status build(covroute_instance **instance, covroute_error *error)
{
    const char *const north[] = {"studio", "north"}, *const south[] = {"studio", "south"};
    const char *const feeds[] = {"video", "news"};

    covroute_builder *builder = covroute_builder_new();
    covroute_builder_edge(builder, "studio", "north", "10");
    covroute_builder_edge(builder, "studio", "south", "10");
    covroute_builder_edge(builder, "north", "south", "2.5");
    covroute_builder_packet(builder, "video", "4");
    covroute_builder_packet(builder, "news", "1/2");
    covroute_builder_group(builder, "full", north, 2, feeds, 2);
    covroute_builder_group(builder, "basic", south, 2, feeds, 1);
    return covroute_builder_finish(builder, instance, error); /* reports any earlier failure */
}

static covroute_status print_trees(const covroute_instance *instance, covroute_result *result,
                                   covroute_error *error)
{
    for (size_t group = 0; group < covroute_count(instance, COVROUTE_GROUP); group++) {
        covroute_list tree;
        covroute_status status = covroute_result_tree(result, group, &tree, error);
        if (status != COVROUTE_OK)
            return status;
        printf("%s:", covroute_name(instance, COVROUTE_GROUP, group));
        for (size_t i = 0; i < tree.count; i++) {
            covroute_list ends = covroute_edge_ends(instance, tree.at[i]);
            printf(" %s-%s", covroute_name(instance, COVROUTE_VERTEX, ends.at[0]),
                   covroute_name(instance, COVROUTE_VERTEX, ends.at[1]));
        }
        printf("\n");
    }
    return COVROUTE_OK;
}

int main(void)
{
    covroute_options options;
    covroute_options_init(&options, sizeof options);
    options.max_ratio = "1.01";

    covroute_instance *instance = NULL;
    covroute_result *result = NULL;
    covroute_error error;
    covroute_status status = build(&instance, &error);
    if (status == COVROUTE_OK)
        status = covroute_solve(instance, &options, &result, &error);
    if (status == COVROUTE_OK)
        status = print_trees(instance, result, &error);

    if (status == COVROUTE_OK)
        printf("cost %s, lower bound %s: within 1%% is %s\n", covroute_result_get(result, "cost"),
               covroute_result_get(result, "bound"),
               covroute_result_verdict(result) == COVROUTE_PROVED ? "proved" : "not proved");
    else
        fprintf(stderr, "%s\n", error.message);
    covroute_result_free(result);
    covroute_instance_free(instance);
    return status != COVROUTE_OK;
}
