/*
 * Reads node-link JSON, as networkx and D3 write it, and a bare list of edges, as pandas writes
 * records. YAJL hands over each number as its text, so nothing is rounded.
 */
#ifdef HAVE_CONFIG_H
#include "config.h"
#endif

#include "formats/network/topology.h"

#ifdef HAVE_YAJL

#include <setjmp.h>
#include <string.h>

#include <yajl/yajl_parse.h>

#include "formats/literal.h"
#include "formats/titles.h"
#include "formats/unicode.h"
#include "model/limits.h"

/* What a list or an object describes. IN_ID is a list that stands for a tuple. */
typedef enum {
    IN_FILE,
    IN_GRAPH,
    IN_NODES,
    IN_EDGES,
    IN_NODE,
    IN_EDGE,
    IN_EDGE_PART,
    IN_ID,
    IN_OTHER
} place;

typedef struct {
    cr_topology topology;
    yajl_handle parser;
    jmp_buf no_memory;
    cr_status status;
    cr_text text;
    size_t counted, line; /* the line of that many bytes */

    place open[CR_MAX_NESTING + 1];
    size_t depth;
    CR_VECTOR(char) key; /* the last one; in a part of an edge, OUTER.INNER */
    size_t outer_length;
    cr_element element; /* the node or edge that is open */
    cr_text *tuple;     /* the id or end that an open list spells */
    CR_VECTOR(char) spelling;
    bool has_nodes, has_edges, has_ids;
} json_reader;

static size_t line_at(json_reader *reader, size_t offset)
{
    for (; reader->counted + 1 < offset && reader->counted < reader->text.length; reader->counted++)
        reader->line += reader->text.at[reader->counted] == '\n';
    return reader->line;
}

static size_t current_line(json_reader *reader)
{
    return line_at(reader, yajl_get_bytes_consumed(reader->parser));
}

#define REFUSE(reader, ...) CR_REFUSE((reader)->topology.reading, current_line(reader), __VA_ARGS__)

#define ADVICE "; save networkx's node_link_data, or a list of edges with `source` and `target`"

static cr_text key_of(const json_reader *reader)
{
    return (cr_text){reader->key.count ? reader->key.at : "", reader->key.count};
}

static bool has_key(const json_reader *reader, const char *key)
{
    return cr_same_text(key_of(reader), cr_text_of(key));
}

#define APPEND(reader, vector, text)                                                               \
    do {                                                                                           \
        CR_RESERVE(&(reader)->topology.reading->scratch, vector, (vector).count + (text).length);  \
        memcpy((vector).at + (vector).count, (text).at, (text).length);                            \
        (vector).count += (text).length;                                                           \
    } while (0)

static cr_status spell(json_reader *reader, cr_text text)
{
    APPEND(reader, reader->spelling, text);
    return CR_OK;
}

/* Where the open element keeps the value of this key, if that is its id or an end. */
static cr_text *own_slot(json_reader *reader)
{
    cr_element *element = &reader->element;
    place kind = reader->open[reader->depth];
    if (kind == IN_NODE)
        return has_key(reader, "id") ? &element->id : NULL;
    if (kind != IN_EDGE)
        return NULL;
    if (has_key(reader, "source") ||
        (!element->from.at && cr_title_among(key_of(reader), "source from")))
        return &element->from;
    return has_key(reader, "target") ||
                   (!element->to.at && cr_title_among(key_of(reader), "target to"))
               ? &element->to
               : NULL;
}

static cr_status give_value(json_reader *reader, cr_text text)
{
    return cr_topology_named_value(&reader->topology, key_of(reader), text, reader->element.line,
                                   true);
}

/* A tuple is named as Python prints it: (0, 1) or ('a', 2). */
static cr_status add_to_tuple(json_reader *reader, cr_text text, bool quoted)
{
    CR_TRY(spell(reader, cr_text_of(reader->spelling.count ? ", " : "(")));
    CR_TRY(spell(reader, cr_text_of(quoted ? "'" : "")));
    CR_TRY(spell(reader, text));
    return spell(reader, cr_text_of(quoted ? "'" : ""));
}

static cr_status read_scalar(json_reader *reader, cr_text text, bool quoted)
{
    place kind = reader->open[reader->depth];
    cr_text *slot = own_slot(reader);
    if (cr_text_holds(text, '\0') || !cr_is_utf8(text))
        return REFUSE(reader, "a string holds \\u0000 or half of a character; remove it");
    if (kind == IN_ID)
        return add_to_tuple(reader, text, quoted);
    if (kind == IN_EDGES || kind == IN_FILE)
        return REFUSE(reader, "this JSON is no graph" ADVICE);
    if (kind == IN_NODES) {
        reader->element = (cr_element){.line = current_line(reader), .id = text};
        reader->has_ids = true;
        CR_TRY(cr_keep_text(reader->topology.reading, &reader->element.id));
        return cr_topology_node(&reader->topology, &reader->element);
    }
    if (kind == IN_GRAPH && has_key(reader, "directed"))
        reader->topology.directed = cr_is_keyword(text, "true");
    if (!slot && (kind == IN_EDGE || kind == IN_EDGE_PART))
        return give_value(reader, text);
    cr_whole whole = cr_whole_of(slot && !quoted ? text : cr_text_of(""));
    size_t field = !slot && kind == IN_NODE ? cr_node_field(key_of(reader)) : CR_NO_FIELD;
    if (field != CR_NO_FIELD &&
        (!reader->element.fields[field].at || cr_is_spelled_plainly(key_of(reader))))
        slot = &reader->element.fields[field];
    if (!slot || text.length == 0)
        return CR_OK;
    *slot = whole.kind == CR_RESPELLED ? cr_text_of(whole.text) : text;
    return cr_keep_text(reader->topology.reading, slot);
}

