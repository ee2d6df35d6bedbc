/* Quotes names for messages, and finds the nearest name by edit distance. */
#include "formats/suggest.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "formats/unicode.h"

enum { LONGEST_COMPARED = 64, MOST_CANDIDATES = 12 };

cr_quoted cr_quote(cr_text text)
{
    cr_quoted quoted = {"\""};
    size_t length = 1;
    /* The margin is for one more escape or character, and the ending. */
    while (text.length > 0 && length < sizeof quoted.text - 10) {
        uint32_t code;
        size_t size = cr_utf8_decode(text, &code);
        char *next = quoted.text + length;
        if (code == '"' || code == '\\' || code == '\n' || code == '\t') {
            next[0] = '\\';
            next[1] = (char)(code == '\n' ? 'n' : code == '\t' ? 't' : code);
            length += 2;
        } else if (size == 0 || code < ' ' || (code >= 0x7F && code < 0xA0)) {
            length += (size_t)snprintf(next, 5, "\\x%02X", (unsigned char)text.at[0]);
            size = 1;
        } else {
            memcpy(next, text.at, size);
            length += size;
        }
        text = cr_text_after(text, size);
    }
    snprintf(quoted.text + length, 5, "%s\"", text.length > 0 ? "..." : "");
    return quoted;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/*
 * Insertions, deletions, changes and swaps of neighbours that turn one text into the other, with
 * letter case ignored. Gives up with most + 1 once it must be more than `most`.
 */
static size_t distance(cr_text a, cr_text b, size_t most)
{
    size_t rows[3][LONGEST_COMPARED + 1];
    if (a.length > b.length + most || b.length > a.length + most)
        return most + 1;
    for (size_t k = 0; k <= b.length; k++)
        rows[0][k] = k;
    for (size_t i = 1; i <= a.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        size_t best = row[0] = i;
        for (size_t k = 1; k <= b.length; k++) {
            bool differ = cr_lower(a.at[i - 1]) != cr_lower(b.at[k - 1]);
            row[k] = least(above[k - 1] + differ, least(above[k], row[k - 1]) + 1);
            if (i > 1 && k > 1 && a.at[i - 1] == b.at[k - 2] && a.at[i - 2] == b.at[k - 1])
                row[k] = least(row[k], rows[(i + 1) % 3][k - 2] + 1);
            best = least(best, row[k]);
        }
        if (best > most)
            return most + 1;
    }
    return rows[a.length % 3][b.length];
}

cr_id cr_nearest_name(const cr_names *names, cr_text text)
{
    cr_id nearest = CR_NONE;
    size_t most = least((text.length + 1) / 3, 4);
    text.length = least(text.length, LONGEST_COMPARED);
    for (cr_id id = 0; id < names->count; id++) {
        size_t found = distance(cr_name_text(names, id), text, most);
        if (found == 0)
            return id;
        if (found <= most) {
            nearest = id;
            most = found - 1;
        }
    }
    return nearest;
}

static bool has_label(cr_text name, cr_text label)
{
    return name.length > label.length && name.at[label.length] == '~' &&
           cr_same_text((cr_text){name.at, label.length}, label);
}

bool cr_is_shared_label(const cr_names *names, cr_text text)
{
    for (cr_id id = 0; id < names->count; id++)
        if (has_label(cr_name_text(names, id), text))
            return true;
    return false;
}

static void list_candidates(cr_error *error, const char *kind, const cr_names *names, cr_text label)
{
    size_t count = 0;
    cr_error_set(error, "%s %s is ambiguous; write one of", kind, cr_quote(label).text);
    for (cr_id id = 0; id < names->count; id++) {
        cr_text name = cr_name_text(names, id);
        if (has_label(name, label) && ++count <= MOST_CANDIDATES)
            cr_error_append(error, "%s %s", count > 1 ? "," : "", cr_quote(name).text);
    }
    if (count > MOST_CANDIDATES)
        cr_error_append(error, " and %zu more", count - MOST_CANDIDATES);
}

void cr_error_unknown(cr_error *error, const char *kind, const cr_names *names, cr_text text)
{
    if (cr_is_shared_label(names, text)) {
        list_candidates(error, kind, names, text);
        return;
    }
    cr_error_set(error, "no %s %s", kind, cr_quote(text).text);
    if (names->numbered > 0 && names->numbered == names->count) {
        cr_error_append(error, " (they are numbered 1 to %u)", names->count);
        return;
    }
    cr_id nearest = cr_nearest_name(names, text);
    if (nearest != CR_NONE)
        cr_error_append(error, " (did you mean %s?)", cr_quote(cr_name_text(names, nearest)).text);
}

void cr_error_append(cr_error *error, const char *format, ...)
{
    cr_error first = *error;
    cr_error second;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(second.message, sizeof second.message, format, arguments);
    va_end(arguments);
    cr_error_set(error, "%s%s", first.message, second.message);
}
