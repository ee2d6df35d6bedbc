/* Reads a network: tells its format, runs that reader, sets the costs, and adds the demands. */
#include "formats/network/reading.h"

#include "formats/scanner.h"

typedef struct {
    const char *name;
    cr_status (*read)(cr_reading *reading);
    bool has_attributes;
} network_format;

static const network_format formats[] = {
    {"cov", cr_read_cov, false},      {"stp", cr_read_stp, false},
    {"gml", cr_read_gml, true},       {"graphml", cr_read_graphml, true},
    {"sndlib", cr_read_sndlib, true}, {"edges", cr_read_edge_list, true},
};

static cr_status find_format(const char *name, const network_format **format, cr_error *error)
{
    cr_text text = cr_text_of(name);
    if (cr_is_keyword(text, "csv") || cr_is_keyword(text, "tsv"))
        text = cr_text_of("edges");
    if (cr_is_keyword(text, "pace") || cr_is_keyword(text, "gr"))
        text = cr_text_of("stp");
    for (*format = formats; *format < formats + sizeof formats / sizeof *formats; ++*format)
        if (cr_is_keyword(text, (*format)->name))
            return CR_OK;
    return CR_FAIL(error, CR_BAD_INPUT,
                   "unknown format %s; choose cov, stp, gml, graphml, sndlib or edges",
                   cr_quote(text).text);
}

static cr_status load(cr_reading *reading, const cr_source *source)
{
    cr_arena_free(&reading->scratch);
    return cr_document_load(&reading->scratch, source, &reading->document, reading->error);
}

static cr_status note_encoding(cr_reading *reading, const char *what)
{
    if (!reading->document.legacy_line)
        return CR_OK;
    return cr_note(reading, "line %zu of the %s is not UTF-8, so it was read as Windows-1252",
                   reading->document.legacy_line, what);
}

/* A format with one cost to an edge answers to the usual names for it. */
static cr_status check_attribute(cr_reading *reading, const network_format *format)
{
    cr_text name = cr_text_of(reading->attribute ? reading->attribute : "cost");
    if (format->has_attributes || cr_is_keyword(name, "cost") || cr_is_keyword(name, "weight"))
        return CR_OK;
    return CR_REFUSE(reading, 0,
                     "edges in the %s format have one cost and no attribute %s; leave out --cost, "
                     "or choose hops or km",
                     format->name, cr_quote(name).text);
}

static cr_status read_graph(cr_reading *reading, const cr_source *source)
{
    const cr_read_options *options = reading->options;
    const network_format *format = NULL;
    cr_text cost = cr_text_of(options->cost ? options->cost : "");
    bool hops = cr_is_keyword(cost, "hops");
    reading->computed_costs = hops || cr_is_keyword(cost, "km");
    reading->attribute = reading->computed_costs ? NULL : options->cost;
    if (options->format)
        CR_TRY(find_format(options->format, &format, reading->error));

    CR_TRY(load(reading, source));
    const char *detected = cr_detect_format(&reading->scratch, &reading->document);
    if (!detected)
        return CR_REFUSE(reading, 0, "the file is empty, or holds only comments");
    if (!format)
        CR_TRY(find_format(detected, &format, reading->error));
    CR_TRY(check_attribute(reading, format));
    reading->facts = (cr_network_facts){.format = format->name, .costs = "file"};
    reading->draft.file = reading->document.name;
    CR_TRY(format->read(reading));
    CR_TRY(note_encoding(reading, "network"));
    if (!reading->computed_costs)
        return CR_OK;
    return hops ? cr_use_hops(reading) : cr_use_kilometres(reading);
}

static cr_status read_demands(cr_reading *reading, const cr_draft *own)
{
    bool is_table;
    CR_TRY(load(reading, reading->options->demands));
    reading->draft.file = reading->document.name;
    CR_TRY(note_encoding(reading, "demands"));
    CR_TRY(cr_read_demand_table(reading, &is_table));
    if (!is_table)
        CR_TRY(cr_read_cov_demands(reading));
    if (reading->draft.groups.names.count == 0)
        return CR_REFUSE(reading, 0,
                         "the file gives no groups; write `group NAME TERMINAL... : PACKET...` "
                         "lines, or rows under the header `group,terminals,packets`");
    return cr_settle_weights(reading, own);
}

static cr_status replace_demands(cr_reading *reading)
{
    cr_draft own = reading->draft;
    reading->draft = (cr_draft){0};
    cr_status status = read_demands(reading, &own);
    cr_draft_free(&own);
    return status;
}

static cr_status read_instance(cr_reading *reading, const cr_source *source, cr_instance *instance)
{
    CR_TRY(read_graph(reading, source));
    const char *name = reading->document.name;
    if (reading->options->demands)
        CR_TRY(replace_demands(reading));
    CR_TRY(cr_draft_build(&reading->draft, reading->options->terminals_only, &reading->builder,
                          reading->error));
    /* The text goes before the adjacency lists are made, which keeps the peak of memory low. */
    cr_arena_free(&reading->scratch);
    cr_draft_free(&reading->draft);
    return cr_locate(cr_builder_finish(&reading->builder, instance, reading->error), name, 0,
                     reading->error);
}

cr_status cr_read_network(const cr_source *source, const cr_read_options *options,
                          cr_instance *instance, cr_network_facts *facts, cr_error *error)
{
    const cr_read_options defaults = {0};
    cr_reading reading = {.options = options ? options : &defaults, .error = error};
    *instance = (cr_instance){0};
    cr_status status = read_instance(&reading, source, instance);
    if (facts)
        *facts = status == CR_OK ? reading.facts : (cr_network_facts){0};
    cr_builder_free(&reading.builder);
    cr_draft_free(&reading.draft);
    cr_arena_free(&reading.scratch);
    return status;
}
