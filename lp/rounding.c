/*
 * Takahashi and Matsuyama's heuristic, from the largest demand down: each group's tree grows by the
 * shortest path to its nearest terminal. An edge's length is what the demand's packets would still
 * cost there, less the share that the LP has bought.
 */
#include "lp/rounding.h"

#include <math.h>

#include "lp/paths.h"
#include "lp/relaxation.h"

/* Bought edges keep this much of their length, in the first of two tries, to break ties. */
#define TIE_BREAK 1e-3

typedef struct {
    cr_arena *arena;
    const cr_formulation *model;
    const cr_graph *graph;
    const double *value;
    double floor;
    cr_budget *budget;
    bool may_stop; /* there is a routing already */

    double *cost;   /* by edge, scaled to fit a double */
    double *weight; /* by layer: that of the classes weighed in it */
    bool *paid;     /* by layer and edge */
    bool *is_payer; /* by layer */
    cr_id_vector payers, route;
    double *length; /* by edge, for the demand at hand */

    cr_paths paths;         /* from the tree */
    bool *in_tree, *wanted; /* by vertex */
} rounder;

cr_status cr_incumbent_offer(cr_incumbent *best, const cr_instance *instance,
                             const cr_routing *routing)
{
    cr_int cost;
    CR_TRY(cr_routing_cost(&best->arena, instance, routing, &cost));
    if (best->found && !cr_less(cost, best->cost))
        return CR_OK;
    cr_routing_free(&best->routing);
    best->found = true;
    best->cost = cost;
    return cr_routing_append(&best->routing, routing);
}

void cr_incumbent_free(cr_incumbent *best)
{
    cr_routing_free(&best->routing);
    cr_arena_free(&best->arena);
}

static double share_left(const rounder *work, cr_id id, cr_id edge)
{
    double bought = 0;
    for (const cr_layer *layer = &work->model->layers.at[id]; work->value && layer;
         layer = cr_layer_above(work->model, layer))
        for (cr_id k = 0; k < cr_layer_width(layer); k++)
            bought += work->value[cr_edge_column(layer, edge) + k];
    return bought > 1 - 100 * CR_LP_EPSILON ? work->floor : fmax(1 - bought, work->floor);
}

static cr_status set_lengths(rounder *work, cr_ids classes)
{
    cr_id edge_count = work->graph->edge_count;
    work->payers.count = 0;
    for (size_t i = 0; i < classes.count; i++) {
        cr_id layer = work->model->layer_of_class[classes.at[i]];
        if (layer != CR_NONE && !work->is_payer[layer]) {
            work->is_payer[layer] = true;
            CR_PUSH(work->arena, work->payers, layer);
        }
    }
    for (cr_id edge = 0; edge < edge_count; edge++)
        work->length[edge] = 0;
    for (size_t i = 0; i < work->payers.count; i++) {
        cr_id layer = work->payers.at[i];
        work->is_payer[layer] = false;
        for (cr_id edge = 0; edge < edge_count; edge++)
            if (!work->paid[(size_t)layer * edge_count + edge])
                work->length[edge] +=
                    work->cost[edge] * work->weight[layer] * share_left(work, layer, edge);
    }
    work->budget->spent += work->payers.count * edge_count;
    return CR_OK;
}

/* Buys the path from the tree to the vertex. */
static cr_status join_tree(rounder *work, cr_id vertex)
{
    while (!work->in_tree[vertex]) {
        cr_id edge = work->paths.way_back[vertex];
        work->in_tree[vertex] = true;
        CR_TRY(cr_paths_add_source(&work->paths, vertex));
        work->length[edge] = 0;
        for (size_t i = 0; i < work->payers.count; i++)
            work->paid[(size_t)work->payers.at[i] * work->graph->edge_count + edge] = true;
        CR_PUSH(work->arena, work->route, edge);
        vertex = cr_other_end(work->graph, edge, vertex);
    }
    return CR_OK;
}

