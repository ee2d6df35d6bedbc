#include "paper/two_core.h"

static bool in_core(const cr_core *core, cr_id vertex)
{
    return core->inward[vertex].to == CR_NONE;
}

/* Takes off a leaf, and then each vertex that this leaves as one. */
static void peel(cr_adjacency whole, cr_core *core, cr_id *degree, cr_id vertex)
{
    while (degree[vertex] == 1) {
        const cr_arc *arc = &whole.arcs[whole.first[vertex]];
        while (!in_core(core, arc->to))
            arc++;
        core->inward[vertex] = *arc;
        degree[vertex] = 0;
        vertex = arc->to;
        degree[vertex]--;
    }
}

cr_status cr_core_find(cr_arena *arena, cr_id vertex_count, cr_adjacency whole, cr_core *core)
{
    cr_id *degree, *first;
    cr_arc *arcs;
    CR_NEW(arena, degree, vertex_count);
    CR_NEW(arena, core->inward, vertex_count);
    for (cr_id vertex = 0; vertex < vertex_count; vertex++) {
        degree[vertex] = whole.end[vertex] - whole.first[vertex];
        core->inward[vertex].to = CR_NONE;
    }
    for (cr_id vertex = 0; vertex < vertex_count; vertex++)
        peel(whole, core, degree, vertex);

    CR_NEW(arena, first, (size_t)vertex_count + 1);
    for (cr_id vertex = 0; vertex < vertex_count; vertex++)
        first[vertex + 1] = first[vertex] + degree[vertex];
    CR_NEW(arena, arcs, first[vertex_count]);
    for (cr_id vertex = 0, kept = 0; vertex < vertex_count; vertex++)
        for (cr_id i = whole.first[vertex]; kept < first[vertex + 1]; i++)
            if (in_core(core, whole.arcs[i].to))
                arcs[kept++] = whole.arcs[i];
    core->adjacency = (cr_adjacency){first, first + 1, arcs};
    return CR_OK;
}
