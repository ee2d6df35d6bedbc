#include "route/trial.h"

#include "route/construction.h"
#include "route/local_search.h"

static void use_lengths(void *length, cr_searcher *searcher, cr_id demand)
{
    (void)demand;
    searcher->solution.length = length;
}

static cr_status construct_steered(cr_searcher *searcher, const cr_trial *trial, bool *done)
{
    const cr_route_tuning *tuning = searcher->tuning;
    bool perturbed = trial->kind == CR_TRIAL_PERTURBED;
    double noise = perturbed
                       ? tuning->least_noise + tuning->noise_range * cr_searcher_fraction(searcher)
                       : tuning->saturated_noise;
    double *length;
    CR_NEW(&searcher->arena, length, searcher->graph->edge_count);
    for (cr_id edge = 0; edge < searcher->graph->edge_count; edge++) {
        double factor = perturbed || trial->saturated[edge]
                            ? 1 + noise * cr_searcher_fraction(searcher)
                            : tuning->unsaturated;
        length[edge] = factor * searcher->rounded->length[edge];
    }
    searcher->meter.work += searcher->graph->edge_count;
    cr_construction how = {.shuffled = perturbed && cr_searcher_draw(searcher, 2),
                           .polish = true,
                           .steer = use_lengths,
                           .context = length};
    cr_status status = cr_construct(searcher, how, done);
    cr_release(&searcher->arena, length);
    return status;
}

cr_status cr_trial_run(cr_searcher *searcher, const cr_trial *trial, cr_routing *routing,
                       bool *done)
{
    if (trial->kind == CR_TRIAL_IMPROVE)
        CR_TRY(cr_searcher_import(searcher, trial->start, done));
    else if (trial->kind == CR_TRIAL_GREEDY)
        CR_TRY(cr_construct(searcher, (cr_construction){.polish = true}, done));
    else
        CR_TRY(construct_steered(searcher, trial, done));
    if (!*done)
        return CR_OK;
    CR_TRY(cr_local_search(searcher, trial->moves, trial->promising));
    return cr_solution_export(&searcher->solution, routing);
}
