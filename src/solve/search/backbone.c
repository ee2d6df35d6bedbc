#include "solve/search/backbone.h"

#include "solve/forest.h"
#include "solve/moats.h"
#include "solve/search/marks.h"

typedef struct {
    cr_arena arena;
    const cr_instance *instance;
    cr_moats *moats;
    cr_forest forest;
    cr_marks taken; /* the nodes whose edge upwards the demand at hand has */
    cr_id *skip;    /* by taken node: one further up, with only taken edges between */
} backbone;

/* Climbs from each terminal to the first node that has them all below it. */
static cr_status take_tree(backbone *run, cr_ids terminals, cr_arena *arena, cr_lists *parts)
{
    const cr_forest_node *nodes = run->forest.nodes.at;
    cr_ids edges = cr_moats_forest(run->moats);
    cr_id low = CR_NONE, high = 0;
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id start = nodes[cr_forest_node_of(&run->forest, NULL, terminals.at[i])].start;
        low = start < low ? start : low;
        high = start > high ? start : high;
    }
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id node = cr_forest_node_of(&run->forest, NULL, terminals.at[i]);
        while (nodes[node].start > low || nodes[node].start + nodes[node].size <= high) {
            if (cr_mark(&run->taken, node)) {
                CR_PUSH(arena, parts->items, edges.at[nodes[node].link]);
                run->skip[node] = nodes[node].parent;
            }
            if (cr_marked(&run->taken, run->skip[node]))
                run->skip[node] = run->skip[run->skip[node]];
            node = run->skip[node];
        }
    }
    return CR_OK;
}

static cr_status divide(backbone *run, cr_arena *arena, cr_lists *parts)
{
    const cr_instance *instance = run->instance;
    CR_TRY(cr_forest_init(&run->arena, &instance->graph, &run->forest));
    CR_TRY(cr_forest_build(&run->arena, &run->forest, NULL, cr_moats_forest(run->moats)));
    CR_TRY(cr_marks_init(&run->arena, &run->taken, run->forest.nodes.count));
    CR_NEW(&run->arena, run->skip, run->forest.nodes.count);
    for (cr_id demand = 0; demand < instance->demands.count; demand++) {
        cr_ids groups = cr_list(&instance->demands.groups, demand);
        cr_marks_clear(&run->taken);
        for (size_t g = 0; g < groups.count; g++) {
            cr_ids terminals = cr_list(&instance->terminals, groups.at[g]);
            if (terminals.count > 1)
                CR_TRY(take_tree(run, terminals, arena, parts));
        }
        CR_TRY(cr_lists_close(arena, parts));
    }
    return CR_OK;
}

cr_status cr_backbone(cr_arena *arena, const cr_instance *instance, const cr_control *control,
                      cr_lists *parts, cr_error *error)
{
    backbone run = {.instance = instance};
    CR_TRY(cr_moats_new(&instance->graph, &run.moats));
    cr_status status = cr_moats_grow(run.moats, (cr_slack){CR_ONE, NULL}, &instance->terminals,
                                     CR_IDS(instance->demands.groups.items), control, error);
    if (status == CR_OK)
        status = divide(&run, arena, parts);
    cr_moats_free(run.moats);
    cr_arena_free(&run.arena);
    return status;
}
