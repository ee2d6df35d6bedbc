#include "model/builder.h"

#include "model/limits.h"

static cr_quoted quoted(const cr_names *names, cr_id id)
{
    return cr_quote(cr_name_text(names, id));
}

static cr_status too_many(const char *what, unsigned limit, cr_error *error)
{
    return CR_FAIL(error, CR_LIMIT, "more than the limit of %u %s", limit, what);
}

cr_status cr_builder_vertex(cr_builder *builder, cr_text name, cr_id *vertex, cr_error *error)
{
    cr_instance *instance = &builder->instance;
    CR_TRY(cr_names_intern(&instance->arena, &instance->vertex_names, name, vertex));
    return *vertex < CR_MAX_VERTICES ? CR_OK : too_many("vertices", CR_MAX_VERTICES, error);
}

cr_status cr_builder_numbered_vertices(cr_builder *builder, uint64_t count, cr_error *error)
{
    cr_instance *instance = &builder->instance;
    if (count > CR_MAX_VERTICES)
        return too_many("vertices", CR_MAX_VERTICES, error);
    return cr_names_number(&instance->arena, &instance->vertex_names, (cr_id)count);
}

static cr_status pad_positions(cr_builder *builder, size_t count)
{
    const cr_position none = {{CR_ZERO, CR_ZERO}, {CR_ZERO, CR_ZERO}};
    while (builder->positions.count < count)
        CR_PUSH(&builder->instance.arena, builder->positions, none);
    return CR_OK;
}

static cr_fraction keep_fraction(cr_arena *arena, cr_fraction value)
{
    return (cr_fraction){cr_keep(arena, value.numerator), cr_keep(arena, value.denominator)};
}

cr_status cr_builder_position(cr_builder *builder, cr_id vertex, cr_position position)
{
    cr_arena *arena = &builder->instance.arena;
    CR_TRY(pad_positions(builder, (size_t)vertex + 1));
    builder->positions.at[vertex] =
        (cr_position){keep_fraction(arena, position.x), keep_fraction(arena, position.y)};
    return CR_OK;
}

cr_status cr_builder_edge(cr_builder *builder, cr_id from, cr_id to, cr_fraction cost,
                          cr_error *error)
{
    cr_instance *instance = &builder->instance;
    if (cr_less(cost.numerator, CR_ZERO))
        return CR_FAIL(error, CR_BAD_INPUT, "the edge from %s to %s has a negative cost",
                       quoted(&instance->vertex_names, from).text,
                       quoted(&instance->vertex_names, to).text);
    if (builder->edges.count == CR_MAX_EDGES)
        return too_many("edges", CR_MAX_EDGES, error);
    CR_PUSH(&instance->arena, builder->edges, (cr_edge){from, to});
    return cr_column_add(&instance->arena, &builder->costs, cost, CR_MAX_SCALE_BITS, error);
}

/* Adds a packet's or group's name, which must be new. */
static cr_status declare(cr_arena *arena, cr_names *names, const char *kind, cr_text name,
                         cr_id *id, cr_error *error)
{
    cr_id known = names->count;
    if (known == CR_MAX_NAMES)
        return CR_FAIL(error, CR_LIMIT, "more than the limit of %u %ss", CR_MAX_NAMES, kind);
    CR_TRY(cr_names_intern(arena, names, name, id));
    if (*id < known)
        return CR_FAIL(error, CR_BAD_INPUT, "%s %s is declared twice", kind,
                       quoted(names, *id).text);
    return CR_OK;
}

cr_status cr_builder_packet(cr_builder *builder, cr_text name, cr_fraction weight, cr_id *packet,
                            cr_error *error)
{
    cr_instance *instance = &builder->instance;
    CR_TRY(declare(&instance->arena, &instance->packet_names, "packet", name, packet, error));
    if (cr_less(weight.numerator, CR_ZERO))
        return CR_FAIL(error, CR_BAD_INPUT, "packet %s has a negative weight",
                       quoted(&instance->packet_names, *packet).text);
    return cr_column_add(&instance->arena, &builder->weights, weight, CR_MAX_SCALE_BITS, error);
}

static cr_status add_terminals(cr_builder *builder, cr_id group, cr_ids terminals)
{
    cr_instance *instance = &builder->instance;
    while (builder->last_group.count < instance->vertex_names.count)
        CR_PUSH(&instance->arena, builder->last_group, 0);
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id vertex = terminals.at[i];
        if (builder->last_group.at[vertex] != group + 1)
            CR_PUSH(&instance->arena, instance->terminals.items, vertex);
        builder->last_group.at[vertex] = group + 1;
    }
    return cr_lists_close(&instance->arena, &instance->terminals);
}

cr_status cr_builder_group(cr_builder *builder, cr_text name, cr_ids terminals, cr_ids packets,
                           cr_error *error)
{
    cr_instance *instance = &builder->instance;
    cr_id_vector *wanted = &instance->packets.items;
    cr_id group;
    CR_TRY(declare(&instance->arena, &instance->group_names, "group", name, &group, error));
    if (packets.count == 0)
        return CR_FAIL(error, CR_BAD_INPUT, "group %s demands no packets",
                       quoted(&instance->group_names, group).text);
    if (instance->terminals.items.count + terminals.count > CR_MAX_ITEMS ||
        wanted->count + packets.count > CR_MAX_ITEMS)
        return too_many("terminals or packets over all groups", CR_MAX_ITEMS, error);
    CR_TRY(add_terminals(builder, group, terminals));

    size_t start = wanted->count;
    for (size_t i = 0; i < packets.count; i++)
        CR_PUSH(&instance->arena, *wanted, packets.at[i]);
    wanted->count = start + cr_ids_sort_unique(wanted->at + start, packets.count);
    return cr_lists_close(&instance->arena, &instance->packets);
}

static cr_status complete(cr_builder *builder, cr_error *error)
{
    cr_instance *instance = &builder->instance;
    cr_arena *arena = &instance->arena;
    CR_TRY(cr_column_finish(arena, &builder->costs, error));
    CR_TRY(cr_column_finish(arena, &builder->weights, error));
    if (builder->positions.count > 0)
        CR_TRY(pad_positions(builder, instance->vertex_names.count));
    cr_release(arena, builder->last_group.at);

    instance->graph = (cr_graph){.vertex_count = instance->vertex_names.count,
                                 .edge_count = (cr_id)builder->edges.count,
                                 .edges = builder->edges.at,
                                 .cost = builder->costs.values.at,
                                 .cost_scale = builder->costs.scale};
    instance->positions = builder->positions.at;
    instance->weight = builder->weights.values.at;
    instance->weight_scale = builder->weights.scale;
    instance->scale = cr_mul(arena, builder->costs.scale, builder->weights.scale);
    instance->packet_count = instance->packet_names.count;
    instance->group_count = instance->group_names.count;
    CR_TRY(cr_graph_link(arena, &instance->graph));
    return cr_demands_build(arena, &instance->packets, instance->packet_count, instance->weight,
                            &instance->demands);
}

cr_status cr_builder_finish(cr_builder *builder, cr_instance *instance, cr_error *error)
{
    cr_status status = complete(builder, error);
    if (status != CR_OK)
        cr_instance_free(&builder->instance);
    *instance = builder->instance;
    *builder = (cr_builder){0};
    return status;
}

void cr_builder_free(cr_builder *builder)
{
    cr_instance_free(&builder->instance);
    *builder = (cr_builder){0};
}
