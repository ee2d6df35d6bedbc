/* covroute_write_dot: draws an instance, with a result's routing only if the checker accepted it.
 */
#include <string.h>

#include "api/result.h"
#include "formats/dot/dot.h"
#include "formats/suggest.h"

static cr_status find_group(const cr_instance *instance, const char *name, cr_id *group,
                            cr_error *error)
{
    *group = name ? cr_names_find(&instance->group_names, cr_text_of(name)) : CR_NONE;
    if (!name || *group != CR_NONE)
        return CR_OK;
    cr_error_unknown(error, "group", &instance->group_names, cr_text_of(name));
    return CR_BAD_INPUT;
}

static cr_status append(cr_arena *arena, cr_id_vector *list, cr_ids items)
{
    for (size_t i = 0; i < items.count; i++)
        CR_PUSH(arena, *list, items.at[i]);
    return CR_OK;
}

/* Each group's own tree, and any edges that the routing lists for it besides, as those cost too. */
static cr_status list_routes(cr_arena *arena, covroute_result *result, cr_lists *routes)
{
    const cr_instance *instance = &result->instance->model;
    const cr_routing *routing = &result->certificate.routing;
    cr_lists listed;
    cr_id_vector edges = {0};
    CR_TRY(cr_lists_bucket(arena, CR_IDS(routing->groups), instance->group_count, &listed));
    for (cr_id group = 0; group < instance->group_count; group++) {
        covroute_list tree;
        if (covroute_result_tree(result, group, &tree, NULL) != COVROUTE_OK)
            return CR_NO_MEMORY;
        edges.count = 0;
        CR_TRY(append(arena, &edges, (cr_ids){tree.at, tree.count}));
        cr_ids own = cr_list(&listed, group);
        for (size_t i = 0; i < own.count; i++)
            CR_TRY(append(arena, &edges, cr_list(&routing->edges, own.at[i])));
        edges.count = cr_ids_sort_unique(edges.at, edges.count);
        CR_TRY(cr_lists_add(arena, routes, CR_IDS(edges)));
    }
    return CR_OK;
}

static cr_status draw(cr_arena *arena, const covroute_instance *instance, covroute_result *result,
                      const char *group, FILE *stream, cr_error *error)
{
    if (!instance || !stream)
        return CR_FAIL(error, CR_BAD_INPUT, "drawing needs an instance and a stream");
    cr_lists routes = {0};
    cr_picture picture = {.instance = &instance->model};
    CR_TRY(find_group(picture.instance, group, &picture.group, error));
    if (result) {
        if (result->instance != instance)
            return CR_FAIL(error, CR_BAD_INPUT, "the result belongs to another instance");
        if (!result->sealed)
            return CR_FAIL(error, CR_BAD_INPUT, "the result has no verified routing to draw");
        CR_TRY(list_routes(arena, result, &routes));
        picture.routes = &routes;
        picture.cost = result->cost;
        picture.bound = result->bound;
        picture.optimal = strcmp(covroute_result_get(result, "optimal"), "true") == 0;
    }
    return cr_write_dot(&picture, stream, error);
}

covroute_status covroute_write_dot(const covroute_instance *instance, covroute_result *result,
                                   const char *group, FILE *stream, covroute_error *error)
{
    cr_arena arena = {0};
    cr_error cause = {""};
    cr_status status = draw(&arena, instance, result, group, stream, &cause);
    cr_arena_free(&arena);
    return cr_export(status, &cause, error);
}
