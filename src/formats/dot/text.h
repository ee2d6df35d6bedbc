/* Words and numbers for a picture, written so that Graphviz takes them as text and nothing else. */
#ifndef CR_FORMATS_DOT_TEXT_H
#define CR_FORMATS_DOT_TEXT_H

#include "formats/output.h"
#include "model/graph.h"

/* A name, cut to `most` characters. It is safe in a quoted string and in an HTML-like label. */
void cr_put_dot_text(cr_output *output, cr_text text, size_t most);

/* The first `most` of these names with commas between them, and how many more there are. */
void cr_put_dot_names(cr_output *output, const cr_names *names, cr_ids ids, size_t most);

/* A decimal with all its whole digits and up to `digits` in all. It is rounded down, or `up`. */
void cr_put_dot_number(cr_output *output, cr_fraction value, unsigned digits, bool up);

void cr_put_dot_cost(cr_output *output, const cr_graph *graph, cr_id edge);

#endif
