#include "driver/optimum.h"

#include "certs/checker.h"
#include "lp/priced/search.h"

cr_status cr_admit_program(cr_arena *arena, const cr_instance *instance, bool is_patient,
                           cr_layer_sets *sets)
{
    uint64_t most = is_patient ? cr_tuning.largest_program : cr_tuning.tight_program;
    if (is_patient && instance->group_count == 1 &&
        (uint64_t)instance->terminals.items.count * instance->graph.vertex_count <=
            cr_tuning.tree_potentials)
        most = cr_tuning.largest_tree;
    return cr_layer_sets_find(arena, instance, most, sets);
}

static cr_status verify(const cr_incumbent *best, const cr_case_tree *tree, bool *proved,
                        cr_error *error)
{
    mpq_t cost, bound;
    mpq_inits(cost, bound, NULL);
    cr_status status = cr_check_routing(best->instance, &best->routing, cost, error);
    if (status == CR_OK)
        status = cr_check_tree(best->instance, tree, &(cr_control){0}, cost, bound, error);
    *proved = status == CR_OK && mpq_equal(cost, bound);
    mpq_clears(cost, bound, NULL);
    return status == CR_REJECTED ? CR_INTERNAL : status;
}

cr_status cr_find_optimum(cr_best *best, uint64_t work, const cr_control *control, bool *proved,
                          cr_error *error)
{
    cr_arena arena = {0};
    cr_layer_sets sets;
    cr_priced_request request = {&cr_tuning.priced, work, .splits = CR_UNLIMITED,
                                 .known = cr_best_rounded_bound(&arena, best),
                                 .moats = &best->dual};
    cr_priced_outcome outcome = {0};
    cr_incumbent *incumbent = &best->incumbent;
    cr_status status = cr_admit_program(&arena, incumbent->instance, true, &sets);
    *proved = false;
    if (status == CR_LIMIT) {
        best->limit = CR_TOO_LARGE_TO_SPLIT;
        status = CR_OK;
    } else if (status == CR_OK) {
        status = cr_priced_search(&sets, incumbent, &request, control, &outcome);
        best->splits = outcome.splits;
        best->stopped = outcome.stopped;
        best->limit = outcome.out_of_room ? CR_NO_ROOM_TO_SPLIT : NULL;
        if (status == CR_OK && !cr_less(outcome.bound, incumbent->cost))
            status = verify(incumbent, &outcome.proof, proved, error);
    }
    cr_case_tree_free(&outcome.proof);
    cr_arena_free(&arena);
    return status;
}
