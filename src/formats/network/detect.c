/* Tells a network's format from its first lines. */
#include "formats/network/reading.h"

#include <string.h>

#include "formats/scanner.h"

enum { SAMPLE_LINES = 40 };

static bool is_cov_keyword(cr_text word)
{
    return cr_is_keyword(word, "edge") || cr_is_keyword(word, "node") ||
           cr_is_keyword(word, "group") || cr_is_keyword(word, "packet");
}

/* The next token, on this line or a later one; its text is empty if there is none. */
static cr_token peek(cr_scanner *scanner)
{
    cr_token token;
    if (!cr_skip_empty_lines(scanner) || cr_scan(scanner, &token) != CR_OK)
        return (cr_token){{"", 0}, CR_LINE_END};
    return token;
}

/* The format that a line belongs to for certain, or NULL. The scanner is a copy, at its start. */
static const char *signed_format(cr_scanner scanner)
{
    cr_token first = peek(&scanner);
    cr_token second = peek(&scanner);
    if (cr_is_keyword(first.text, "33d32945") ||
        (cr_is_keyword(first.text, "section") &&
         (cr_is_keyword(second.text, "graph") || cr_is_keyword(second.text, "comment") ||
          cr_is_keyword(second.text, "terminals"))))
        return "stp";
    if (cr_is_keyword(first.text, "?sndlib") || cr_is_keyword(first.text, "nodes(") ||
        (cr_is_keyword(first.text, "nodes") && cr_is_keyword(second.text, "(")))
        return "sndlib";
    /* In GML, pairs such as `Creator "yFiles"` may come first on the line. */
    for (int pairs = 0; pairs < 4 && first.kind == CR_WORD && !is_cov_keyword(first.text);
         pairs++) {
        if (cr_is_keyword(first.text, "graph") && cr_is_keyword(second.text, "["))
            return "gml";
        if (second.kind != CR_QUOTED && !cr_is_keyword(first.text, "version"))
            break;
        first = peek(&scanner);
        second = peek(&scanner);
    }
    return NULL;
}

/* `Node 1,Node 2,5` starts as a .cov line does, but is a row of a table. */
static bool is_cov_line(cr_scanner scanner)
{
    cr_text keyword = peek(&scanner).text;
    if (*scanner.at != ' ' || !(cr_is_keyword(keyword, "node") || cr_is_keyword(keyword, "edge")))
        return is_cov_keyword(keyword);
    const char *mark = scanner.at + 1 + strcspn(scanner.at + 1, ",;\t \"#\n");
    if (!strchr(",;\t", *mark) || strncmp(mark + 1, keyword.at, keyword.length + 1) != 0)
        return true;
    const char *rest = mark + keyword.length + 2;
    return rest[strcspn(rest, " \n")] == ' ';
}

static bool starts_as_xml(const char *at)
{
    return at[0] == '<' && (at[1] == '?' || at[1] == '!' || !strncmp(at + 1, "graph", 5));
}

const char *cr_detect_format(cr_arena *arena, const cr_document *document)
{
    cr_error ignored;
    cr_scanner scanner = cr_scanner_of(document, CR_SYNTAX_GML, arena, &ignored);
    size_t lines = 0;
    size_t cov_lines = 0;
    for (; lines < SAMPLE_LINES && cr_next_line(&scanner); lines++, cr_skip_line(&scanner)) {
        if (lines == 0 && starts_as_xml(scanner.at))
            return "graphml";
        const char *format = signed_format(scanner);
        if (format)
            return format;
        cov_lines += is_cov_line(scanner);
    }
    if (lines == 0)
        return NULL;
    /* A mistyped keyword or a title should get a message about .cov, not about edge lists. */
    size_t length = strlen(document->name);
    bool named = length > 4 && cr_is_keyword(cr_text_of(document->name + length - 4), ".cov");
    return 2 * cov_lines >= lines || (named && cov_lines > 0) ? "cov" : "edges";
}
