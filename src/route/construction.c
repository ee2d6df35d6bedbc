#include "route/construction.h"

#include <float.h>

#include "route/local_search.h"
#include "route/path_insertion.h"

/* Shortest-path insertion searches the graph once for each cluster, and moats once for all. */
static cr_status route_demand(cr_searcher *searcher, cr_id demand, cr_construction how, bool *done)
{
    cr_needs needs = cr_rounded_needs(searcher->rounded, demand);
    size_t terminals = cr_list(&searcher->rounded->terminals, demand).count;
    if (how.steer)
        how.steer(how.context, searcher, demand);
    cr_solution_focus(&searcher->solution, demand);
    searcher->forest.count = 0;
    if (needs.which.count > searcher->tuning->path_clusters ||
        (how.hurry && terminals > searcher->tuning->hurried_terminals))
        CR_TRY(cr_connect_by_moats(searcher, needs, done));
    else
        CR_TRY(cr_connect(searcher, needs, (cr_connection){.allowance = DBL_MAX}, done));
    if (!*done)
        return CR_OK;
    CR_TRY(cr_searcher_prune(searcher, needs));
    for (bool improved = how.polish; improved && !cr_meter_out(&searcher->meter);)
        CR_TRY(cr_improve_forest(searcher, needs, &improved));
    return cr_solution_set(&searcher->solution, CR_IDS(searcher->forest));
}

cr_status cr_construct(cr_searcher *searcher, cr_construction how, bool *done)
{
    cr_id_vector order = {0};
    cr_status status = cr_ids_append(&searcher->arena, &order, CR_IDS(searcher->rounded->routed));
    if (how.shuffled)
        cr_random_shuffle(&searcher->random, order.at, order.count);
    cr_solution_clear(&searcher->solution);
    *done = true;
    for (size_t i = 0; i < order.count && *done && status == CR_OK; i++)
        status = route_demand(searcher, order.at[i], how, done);
    searcher->solution.length = searcher->rounded->length;
    cr_release(&searcher->arena, order.at);
    return status;
}
