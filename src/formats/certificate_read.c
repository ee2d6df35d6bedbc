/*
 * Reads a certificate. An unknown name makes it false, but a fault of syntax anywhere makes it
 * unreadable, so the first unknown name is held back until the whole file has been read.
 */
#include "formats/certificate_file.h"

#include "formats/numeral.h"
#include "formats/scanner.h"
#include "formats/suggest.h"

static const char HEADER_FORM[] = "covroute-certificate 1";
static const char ROUTE_FORM[] = "route GROUP EDGE...";
static const char MOAT_FORM[] = "moat ID VALUE PARENT VERTEX...";

typedef struct {
    cr_arena scratch;
    cr_scanner scanner;
    const cr_instance *instance;
    cr_certificate *certificate;
    bool has_cost, has_bound, in_block;
    cr_block block;
    cr_column values;     /* of `block`, in its arena */
    cr_int scale;         /* the common denominator of all finished blocks */
    size_t moat_count;    /* in those blocks */
    size_t rejected_line; /* 0 until something is found to be false */
    cr_error rejection;
} certificate_reader;

/* Whether this is the first falsehood, whose message the caller then sets. */
static bool first_rejection(certificate_reader *reader)
{
    if (reader->rejected_line)
        return false;
    reader->rejected_line = reader->scanner.line;
    return true;
}

static cr_id look_up(certificate_reader *reader, const char *kind, const cr_names *names,
                     cr_text name)
{
    cr_id id = cr_names_find(names, name);
    if (id == CR_NONE && first_rejection(reader))
        cr_error_unknown(&reader->rejection, kind, names, name);
    return id;
}

/* Appends the ids of the names on the rest of the line. */
static cr_status read_names(certificate_reader *reader, const char *kind, const cr_names *names,
                            const char *form, cr_id_vector *ids)
{
    cr_scanner *scanner = &reader->scanner;
    for (cr_token token;;) {
        cr_id id = cr_scan_small(scanner, names->numbered) - 1;
        if (id == CR_NONE) {
            CR_TRY(cr_scan(scanner, &token));
            if (!cr_is_name(token))
                return token.kind == CR_LINE_END ? CR_OK : cr_scan_surplus(scanner, token, form);
            id = look_up(reader, kind, names, token.text);
        }
        CR_PUSH(&reader->block.arena, *ids, id);
    }
}

static cr_status read_header(cr_scanner *scanner)
{
    cr_token first = {{"", 0}, CR_LINE_END};
    cr_text version;
    if (cr_next_line(scanner))
        CR_TRY(cr_scan(scanner, &first));
    if (!cr_is_keyword(first.text, "covroute-certificate"))
        return CR_FAIL(scanner->error, CR_BAD_INPUT,
                       "this is not a certificate: it does not start with `%s`", HEADER_FORM);
    CR_TRY(cr_scan_field(scanner, "the version", HEADER_FORM, &version));
    if (!cr_is_keyword(version, "1"))
        return CR_FAIL(scanner->error, CR_BAD_INPUT,
                       "certificate version %s is unknown; this release reads version 1",
                       cr_quote(version).text);
    return cr_scan_end(scanner, HEADER_FORM);
}

static cr_status read_claim(certificate_reader *reader, const char *form, bool *seen,
                            cr_fraction *claim)
{
    cr_scanner *scanner = &reader->scanner;
    cr_text text;
    if (*seen)
        return CR_FAIL(scanner->error, CR_BAD_INPUT, "`%s` is given twice; keep one", form);
    *seen = true;
    CR_TRY(cr_scan_field(scanner, "the number", form, &text));
    CR_TRY(cr_parse_number(&reader->certificate->arena, text, CR_MAX_CERTIFICATE_DIGITS, claim,
                           scanner->error));
    return cr_scan_end(scanner, form);
}