static cr_status open_member(json_reader *reader, bool is_list, place *kind)
{
    bool nodes = has_key(reader, "nodes"),
         edges = has_key(reader, "links") || has_key(reader, "edges");
    if ((nodes && reader->has_nodes) || (edges && reader->has_edges))
        return REFUSE(reader, "%s is a second list of %s; keep one", cr_quote(key_of(reader)).text,
                      nodes ? "nodes" : "edges");
    if ((nodes || edges) && !is_list)
        return REFUSE(reader, "%s is no list" ADVICE, cr_quote(key_of(reader)).text);
    if (has_key(reader, "adjacency") || has_key(reader, "features") || has_key(reader, "elements"))
        return REFUSE(reader, "this is %s, which cannot be read" ADVICE,
                      has_key(reader, "features")   ? "GeoJSON"
                      : has_key(reader, "elements") ? "Cytoscape's JSON"
                                                    : "adjacency JSON");
    reader->has_nodes |= nodes;
    reader->has_edges |= edges;
    *kind = nodes ? IN_NODES : edges ? IN_EDGES : IN_OTHER;
    return CR_OK;
}

static cr_status open_value(json_reader *reader, bool is_list)
{
    cr_reading *reading = reader->topology.reading;
    place outer = reader->open[reader->depth], kind = IN_OTHER;
    if (reader->depth == CR_MAX_NESTING)
        return cr_at_line(reading, current_line(reader),
                          CR_FAIL(reading->error, CR_LIMIT,
                                  "brackets are nested past the limit of %u", CR_MAX_NESTING));
    if (outer == IN_FILE) {
        kind = is_list ? IN_EDGES : IN_GRAPH;
        reader->has_edges = is_list;
    } else if (outer == IN_GRAPH) {
        CR_TRY(open_member(reader, is_list, &kind));
    } else if (outer == IN_ID || ((outer == IN_NODES || outer == IN_EDGES) && is_list)) {
        return REFUSE(reader, "a list stands where %s should" ADVICE,
                      outer == IN_ID ? "a part of an id" : "an object");
    } else if (outer == IN_NODES || outer == IN_EDGES) {
        kind = outer == IN_NODES ? IN_NODE : IN_EDGE;
        reader->element = (cr_element){.line = current_line(reader)};
    } else if (is_list && (reader->tuple = own_slot(reader))) {
        kind = IN_ID;
        reader->spelling.count = 0;
    } else if (outer == IN_EDGE || outer == IN_EDGE_PART) {
        CR_TRY(give_value(reader, cr_text_of(is_list ? "[...]" : "{...}")));
        kind = outer == IN_EDGE && !is_list ? IN_EDGE_PART : IN_OTHER;
        reader->outer_length = outer == IN_EDGE ? reader->key.count : reader->outer_length;
    }
    reader->open[++reader->depth] = kind;
    return CR_OK;
}

/* D3's nodes may have no ids, and its edges then give their places in the list. */
static cr_status close_node(json_reader *reader)
{
    cr_topology *topology = &reader->topology;
    char number[24];
    if (topology->nodes.count == 0)
        reader->has_ids = reader->element.id.at != NULL;
    if (!reader->has_ids && !reader->element.id.at) {
        snprintf(number, sizeof number, "%zu", topology->nodes.count);
        reader->element.id = cr_text_of(number);
        CR_TRY(cr_keep_text(topology->reading, &reader->element.id));
    }
    return cr_topology_node(topology, &reader->element);
}

static cr_status close_value(json_reader *reader)
{
    place kind = reader->open[reader->depth--];
    if (kind == IN_NODE)
        return close_node(reader);
    if (kind == IN_EDGE)
        return cr_topology_edge(&reader->topology, &reader->element);
    if (kind != IN_ID)
        return CR_OK;
    CR_TRY(spell(reader, cr_text_of(reader->spelling.count ? ")" : "()")));
    *reader->tuple = (cr_text){reader->spelling.at, reader->spelling.count};
    return cr_keep_text(reader->topology.reading, reader->tuple);
}

static cr_status read_key(json_reader *reader, cr_text key)
{
    enum { LONGEST_OUTER = 64 };
    place kind = reader->open[reader->depth];
    if (kind == IN_OTHER)
        return CR_OK;
    if (cr_text_holds(key, '\0') || !cr_is_utf8(key))
        return REFUSE(reader, "a key holds \\u0000 or half of a character; remove it");
    reader->key.count = 0;
    if (kind == IN_EDGE_PART && reader->outer_length < LONGEST_OUTER) {
        reader->key.count = reader->outer_length;
        CR_PUSH(&reader->topology.reading->scratch, reader->key, '.');
    }
    APPEND(reader, reader->key, key);
    return CR_OK;
}

