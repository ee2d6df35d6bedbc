/*
 * Turns the ends of edges into vertices, where a file lists no nodes. A data frame prints the
 * number 3 as 3.0 or 3.0e+00 once its column is floating point, and each is the vertex 3.
 */
#include "formats/network/topology.h"

#include "formats/literal.h"
#include "formats/numeral.h"

/* Among numbers, `nan` is a missing end, and as a vertex it would join edges that do not meet. */
static cr_status refuse_missing(const cr_topology *topology)
{
    const cr_roll *ids = &topology->ids;
    cr_id missing = CR_NONE;
    for (cr_id id = ids->names.count; id-- > 0;) {
        cr_text name = cr_name_text(&ids->names, id);
        if (cr_is_missing(name))
            missing = id;
        else if (!cr_looks_numeric(name))
            return CR_OK;
    }
    if (missing == CR_NONE || ids->names.count < 3)
        return CR_OK;
    return CR_REFUSE(
        topology->reading, ids->lines.at[missing],
        "an end of the edge is %s, where all others are numbers; fill it in, or remove the row",
        cr_quote(cr_name_text(&ids->names, missing)).text);
}

/* Sets the flag of each id that is to be spelled in plain digits. NULL if there is none. */
static cr_status find_respelled(const cr_topology *topology, bool **respelled)
{
    cr_reading *reading = topology->reading;
    const cr_roll *ids = &topology->ids;
    unsigned char *kinds;
    bool some = false;
    *respelled = NULL;
    CR_NEW(&reading->scratch, kinds, ids->names.count);
    for (cr_id id = 0; id < ids->names.count; id++) {
        kinds[id] = (unsigned char)cr_whole_of(cr_name_text(&ids->names, id)).kind;
        some |= kinds[id] == CR_RESPELLED;
        if (kinds[id] == CR_ROUNDED)
            return CR_REFUSE(reading, ids->lines.at[id],
                             "vertex %s has lost its last digits, as in a spreadsheet; save the "
                             "ids as text",
                             cr_quote(cr_name_text(&ids->names, id)).text);
        /* Beside 1.1 and 1.10, which are two names, 1.0 is a name too. */
        if (kinds[id] == CR_FRACTIONAL)
            return CR_OK;
    }
    if (!some)
        return CR_OK;
    bool from_numbers = true, to_numbers = true;
    for (size_t e = 0; e < topology->edges.count; e++) {
        from_numbers &= kinds[topology->edges.at[e].from] != CR_NO_NUMBER;
        to_numbers &= kinds[topology->edges.at[e].to] != CR_NO_NUMBER;
    }
    CR_NEW(&reading->scratch, *respelled, ids->names.count);
    for (size_t e = 0; e < topology->edges.count; e++) {
        cr_edge edge = topology->edges.at[e];
        (*respelled)[edge.from] |= from_numbers && kinds[edge.from] == CR_RESPELLED;
        (*respelled)[edge.to] |= to_numbers && kinds[edge.to] == CR_RESPELLED;
    }
    reading->whole_numbers = from_numbers || to_numbers;
    return CR_OK;
}

cr_status cr_topology_add_ends(cr_topology *topology, cr_id *vertex_of)
{
    cr_reading *reading = topology->reading;
    cr_instance *instance = &reading->builder.instance;
    const cr_roll *ids = &topology->ids;
    bool *respelled;
    CR_TRY(refuse_missing(topology));
    CR_TRY(find_respelled(topology, &respelled));
    for (cr_id id = 0; id < ids->names.count; id++) {
        cr_whole whole;
        cr_text name = cr_name_text(&ids->names, id);
        if (respelled && respelled[id]) {
            whole = cr_whole_of(name);
            name = cr_text_of(whole.text);
        }
        cr_status status =
            cr_builder_vertex(&reading->builder, name, &vertex_of[id], reading->error);
        CR_TRY(cr_at_line(reading, ids->lines.at[id], status));
    }
    if (!reading->whole_numbers || instance->vertex_names.count < ids->names.count)
        return CR_OK;
    for (cr_id id = 0, same; id < ids->names.count; id++)
        CR_TRY(cr_names_intern(&instance->arena, &reading->other_names,
                               cr_name_text(&ids->names, id), &same));
    return CR_OK;
}
