/* Numbers keys of any bytes in the order that they first appear. It is the table of names. */
#ifndef CR_GRAPH_HASH_TABLE_H
#define CR_GRAPH_HASH_TABLE_H

#include "model/names.h"

/* Starts as {0}. Keys are copied, and `count` is how many there are. */
typedef cr_names cr_hash_table;

/* Sets `id` to the key's number, which is the table's old count if the key is new. */
static inline cr_status cr_hash_add(cr_arena *arena, cr_hash_table *table, const void *key,
                                    size_t size, cr_id *id)
{
    return cr_names_intern(arena, table, (cr_text){key, size}, id);
}

#endif
