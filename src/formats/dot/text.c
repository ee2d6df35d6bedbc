/* Escapes names for Graphviz, and shortens numbers in the direction that keeps a claim true. */
#include "formats/dot/text.h"

#include "formats/unicode.h"

enum { LONGEST_LISTED_NAME = 24, COST_DIGITS = 5 };

/* The bytes of the character at the start of the text; 0 unless XML and Graphviz can carry it. */
static size_t character_length(cr_text text)
{
    uint32_t code = 0;
    size_t length = cr_utf8_decode(text, &code);
    return code < ' ' || code == 0xFFFE || code == 0xFFFF ? 0 : length;
}

/* Graphviz reads entities and backslash escapes in both kinds of string. */
static const char *escape_for(char byte)
{
    switch (byte) {
    case '"':
        return "&quot;";
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case ']':
        return "&#93;";
    case '\\':
        return "\\\\";
    case '\n':
    case '\r':
    case '\t':
        return " ";
    default:
        return NULL;
    }
}

void cr_put_dot_text(cr_output *output, cr_text text, size_t most)
{
    for (; text.length > 0 && most > 0; most--) {
        const char *escape = escape_for(text.at[0]);
        size_t length = character_length(text);
        if (escape || length == 0)
            cr_put(output, escape ? escape : "\xEF\xBF\xBD");
        else
            cr_put_text(output, (cr_text){text.at, length});
        length += length == 0;
        text = cr_text_after(text, length);
    }
    if (text.length > 0)
        cr_put(output, "...");
}

void cr_put_dot_names(cr_output *output, const cr_names *names, cr_ids ids, size_t most)
{
    for (size_t i = 0; i < ids.count && i < most; i++) {
        cr_put(output, i ? ", " : "");
        cr_put_dot_text(output, cr_name_text(names, ids.at[i]), LONGEST_LISTED_NAME);
    }
    if (ids.count > most) {
        cr_put(output, " and ");
        cr_put_count(output, ids.count - most);
        cr_put(output, " more");
    }
}

void cr_put_dot_number(cr_output *output, cr_fraction value, unsigned digits, bool up)
{
    cr_arena arena = {0};
    cr_int ten = cr_small(10), unit = CR_ONE, enough = value.denominator;
    for (unsigned i = 1; i < digits; i++)
        enough = cr_mul(&arena, enough, ten);
    while (!cr_is_zero(value.numerator) && cr_less(value.numerator, enough)) {
        value.numerator = cr_mul(&arena, value.numerator, ten);
        unit = cr_mul(&arena, unit, ten);
    }
    cr_int rounded =
        cr_apply(&arena, up ? mpz_cdiv_q : mpz_fdiv_q, value.numerator, value.denominator);
    cr_put_decimal(output, (cr_fraction){rounded, unit});
    cr_arena_free(&arena);
}

void cr_put_dot_cost(cr_output *output, const cr_graph *graph, cr_id edge)
{
    cr_put_dot_number(output, (cr_fraction){graph->cost[edge], graph->cost_scale}, COST_DIGITS,
                      true);
}
