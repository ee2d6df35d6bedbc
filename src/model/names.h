/* Names, numbered in the order they first appear. A name is any bytes but NUL. */
#ifndef CR_MODEL_NAMES_H
#define CR_MODEL_NAMES_H

#include "model/lists.h"
#include "model/text.h"

/* Starts as {0}. */
typedef struct {
    cr_id count;
    cr_id numbered; /* the first names are "1" to this number, and are not in the table */
    CR_VECTOR(char) bytes;
    CR_VECTOR(size_t) ends;
    struct cr_name_slot *slots;
    size_t slot_count;
} cr_names;

/* The text is followed by a NUL, and is valid until the next name is added. */
static inline cr_text cr_name_text(const cr_names *names, cr_id id)
{
    size_t start = id ? names->ends.at[id - 1] : 0;
    return (cr_text){names->bytes.at + start, names->ends.at[id] - start - 1};
}

static inline const char *cr_name(const cr_names *names, cr_id id)
{
    return cr_name_text(names, id).at;
}

/* CR_NONE if there is no such name. */
cr_id cr_names_find(const cr_names *names, cr_text name);

/* Finds the name, adding it if it is new. */
cr_status cr_names_intern(cr_arena *arena, cr_names *names, cr_text name, cr_id *id);

/* Fills an empty table with "1" to `count`. */
cr_status cr_names_number(cr_arena *arena, cr_names *names, cr_id count);

#endif