static cr_status read_route(certificate_reader *reader)
{
    cr_scanner *scanner = &reader->scanner;
    cr_routing *routing = &reader->certificate->routing;
    cr_id edge_count = reader->instance->graph.edge_count;
    cr_token token;
    CR_TRY(cr_scan_field(scanner, "the group", ROUTE_FORM, &token.text));
    cr_id group = look_up(reader, "group", &reader->instance->group_names, token.text);
    size_t before = routing->edges.items.count;
    for (uint64_t edge;;) {
        while ((edge = cr_scan_small(scanner, edge_count)) != 0)
            CR_PUSH(&routing->arena, routing->edges.items, (cr_id)(edge - 1));
        CR_TRY(cr_scan(scanner, &token));
        if (token.kind == CR_LINE_END)
            break;
        if (!cr_parse_count(token.text, &edge))
            return cr_scan_missing(scanner, token, "an edge's number", ROUTE_FORM);
        if ((edge == 0 || edge > edge_count) && first_rejection(reader))
            cr_error_set(&reader->rejection, "no edge %.*s: the network has %u, numbered from 1",
                         token.text.length < 40 ? (int)token.text.length : 40, token.text.at,
                         edge_count);
        CR_PUSH(&routing->arena, routing->edges.items, (cr_id)(edge - 1));
    }
    if (routing->edges.items.count == before)
        return CR_OK;
    CR_PUSH(&routing->arena, routing->groups, group);
    return cr_lists_close(&routing->arena, &routing->edges);
}

/* The limits on denominators hold for the whole file, and are tested before values are scaled. */
static cr_status close_block(certificate_reader *reader)
{
    cr_block *block = &reader->block;
    cr_error *error = reader->scanner.error;
    if (reader->values.denominators.count > 0)
        CR_TRY(cr_scale_widen(&reader->scratch, &reader->scale, reader->values.scale,
                              CR_MAX_CERTIFICATE_SCALE_BITS, error));
    reader->moat_count += reader->values.values.count;
    CR_TRY(cr_scale_admit(reader->scale, reader->moat_count, error));
    CR_TRY(cr_column_finish(&block->arena, &reader->values, error));
    block->values = reader->values.values;
    block->scale = reader->values.scale;
    reader->values = (cr_column){0};
    return cr_dual_take(&reader->certificate->dual, block);
}

static cr_status open_block(certificate_reader *reader, bool rooted)
{
    const char *form = rooted ? "rooted ROOT PACKET..." : "family PACKET...";
    cr_block *block = &reader->block;
    CR_TRY(close_block(reader));
    *block = (cr_block){.root = CR_NONE, .line = reader->scanner.line};
    reader->in_block = true;
    if (rooted) {
        cr_text root;
        CR_TRY(cr_scan_field(&reader->scanner, "the root", form, &root));
        block->root = look_up(reader, "vertex", &reader->instance->vertex_names, root);
    }
    CR_TRY(read_names(reader, "packet", &reader->instance->packet_names, form, &block->packets));
    block->packets.count = cr_ids_sort_unique(block->packets.at, block->packets.count);
    return CR_OK;
}

static cr_status read_parent(certificate_reader *reader, cr_id *parent)
{
    cr_token token;
    uint64_t number;
    *parent = cr_scan_small(&reader->scanner, CR_NONE) - 1;
    if (*parent != CR_NONE)
        return CR_OK;
    CR_TRY(cr_scan(&reader->scanner, &token));
    if (cr_is_keyword(token.text, "-"))
        return CR_OK;
    if (!cr_parse_count(token.text, &number))
        return cr_scan_missing(&reader->scanner, token, "the parent's id or -", MOAT_FORM);
    if ((number == 0 || number >= CR_NONE) && first_rejection(reader))
        cr_error_set(&reader->rejection, "moat %zu: its parent %s is not a later moat",
                     reader->block.parents.count + 1, cr_quote(token.text).text);
    *parent = (cr_id)(number - 1);
    return CR_OK;
}

static cr_status read_id(cr_scanner *scanner, size_t expected)
{
    const char *start = scanner->at;
    cr_text text;
    uint64_t id;
    if (cr_scan_small(scanner, CR_NONE) == expected)
        return CR_OK;
    scanner->at = start;
    CR_TRY(cr_scan_field(scanner, "the id", MOAT_FORM, &text));
    if (!cr_parse_count(text, &id) || id != expected)
        return CR_FAIL(scanner->error, CR_BAD_INPUT,
                       "moat id %s is out of sequence; the next id in this block is %zu",
                       cr_quote(text).text, expected);
    return CR_OK;
}

