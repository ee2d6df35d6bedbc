#include "solve/search/descent.h"

#include "solve/search/exchange.h"
#include "solve/search/insertion.h"

static cr_status polish_once(cr_searcher *searcher, cr_needs needs, bool *improved)
{
    bool inserted, exchanged;
    CR_TRY(cr_insert_vertices(searcher, needs, &inserted));
    if (inserted)
        CR_TRY(cr_searcher_prune(searcher, needs));
    CR_TRY(cr_exchange_paths(searcher, needs, &exchanged));
    if (exchanged)
        CR_TRY(cr_searcher_prune(searcher, needs));
    *improved = inserted || exchanged;
    return CR_OK;
}

cr_status cr_polish(cr_searcher *searcher, cr_needs needs)
{
    for (bool improved = true; improved && !cr_meter_out(&searcher->meter);)
        CR_TRY(polish_once(searcher, needs, &improved));
    return CR_OK;
}

/* One pass for each demand in turn, so that short work is spread over all of them. */
cr_status cr_descend(cr_searcher *searcher)
{
    cr_plan *plan = &searcher->plan;
    cr_ids routed = CR_IDS(searcher->terrain->routed);
    size_t unchanged = 0;
    for (size_t turn = 0; unchanged < routed.count && !cr_meter_out(&searcher->meter); turn++) {
        cr_id demand = routed.at[turn % routed.count];
        bool improved;
        cr_plan_focus(plan, demand);
        CR_TRY(cr_searcher_take(searcher, CR_IDS(plan->forests[demand])));
        CR_TRY(polish_once(searcher, cr_terrain_needs(searcher->terrain, demand), &improved));
        if (improved)
            CR_TRY(cr_plan_set(plan, CR_IDS(searcher->forest)));
        unchanged = improved ? 0 : unchanged + 1;
    }
    return CR_OK;
}