static cr_status route_group(rounder *work, cr_ids terminals, cr_id root)
{
    work->route.count = 0;
    for (size_t i = 0; i < terminals.count; i++)
        work->wanted[terminals.at[i]] = true;
    work->in_tree[root] = true;
    CR_TRY(cr_paths_add_source(&work->paths, root));
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id nearest;
        CR_TRY(cr_paths_find(&work->paths, work->wanted, &nearest));
        work->wanted[nearest] = false;
        CR_TRY(join_tree(work, nearest));
        work->budget->spent += work->paths.work;
        work->paths.work = 0;
        if (work->may_stop)
            CR_TRY(cr_spend(work->budget, 0));
    }
    for (size_t i = 0; i < work->paths.touched.count; i++)
        work->in_tree[work->paths.touched.at[i]] = false;
    cr_paths_clear(&work->paths);
    return CR_OK;
}

/* A positive number relative to 2^bits. It stays positive, however small, so it is never free. */
static double relative(cr_int number, size_t bits)
{
    return cr_is_zero(number) ? 0 : fmax(cr_quotient(number, CR_ONE, -(long)bits), 1e-100);
}

/* The length halfway between those of the least and the greatest positive number. */
static size_t middle_bits(const cr_int *numbers, size_t count)
{
    size_t least = SIZE_MAX, most = 0;
    for (size_t i = 0; i < count; i++) {
        size_t bits = cr_bits(numbers[i]);
        least = bits < least && !cr_is_zero(numbers[i]) ? bits : least;
        most = bits > most ? bits : most;
    }
    return least > most ? 0 : (least + most) / 2;
}

static cr_status prepare(rounder *work)
{
    const cr_instance *instance = work->model->instance;
    const cr_graph *graph = work->graph;
    size_t layer_count = work->model->layers.count,
           middle = middle_bits(graph->cost, graph->edge_count);
    CR_NEW(work->arena, work->cost, graph->edge_count);
    CR_NEW(work->arena, work->length, graph->edge_count);
    CR_NEW(work->arena, work->weight, layer_count);
    CR_NEW(work->arena, work->is_payer, layer_count);
    CR_NEW(work->arena, work->paid, layer_count * graph->edge_count);
    CR_TRY(cr_paths_init(work->arena, graph, work->length, &work->paths));
    CR_NEW(work->arena, work->wanted, graph->vertex_count);
    CR_NEW(work->arena, work->in_tree, graph->vertex_count);
    for (cr_id edge = 0; edge < graph->edge_count; edge++)
        work->cost[edge] = relative(graph->cost[edge], middle);
    const cr_int *weights = instance->demands.class_weight;
    middle = middle_bits(weights, instance->demands.class_count);
    for (cr_id class_id = 0; class_id < instance->demands.class_count; class_id++)
        if (work->model->layer_of_class[class_id] != CR_NONE)
            work->weight[work->model->layer_of_class[class_id]] +=
                relative(weights[class_id], middle);
    return CR_OK;
}

static cr_status route_all(rounder *work, uint64_t turn, cr_routing *routing)
{
    const cr_instance *instance = work->model->instance;
    CR_TRY(prepare(work));
    for (cr_id demand = 0; demand < instance->demands.count; demand++) {
        cr_ids groups = cr_list(&instance->demands.groups, demand);
        bool measured = false;
        for (size_t i = 0; i < groups.count; i++) {
            cr_id group = groups.at[(i + turn) % groups.count];
            cr_ids terminals = cr_list(&instance->terminals, group);
            if (terminals.count < 2)
                continue;
            if (!measured)
                CR_TRY(set_lengths(work, cr_list(&instance->demands.classes, demand)));
            measured = true;
            CR_TRY(route_group(work, terminals, terminals.at[turn % terminals.count]));
            CR_TRY(cr_routing_add(routing, group, CR_IDS(work->route)));
        }
    }
    return CR_OK;
}

cr_status cr_round(const cr_formulation *model, const double *value, uint64_t turn,
                   cr_budget *budget, cr_incumbent *best)
{
    cr_status status = CR_OK;
    for (int attempt = 0; attempt < (value ? 2 : 1) && status == CR_OK; attempt++) {
        cr_arena scratch = {0};
        cr_routing routing = {0};
        rounder work = {.arena = &scratch,
                        .model = model,
                        .graph = &model->instance->graph,
                        .value = value,
                        .budget = budget,
                        .may_stop = best->found,
                        .floor = attempt == 0 ? TIE_BREAK : 0};
        status = route_all(&work, turn + (uint64_t)attempt, &routing);
        if (status == CR_OK)
            status = cr_incumbent_offer(best, model->instance, &routing);
        cr_routing_free(&routing);
        cr_arena_free(&scratch);
    }
    return status;
}
