/* What a mistyped name was meant to be. */
#ifndef CR_FORMATS_SUGGEST_H
#define CR_FORMATS_SUGGEST_H

#include "model/names.h"

/* The name that `text` is most likely a slip for, or CR_NONE. It reads the whole table. */
cr_id cr_nearest_name(const cr_names *names, cr_text text);

/*
 * Sets the message `no KIND "Chicgo" (did you mean "Chicago"?)`. Where `text` is a label that
 * several LABEL~ID names share, it lists those. It reads the whole table.
 */
void cr_error_unknown(cr_error *error, const char *kind, const cr_names *names, cr_text text);

/* Whether some name is `text` followed by ~ID. It reads the whole table. */
bool cr_is_shared_label(const cr_names *names, cr_text text);

/*
 * Finds two names that differ only in letter case, in the width of letters or spaces, or in a last
 * "." or ".0", as one name does when it is typed twice. Both ids are CR_NONE if there are none.
 */
cr_status cr_find_lookalikes(cr_arena *arena, const cr_names *names, cr_id *first, cr_id *second);

/* Adds text to the end of the message. */
void cr_error_append(cr_error *error, const char *format, ...) CR_PRINTF(2, 3);

#endif
