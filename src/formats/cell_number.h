/*
 * Numbers as spreadsheets save them, with a decimal comma or with marks between thousands. "1,234"
 * and "1.234" can each mean two things, so a file's numbers are all observed before any is read.
 */
#ifndef CR_FORMATS_CELL_NUMBER_H
#define CR_FORMATS_CELL_NUMBER_H

#include "formats/numeral.h"

/* Starts as {.separator = the table's}. */
typedef struct {
    char separator;
    bool decimal_point, decimal_comma; /* what some number has shown beyond doubt */
} cr_number_style;

void cr_observe_number(cr_number_style *style, cr_text text);

/* As cr_parse_number. CR_BAD_INPUT, with both readings, if the text remains ambiguous. */
cr_status cr_parse_cell(cr_arena *arena, const cr_number_style *style, cr_text text,
                        cr_fraction *value, cr_error *error);

#endif
