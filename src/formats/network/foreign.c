/* Names the text formats that are recognised and not read, before one is taken for an edge list. */
#include "formats/network/reading.h"

#include <string.h>

#include "formats/scanner.h"
#include "formats/unicode.h"

enum { SAMPLE_LINES = 20 };

static bool starts_with(const char *at, const char *word)
{
    while (*word && cr_lower(*at) == *word)
        at++, word++;
    return !*word;
}

/* `strict graph G {`. An edge list could have `graph theory {'weight': 3}`. */
static bool opens_dot(const char *at)
{
    at += starts_with(at, "strict ") ? strlen("strict ") : 0;
    at += starts_with(at, "di") ? 2 : 0;
    if (!starts_with(at, "graph") || !strchr(" \t\n{", at[strlen("graph")]))
        return false;
    at += strcspn(at, "{[\n");
    at += strspn(at, " \t\n");
    return at[0] == '{' && at[1] != '\'' && at[1] != '}';
}

static const char *signed_foreign(const cr_document *document)
{
    static const char *const starts[][2] = {
        {"*vertices", "Pajek"}, {"*network", "Pajek"},    {"nodedef>", "GDF"},
        {"leda.graph", "LEDA"}, {"dl n=", "UCINET's DL"}, {"dl n =", "UCINET's DL"},
        {"<gexf", "GEXF"},      {"(tlp ", "Tulip"},       {"node_coord_section", "TSPLIB"},
    };
    const char *end = document->text.at + document->text.length, *at = document->text.at;
    for (size_t line = 0; line < SAMPLE_LINES && at < end; line++, at = strchr(at, '\n') + 1) {
        at += strspn(at, " \t");
        if (line == 1 && document->text.at[0] == '#' && starts_with(at, "# gmt "))
            return "networkx's adjacency list";
        if (opens_dot(at))
            return "Graphviz DOT";
        for (size_t i = 0; i < sizeof starts / sizeof *starts; i++)
            if (starts_with(at, starts[i][0]))
                return starts[i][1];
    }
    return NULL;
}

cr_status cr_refuse_foreign(cr_reading *reading)
{
    static const char *const endings[][2] = {
        {".tgf", "yEd's TGF"}, {".lgl", "LGL"}, {".sif", "Cytoscape's SIF"}, {".metis", "METIS"}};
    if (starts_with(reading->document.text.at, "covroute-certificate "))
        return CR_REFUSE(reading, 0,
                         "this is a certificate, not a network; the network comes first, as in "
                         "`covroute check NETWORK CERT`");
    const char *name = signed_foreign(&reading->document);
    for (size_t i = 0; !name && i < sizeof endings / sizeof *endings; i++)
        name = cr_has_ending(&reading->document, endings[i][0]) ? endings[i][1] : NULL;
    if (!name)
        return CR_OK;
    return CR_REFUSE(reading, 0, "the file is in %s format, which cannot be read; %s", name,
                     strstr(name, "DOT")
                         ? "turn it into GML with Graphviz's gv2gml, or export GraphML"
                         : "export the network as GraphML, GML or an edge list");
}
