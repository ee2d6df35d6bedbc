/* Users' names in messages, and the nearest name to a mistyped one. */
#ifndef CR_FORMATS_SUGGEST_H
#define CR_FORMATS_SUGGEST_H

#include "model/names.h"

typedef struct {
    char text[128];
} cr_quoted;

/* The text in double quotes, on one line, cut short if it is long. Use as cr_quote(name).text. */
cr_quoted cr_quote(cr_text text);

/* The name that `text` is most likely a slip for, or CR_NONE. It reads the whole table. */
cr_id cr_nearest_name(const cr_names *names, cr_text text);

/*
 * Sets the message `no KIND "Chicgo" (did you mean "Chicago"?)`. Where `text` is a label that
 * several LABEL~ID names share, it lists those. It reads the whole table.
 */
void cr_error_unknown(cr_error *error, const char *kind, const cr_names *names, cr_text text);

/* Whether some name is `text` followed by ~ID. It reads the whole table. */
bool cr_is_shared_label(const cr_names *names, cr_text text);

/* Adds text to the end of the message. */
void cr_error_append(cr_error *error, const char *format, ...) CR_PRINTF(2, 3);

#endif
