/* The part of a tight proof that needs no LP, and so suits any size. */
#ifndef CR_DRIVER_TIGHTEN_H
#define CR_DRIVER_TIGHTEN_H

#include "driver/best.h"

/*
 * Raises the bound with `forest` blocks, wherever they beat what `best` has for those packets, and
 * looks for a cheaper routing along what they saturate. `best` has a routing and a dual. Afterwards
 * its dual is one `leaf`, and needs version 2 if it has a `forest` block.
 *
 * The effort is counted. With `spend_time` and a deadline it goes on until then. If `control` says
 * stop, the best so far is kept and the status is CR_OK.
 */
cr_status cr_tighten(cr_best *best, bool spend_time, const cr_control *control);

#endif
