/* Tells the user what a reader assumed, where a file could have meant something else. */
#include "formats/network/reading.h"

#include <stdarg.h>
#include <string.h>

#include "formats/suggest.h"

enum { MOST_NOTE_BYTES = 8192 };

cr_status cr_note(cr_reading *reading, const char *format, ...)
{
    cr_error note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    const char *before = reading->facts.notes;
    if (before && (strlen(before) > MOST_NOTE_BYTES || strstr(before, note.message)))
        return CR_OK;
    reading->facts.notes = cr_format(&reading->builder.instance.arena, "%s%s%s",
                                     before ? before : "", before ? "\n" : "", note.message);
    return reading->facts.notes ? CR_OK : CR_NO_MEMORY;
}

cr_status cr_note_lookalikes(cr_reading *reading, const char *kinds, const cr_names *names)
{
    cr_id first, second;
    CR_TRY(cr_find_lookalikes(&reading->scratch, names, &first, &second));
    if (first == CR_NONE)
        return CR_OK;
    return cr_note(reading, "%s and %s were read as two %s",
                   cr_quote(cr_name_text(names, first)).text,
                   cr_quote(cr_name_text(names, second)).text, kinds);
}

cr_status cr_note_hash_row(cr_reading *reading, const char *what, size_t line)
{
    if (!line)
        return CR_OK;
    return cr_note(reading,
                   "line %zu of the %s was read as data; a comment has a space after its #", line,
                   what);
}
