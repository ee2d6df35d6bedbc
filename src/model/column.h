/* Collects fractions and brings them to one denominator, so that later work is in integers. */
#ifndef CR_MODEL_COLUMN_H
#define CR_MODEL_COLUMN_H

#include "model/number.h"

typedef CR_VECTOR(cr_int) cr_int_vector;

/* Starts as {0}. */
typedef struct {
    cr_int_vector values;       /* numerators; over `scale` once the column is finished */
    cr_int_vector denominators; /* empty while every number is whole */
    cr_int scale;
} cr_column;

/* Appends a copy. CR_LIMIT if the common denominator would need more than `max_bits`. */
cr_status cr_column_add(cr_arena *arena, cr_column *column, cr_fraction value, size_t max_bits,
                        cr_error *error);

cr_status cr_column_finish(cr_arena *arena, cr_column *column, cr_error *error);

/* Widens *scale to a multiple of `denominator`. CR_LIMIT past `max_bits`. */
cr_status cr_scale_widen(cr_arena *arena, cr_int *scale, cr_int denominator, size_t max_bits,
                         cr_error *error);

/* CR_LIMIT if `count` numbers over `scale` would pass CR_MAX_SCALED_BITS. */
cr_status cr_scale_admit(cr_int scale, size_t count, cr_error *error);

#endif
