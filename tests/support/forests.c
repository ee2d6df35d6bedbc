#include "tests/support/forests.h"

#include "model/sets.h"
#include "tests/support/testing.h"

bool edges_connect(const cr_instance *instance, cr_ids given, cr_ids edges, size_t without,
                   cr_ids groups)
{
    const cr_edge *ends = instance->graph.edges;
    cr_arena arena = {0};
    cr_sets sets;
    bool connected = true;
    assert_ok(cr_sets_init(&arena, &sets, instance->graph.vertex_count));
    for (size_t i = 0; i < given.count; i++)
        cr_sets_join(&sets, ends[given.at[i]].from, ends[given.at[i]].to);
    for (size_t i = 0; i < edges.count; i++)
        if (i != without)
            cr_sets_join(&sets, ends[edges.at[i]].from, ends[edges.at[i]].to);
    for (size_t g = 0; g < groups.count; g++) {
        cr_ids terminals = cr_list(&instance->terminals, groups.at[g]);
        for (size_t i = 1; i < terminals.count; i++)
            connected &=
                cr_sets_find(&sets, terminals.at[0]) == cr_sets_find(&sets, terminals.at[i]);
    }
    cr_arena_free(&arena);
    return connected;
}

void assert_minimal_forest(const cr_instance *instance, cr_ids given, cr_ids edges, cr_ids groups)
{
    require(edges_connect(instance, given, edges, SIZE_MAX, groups));
    for (size_t i = 0; i < edges.count; i++)
        if (edges_connect(instance, given, edges, i, groups))
            test_fail("edge %u is not needed", edges.at[i] + 1);
}
