#include "solve/search/outline.h"

static cr_status add_tree(cr_arena *arena, cr_searcher *searcher, cr_id root, cr_outline *stack,
                          cr_outline *outline)
{
    const cr_graph *graph = searcher->graph;
    CR_PUSH(arena, *stack, (cr_node){.vertex = root, .parent = CR_NONE, .edge = CR_NONE});
    while (stack->count > 0) {
        cr_node node = stack->at[--stack->count];
        cr_id index = (cr_id)outline->count;
        size_t before = stack->count;
        for (cr_id a = graph->first[node.vertex]; a < graph->first[node.vertex + 1]; a++) {
            cr_arc arc = graph->arcs[a];
            if (arc.edge != node.edge && cr_marked(&searcher->edges, arc.edge))
                CR_PUSH(arena, *stack,
                        (cr_node){.vertex = arc.to,
                                  .parent = index,
                                  .edge = arc.edge,
                                  .price = cr_plan_price(&searcher->plan, arc.edge)});
        }
        node.end = index + 1;
        node.key = stack->count != before + 1;
        cr_mark(&searcher->vertices, node.vertex);
        searcher->place[node.vertex] = index;
        CR_PUSH(arena, *outline, node);
        cr_meter_visit(&searcher->meter, graph, node.vertex);
    }
    return CR_OK;
}

cr_status cr_outline_build(cr_arena *arena, cr_searcher *searcher, cr_needs needs,
                           cr_outline *outline)
{
    cr_outline stack = {0};
    *outline = (cr_outline){0};
    CR_RESERVE(arena, *outline, searcher->forest.count + needs.which.count);
    cr_mark_only(&searcher->edges, CR_IDS(searcher->forest));
    cr_marks_clear(&searcher->vertices);
    for (size_t n = 0; n < needs.which.count; n++) {
        cr_ids terminals = cr_need(needs, n);
        cr_id root = terminals.at[cr_searcher_draw(searcher, terminals.count)];
        if (!cr_marked(&searcher->vertices, root))
            CR_TRY(add_tree(arena, searcher, root, &stack, outline));
        for (size_t i = 0; i < terminals.count; i++) {
            cr_node *node = &outline->at[searcher->place[terminals.at[i]]];
            node->terminal = node->key = true;
        }
    }
    for (size_t i = outline->count; i-- > 0;) {
        const cr_node *node = &outline->at[i];
        if (node->parent != CR_NONE && outline->at[node->parent].end < node->end)
            outline->at[node->parent].end = node->end;
    }
    return CR_OK;
}