/* The handlers of events. A failure stops the parser. */

static int go_on(void *context, cr_status status)
{
    ((json_reader *)context)->status = status;
    return status == CR_OK;
}

static int on_null(void *context)
{
    return go_on(context, read_scalar(context, cr_text_of(""), false));
}

static int on_boolean(void *context, int value)
{
    return go_on(context, read_scalar(context, cr_text_of(value ? "True" : "False"), false));
}

static int on_number(void *context, const char *text, size_t length)
{
    return go_on(context, read_scalar(context, (cr_text){text, length}, false));
}

static int on_string(void *context, const unsigned char *text, size_t length)
{
    return go_on(context, read_scalar(context, (cr_text){(const char *)text, length}, true));
}

static int on_key(void *context, const unsigned char *text, size_t length)
{
    return go_on(context, read_key(context, (cr_text){(const char *)text, length}));
}

static int on_object(void *context)
{
    return go_on(context, open_value(context, false));
}

static int on_list(void *context)
{
    return go_on(context, open_value(context, true));
}

static int on_close(void *context)
{
    return go_on(context, close_value(context));
}

/* YAJL does not test its allocations. Its memory is the arena's, so jumping out loses none. */
static void *on_resize(void *context, void *memory, size_t size)
{
    json_reader *reader = context;
    void *resized = cr_resize(&reader->topology.reading->scratch, memory, size, 1);
    if (!resized)
        longjmp(reader->no_memory, 1);
    return resized;
}

static void *on_allocate(void *context, size_t size)
{
    return on_resize(context, NULL, size);
}

static void on_release(void *context, void *memory)
{
    cr_release(&((json_reader *)context)->topology.reading->scratch, memory);
}

/* Python writes NaN and Infinity, which JSON lacks. Each becomes a string of the same length. */
static cr_status quote_constants(cr_reading *reading, cr_text *text)
{
    static const char *const words[][2] = {
        {"NaN", "\"\" "}, {"Infinity", "\"inf\"   "}, {"-Infinity", "\"-inf\"   "}};
    char *copy;
    if (!strstr(text->at, "NaN") && !strstr(text->at, "Infinity"))
        return CR_OK;
    CR_NEW(&reading->scratch, copy, text->length + CR_TEXT_PADDING);
    memcpy(copy, text->at, text->length);
    bool quoted = false;
    for (size_t i = 0; i < text->length; i++) {
        for (size_t k = 0; !quoted && k < sizeof words / sizeof *words; k++)
            if (copy[i] == words[k][0][0] && !strncmp(copy + i, words[k][0], strlen(words[k][0])))
                memcpy(copy + i, words[k][1], strlen(words[k][1]));
        quoted ^= copy[i] == '"';
        i += quoted && copy[i] == '\\';
    }
    text->at = copy;
    return CR_OK;
}

static cr_status parse(json_reader *reader)
{
    static const yajl_callbacks handlers = {on_null,   on_boolean, NULL,      NULL,
                                            on_number, on_string,  on_object, on_key,
                                            on_close,  on_list,    on_close};
    yajl_alloc_funcs memory = {on_allocate, on_resize, on_release, reader};
    if (setjmp(reader->no_memory))
        return CR_NO_MEMORY;
    reader->parser = yajl_alloc(&handlers, &memory, reader);
    if (yajl_parse(reader->parser, (const unsigned char *)reader->text.at, reader->text.length) ==
        yajl_status_error) {
        const char *cause = (const char *)yajl_get_error(reader->parser, 0, NULL, 0);
        return REFUSE(reader, "the JSON is not well-formed: %.*s", (int)strcspn(cause, "\n"),
                      cause);
    }
    if (reader->status != CR_OK || yajl_complete_parse(reader->parser) == yajl_status_ok)
        return reader->status;
    return CR_REFUSE(reader->topology.reading, line_at(reader, reader->text.length),
                     "the JSON is not well-formed: the file is cut short");
}

cr_status cr_read_json(cr_reading *reading)
{
    json_reader reader = {
        .topology = {.reading = reading}, .text = reading->document.text, .line = 1};
    CR_TRY(quote_constants(reading, &reader.text));
    CR_TRY(parse(&reader));
    if (!reader.has_edges)
        return CR_REFUSE(reading, 0,
                         "this JSON has no list `links` or `edges`" ADVICE
                         " (in pandas, orient=\"records\")");
    reader.topology.implied = !reader.has_nodes;
    reader.topology.ids_are_names = reader.has_ids;
    return cr_topology_build(&reader.topology);
}

#else

cr_status cr_read_json(cr_reading *reading)
{
    return CR_REFUSE(reading, 0,
                     "this build cannot read JSON; install libyajl-dev and build again, or export "
                     "the network as GML");
}

#endif
