/* Writes a network, and a routing on it, as a picture in Graphviz DOT. */
#ifndef CR_FORMATS_DOT_DOT_H
#define CR_FORMATS_DOT_DOT_H

#include "model/instance.h"

/* What to draw. Figures are drawn as they are given, so they must have been verified. */
typedef struct {
    const cr_instance *instance;
    cr_id group; /* the only group to show, or CR_NONE */

    const cr_lists *routes; /* by group: the edges that carry its packets; NULL for no routing */
    mpq_srcptr cost, bound; /* with `routes` */
    bool optimal;
} cr_picture;

cr_status cr_write_dot(const cr_picture *picture, FILE *stream, cr_error *error);

#endif
