#include "graph/prune.h"

#include "graph/spanning_forest.h"

/* The least and greatest preorder place of any terminal of some groups. */
typedef struct {
    cr_id low, high;
} span;

struct cr_pruner {
    cr_arena arena;
    cr_forest forest;
    CR_VECTOR(span) spans;
    cr_id *kept;
};

cr_status cr_pruner_new(const cr_graph *graph, cr_pruner **pruner)
{
    cr_arena arena = {0};
    *pruner = cr_alloc(&arena, 1, sizeof **pruner);
    if (!*pruner || cr_forest_init(&arena, graph, &(*pruner)->forest) != CR_OK) {
        cr_arena_free(&arena);
        *pruner = NULL;
        return CR_NO_MEMORY;
    }
    (*pruner)->arena = arena;
    return CR_OK;
}

void cr_pruner_free(cr_pruner *pruner)
{
    cr_arena arena = pruner ? pruner->arena : (cr_arena){0};
    cr_arena_free(&arena);
}

static void widen(span *whole, span part)
{
    whole->low = part.low < whole->low ? part.low : whole->low;
    whole->high = part.high > whole->high ? part.high : whole->high;
}

static void mark_group(cr_pruner *pruner, const cr_sets *joined, cr_ids terminals)
{
    const cr_forest *forest = &pruner->forest;
    span group = {CR_NONE, 0};
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id node = cr_forest_node_of(forest, joined, terminals.at[i]);
        if (node != CR_NONE)
            widen(&group, (span){forest->nodes.at[node].start, forest->nodes.at[node].start});
    }
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id node = cr_forest_node_of(forest, joined, terminals.at[i]);
        if (node != CR_NONE)
            widen(&pruner->spans.at[node], group);
    }
}

/* An edge is needed if a group with a terminal below it spans more than the nodes below it. */
cr_status cr_prune(cr_pruner *pruner, const cr_sets *joined, cr_ids edges,
                   const cr_lists *terminals, cr_ids groups, cr_ids *kept)
{
    const cr_forest *forest = &pruner->forest;
    CR_TRY(cr_forest_build(&pruner->arena, &pruner->forest, joined, edges));
    CR_RESERVE(&pruner->arena, pruner->spans, forest->nodes.count);
    pruner->spans.count = forest->nodes.count;
    for (size_t i = 0; i < pruner->spans.count; i++)
        pruner->spans.at[i] = (span){CR_NONE, 0};
    for (size_t g = 0; g < groups.count; g++)
        mark_group(pruner, joined, cr_list(terminals, groups.at[g]));

    /* Flags by position at first, and then the edges kept. `edges` may be the last call's. */
    cr_id *needed;
    CR_NEW(&pruner->arena, needed, edges.count);
    for (size_t i = 0; i < forest->upward.count; i++) {
        const cr_forest_node *node = &forest->nodes.at[forest->upward.at[i]];
        span below = pruner->spans.at[forest->upward.at[i]];
        needed[node->link] = below.low < node->start || below.high >= node->start + node->size;
        widen(&pruner->spans.at[node->parent], below);
    }
    size_t count = 0;
    for (size_t i = 0; i < edges.count; i++)
        if (needed[i])
            needed[count++] = edges.at[i];
    cr_release(&pruner->arena, pruner->kept);
    pruner->kept = needed;
    *kept = (cr_ids){needed, count};
    return CR_OK;
}
