#include "route/key_paths.h"

static cr_status add_tree(cr_arena *arena, cr_searcher *searcher, cr_id root, cr_key_tree *stack,
                          cr_key_tree *tree)
{
    const cr_graph *graph = searcher->graph;
    CR_PUSH(arena, *stack, (cr_node){.vertex = root, .parent = CR_NONE, .edge = CR_NONE});
    while (stack->count > 0) {
        cr_node node = stack->at[--stack->count];
        cr_id index = (cr_id)tree->count;
        size_t before = stack->count;
        for (cr_id a = graph->first[node.vertex]; a < graph->first[node.vertex + 1]; a++) {
            cr_arc arc = graph->arcs[a];
            if (arc.edge != node.edge && cr_marked(&searcher->edges, arc.edge))
                CR_PUSH(arena, *stack,
                        (cr_node){.vertex = arc.to,
                                  .parent = index,
                                  .edge = arc.edge,
                                  .price = cr_solution_price(&searcher->solution, arc.edge)});
        }
        node.end = index + 1;
        node.key = stack->count != before + 1;
        cr_mark(&searcher->vertices, node.vertex);
        searcher->place[node.vertex] = index;
        CR_PUSH(arena, *tree, node);
        cr_meter_visit(&searcher->meter, graph, node.vertex);
    }
    return CR_OK;
}

cr_status cr_key_tree_build(cr_arena *arena, cr_searcher *searcher, cr_needs needs,
                            cr_key_tree *tree)
{
    cr_key_tree stack = {0};
    *tree = (cr_key_tree){0};
    CR_RESERVE(arena, *tree, searcher->forest.count + needs.which.count);
    cr_mark_only(&searcher->edges, CR_IDS(searcher->forest));
    cr_marks_clear(&searcher->vertices);
    for (size_t n = 0; n < needs.which.count; n++) {
        cr_ids terminals = cr_need(needs, n);
        cr_id root = terminals.at[cr_searcher_draw(searcher, terminals.count)];
        if (!cr_marked(&searcher->vertices, root))
            CR_TRY(add_tree(arena, searcher, root, &stack, tree));
        for (size_t i = 0; i < terminals.count; i++) {
            cr_node *node = &tree->at[searcher->place[terminals.at[i]]];
            node->terminal = node->key = true;
        }
    }
    for (size_t i = tree->count; i-- > 0;) {
        const cr_node *node = &tree->at[i];
        if (node->parent != CR_NONE && tree->at[node->parent].end < node->end)
            tree->at[node->parent].end = node->end;
    }
    return CR_OK;
}
