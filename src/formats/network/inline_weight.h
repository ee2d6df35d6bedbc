/* Weights that follow a packet's name, as in `video=100`, and what a slip in one looks like. */
#ifndef CR_FORMATS_NETWORK_INLINE_WEIGHT_H
#define CR_FORMATS_NETWORK_INLINE_WEIGHT_H

#include "formats/scanner.h"

typedef struct {
    cr_text name, weight;
    char sign; /* the last `=` or `:` of the item; 0 if it has none */
} cr_weighted_item;

cr_weighted_item cr_split_weight(cr_text item);

typedef enum {
    CR_PLAIN_NAME,
    CR_ODD_NAME,   /* `lang=en` or `video:1080p`: a name, unless weights are written that way */
    CR_STRAY_WORD, /* `widgets` in `video=20 widgets`: a name only if it is one elsewhere */
    CR_WEIGHT_SLIP /* `video=20Mbps`, `video=2O` or `video=` */
} cr_name_doubt;

/* Judges a packet's name, from which any weight has been taken. */
cr_name_doubt cr_doubt_name(cr_text name);

/* Whether the word could end the number before it, as `5` does in `2,5` and `Mbps` in `20 Mbps`. */
bool cr_continues_weight(cr_text word);

/* Whether the word may go with the one before, as in `channel 5`, `video (20)` and `tv & radio`. */
bool cr_continues_name(cr_text before, cr_text word);

#endif
