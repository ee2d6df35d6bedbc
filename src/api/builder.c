/* Builds an instance from a program's strings, remembering the first failure. */
#include "model/builder.h"

#include <stdlib.h>

#include "api/run.h"
#include "formats/numeral.h"
#include "formats/suggest.h"

struct covroute_builder {
    cr_builder model;
    cr_arena scratch; /* for one call */
    cr_status status;
    cr_error error;
};

covroute_builder *covroute_builder_new(void)
{
    return calloc(1, sizeof(covroute_builder));
}

static bool is_sound(const covroute_builder *builder)
{
    return builder && builder->status == CR_OK;
}

/* Ends a call. A failure's message starts with the item that was being added. */
static void settle(covroute_builder *builder, cr_status status, const char *kind, const char *name)
{
    cr_arena_free(&builder->scratch);
    builder->status = status;
    if (status != CR_OK && status != CR_NO_MEMORY)
        cr_error_prefix(&builder->error, "%s %s: ", kind,
                        name ? cr_quote(cr_text_of(name)).text : "NULL");
}

static cr_status take_name(covroute_builder *builder, const char *name, cr_text *text)
{
    if (!name)
        return CR_FAIL(&builder->error, CR_BAD_INPUT, "a name is NULL");
    *text = cr_text_of(name);
    return CR_OK;
}

static cr_status take_number(covroute_builder *builder, const char *text, cr_fraction *value)
{
    return cr_parse_number(&builder->scratch, cr_text_of(text ? text : "1"), CR_MAX_DIGITS, value,
                           &builder->error);
}

static cr_status take_vertex(covroute_builder *builder, const char *name, cr_id *vertex)
{
    cr_text text;
    CR_TRY(take_name(builder, name, &text));
    return cr_builder_vertex(&builder->model, text, vertex, &builder->error);
}

static cr_status add_vertex(covroute_builder *builder, const char *name, const char *x,
                            const char *y)
{
    cr_id vertex;
    CR_TRY(take_vertex(builder, name, &vertex));
    if (!x && !y)
        return CR_OK;
    if (!x || !y)
        return CR_FAIL(&builder->error, CR_BAD_INPUT, "give both x and y, or neither");
    cr_position position;
    CR_TRY(take_number(builder, x, &position.x));
    CR_TRY(take_number(builder, y, &position.y));
    return cr_builder_position(&builder->model, vertex, position);
}

void covroute_builder_vertex(covroute_builder *builder, const char *name, const char *x,
                             const char *y)
{
    if (is_sound(builder))
        settle(builder, add_vertex(builder, name, x, y), "vertex", name);
}

static cr_status add_edge(covroute_builder *builder, const char *from, const char *to,
                          const char *cost)
{
    cr_edge edge;
    cr_fraction value;
    CR_TRY(take_vertex(builder, from, &edge.from));
    CR_TRY(take_vertex(builder, to, &edge.to));
    CR_TRY(take_number(builder, cost, &value));
    return cr_builder_edge(&builder->model, edge.from, edge.to, value, &builder->error);
}

void covroute_builder_edge(covroute_builder *builder, const char *from, const char *to,
                           const char *cost)
{
    if (is_sound(builder))
        settle(builder, add_edge(builder, from, to, cost), "edge from", from);
}

static cr_status add_packet(covroute_builder *builder, const char *name, const char *weight)
{
    cr_text text;
    cr_fraction value;
    cr_id packet;
    CR_TRY(take_name(builder, name, &text));
    CR_TRY(take_number(builder, weight, &value));
    return cr_builder_packet(&builder->model, text, value, &packet, &builder->error);
}

void covroute_builder_packet(covroute_builder *builder, const char *name, const char *weight)
{
    if (is_sound(builder))
        settle(builder, add_packet(builder, name, weight), "packet", name);
}

static cr_status find_all(covroute_builder *builder, const char *kind, const cr_names *known,
                          const char *const *names, size_t count, cr_ids *found)
{
    if (count > 0 && !names)
        return CR_FAIL(&builder->error, CR_BAD_INPUT, "the list of %s names is NULL", kind);
    cr_id *ids;
    CR_NEW(&builder->scratch, ids, count);
    for (size_t i = 0; i < count; i++) {
        cr_text text;
        CR_TRY(take_name(builder, names[i], &text));
        ids[i] = cr_names_find(known, text);
        if (ids[i] == CR_NONE) {
            cr_error_unknown(&builder->error, kind, known, text);
            return CR_BAD_INPUT;
        }
    }
    *found = (cr_ids){ids, count};
    return CR_OK;
}

void covroute_builder_group(covroute_builder *builder, const char *name,
                            const char *const *terminals, size_t terminal_count,
                            const char *const *packets, size_t packet_count)
{
    if (!is_sound(builder))
        return;
    const cr_instance *known = &builder->model.instance;
    cr_text text = {0};
    cr_ids members = {0}, wanted = {0};
    cr_status status = take_name(builder, name, &text);
    if (status == CR_OK)
        status =
            find_all(builder, "vertex", &known->vertex_names, terminals, terminal_count, &members);
    if (status == CR_OK)
        status = find_all(builder, "packet", &known->packet_names, packets, packet_count, &wanted);
    if (status == CR_OK)
        status = cr_builder_group(&builder->model, text, members, wanted, &builder->error);
    settle(builder, status, "group", name);
}

static cr_status finish(covroute_builder *builder, covroute_instance **instance)
{
    CR_TRY(builder->status);
    if (!instance)
        return CR_OK;
    cr_instance model;
    CR_TRY(cr_builder_finish(&builder->model, &model, &builder->error));
    return cr_instance_wrap(&model, instance);
}

covroute_status covroute_builder_finish(covroute_builder *builder, covroute_instance **instance,
                                        covroute_error *error)
{
    if (instance)
        *instance = NULL;
    if (!builder)
        return cr_export(CR_NO_MEMORY, NULL, error);
    covroute_status status = cr_export(finish(builder, instance), &builder->error, error);
    cr_builder_free(&builder->model);
    free(builder);
    return status;
}
