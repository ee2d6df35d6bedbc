/* Local search on one forest at a time, while the others stand still. */
#ifndef CR_SOLVE_SEARCH_DESCENT_H
#define CR_SOLVE_SEARCH_DESCENT_H

#include "solve/search/searcher.h"

/* Improves the searcher's pruned forest, which stays pruned, until no move helps or work runs out.
 */
cr_status cr_polish(cr_searcher *searcher, cr_needs needs);

/* Improves the forests of a complete plan in turn, until no move helps or work runs out. */
cr_status cr_descend(cr_searcher *searcher);

#endif