static cr_status read_moat(certificate_reader *reader)
{
    cr_scanner *scanner = &reader->scanner;
    cr_block *block = &reader->block;
    cr_fraction value;
    cr_id parent;
    if (!reader->in_block)
        return CR_FAIL(scanner->error, CR_BAD_INPUT,
                       "a moat must come after a `family` or `rooted` line");
    CR_TRY(read_id(scanner, block->parents.count + 1));
    CR_TRY(cr_scan_number(scanner, "the value", MOAT_FORM, CR_MAX_CERTIFICATE_DIGITS, &value));
    CR_TRY(cr_column_add(&block->arena, &reader->values, value, CR_MAX_CERTIFICATE_SCALE_BITS,
                         scanner->error));
    CR_TRY(read_parent(reader, &parent));
    CR_PUSH(&block->arena, block->parents, parent);
    CR_TRY(read_names(reader, "vertex", &reader->instance->vertex_names, MOAT_FORM,
                      &block->vertices.items));
    return cr_lists_close(&block->arena, &block->vertices);
}

static cr_status read_end(certificate_reader *reader)
{
    cr_scanner *scanner = &reader->scanner;
    CR_TRY(cr_scan_end(scanner, "end"));
    if (!reader->has_cost || !reader->has_bound)
        return CR_FAIL(scanner->error, CR_BAD_INPUT, "the certificate has no `%s` line",
                       reader->has_cost ? "bound" : "cost");
    if (cr_next_line(scanner))
        return CR_FAIL(scanner->error, CR_BAD_INPUT,
                       "text follows `end`; a file holds one certificate and nothing else");
    return close_block(reader);
}

static cr_status read_statement(certificate_reader *reader, cr_text keyword)
{
    if (cr_is_keyword(keyword, "moat"))
        return read_moat(reader);
    if (cr_is_keyword(keyword, "route"))
        return read_route(reader);
    if (cr_is_keyword(keyword, "family") || cr_is_keyword(keyword, "rooted"))
        return open_block(reader, cr_is_keyword(keyword, "rooted"));
    if (cr_is_keyword(keyword, "cost"))
        return read_claim(reader, "cost NUMBER", &reader->has_cost, &reader->certificate->cost);
    if (cr_is_keyword(keyword, "bound"))
        return read_claim(reader, "bound NUMBER", &reader->has_bound, &reader->certificate->bound);
    return CR_FAIL(reader->scanner.error, CR_BAD_INPUT,
                   "unknown keyword %s; a line starts with cost, bound, route, family, rooted, "
                   "moat or end",
                   cr_quote(keyword).text);
}

static cr_status read_statements(certificate_reader *reader)
{
    cr_scanner *scanner = &reader->scanner;
    CR_TRY(read_header(scanner));
    while (cr_next_line(scanner)) {
        cr_token keyword;
        if (cr_scan_literal(scanner, "moat")) {
            CR_TRY(read_moat(reader));
            continue;
        }
        CR_TRY(cr_scan(scanner, &keyword));
        if (cr_is_keyword(keyword.text, "end"))
            return read_end(reader);
        CR_TRY(read_statement(reader, keyword.text));
    }
    return CR_FAIL(scanner->error, CR_BAD_INPUT,
                   "the last line is not `end`, so the certificate is cut short; write it again");
}

static cr_status read_document(certificate_reader *reader, const cr_source *source, cr_error *error)
{
    cr_document document;
    CR_TRY(cr_document_load(&reader->scratch, source, &document, error));
    reader->scanner = cr_scanner_of(&document, CR_SYNTAX_COV, &reader->scratch, error);
    cr_status status = read_statements(reader);
    CR_TRY(cr_locate(status, document.name, reader->scanner.line, error));
    if (!reader->rejected_line)
        return CR_OK;
    *error = reader->rejection;
    if (document.legacy_line)
        cr_error_append(error, "; the file is not UTF-8, so it was read as Windows-1252");
    return cr_locate(CR_REJECTED, document.name, reader->rejected_line, error);
}

cr_status cr_read_certificate(const cr_source *source, const cr_instance *instance,
                              cr_certificate *certificate, cr_error *error)
{
    certificate_reader reader = {.instance = instance, .certificate = certificate, .scale = CR_ONE};
    *certificate = (cr_certificate){0};
    cr_status status = read_document(&reader, source, error);
    cr_block_free(&reader.block);
    cr_arena_free(&reader.scratch);
    if (status != CR_OK)
        cr_certificate_free(certificate);
    return status;
}
