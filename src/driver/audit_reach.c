/* Which terminals the listed edges reach. The checker stops at one that is left out; this names
 * all. */
#include "driver/audit.h"
#include "formats/suggest.h"

/* A demand's id is above those of the demands around it, so its own forest comes first. */
static cr_status gather_usable(cr_audit *audit, cr_id demand)
{
    cr_id_vector *usable = &audit->usable;
    const cr_demands *demands = &audit->run->model->demands;
    cr_id_vector around = {0};
    CR_TRY(
        cr_demands_containing(&audit->arena, demands, cr_list(&demands->classes, demand), &around));
    around.count = cr_ids_sort_unique(around.at, around.count);
    usable->count = 0;
    for (size_t i = around.count; i-- > 0;)
        CR_TRY(cr_ids_append(&audit->arena, usable, cr_list(&audit->forests, around.at[i])));
    cr_release(&audit->arena, around.at);
    return CR_OK;
}

static bool connects(const cr_audit *audit, const cr_sets *sets, cr_id demand)
{
    const cr_instance *instance = audit->run->model;
    cr_ids groups = cr_list(&instance->demands.groups, demand);
    for (size_t i = 0; i < groups.count; i++) {
        cr_ids terminals = cr_list(&instance->terminals, groups.at[i]);
        for (size_t k = 1; k < terminals.count; k++)
            if (cr_sets_find(sets, terminals.at[k]) != cr_sets_find(sets, terminals.at[0]))
                return false;
    }
    return true;
}

static void join_rows(const cr_audit *audit, cr_sets *sets, cr_ids rows)
{
    const cr_edge *edges = audit->run->model->graph.edges;
    for (size_t i = 0; i < rows.count; i++) {
        cr_edge ends = edges[audit->listed.at[rows.at[i]].edge];
        cr_sets_join(sets, ends.from, ends.to);
    }
}

cr_status cr_audit_reach(cr_audit *audit, cr_id demand, cr_ids *rows, cr_error *error)
{
    *rows = cr_list(&audit->forests, demand);
    cr_sets_undo(&audit->sets, 0);
    join_rows(audit, &audit->sets, *rows);
    if (connects(audit, &audit->sets, demand))
        return CR_OK;
    CR_TRY(cr_poll(&audit->run->control, error));
    CR_TRY(gather_usable(audit, demand));
    *rows = CR_IDS(audit->usable);
    join_rows(audit, &audit->sets, *rows);
    return CR_OK;
}

/* The first terminal of the piece that holds the most. `tally` is zero before and after. */
static cr_id main_terminal(const cr_sets *sets, cr_ids terminals, cr_id *tally)
{
    cr_id chosen = CR_NONE, most = 0;
    for (size_t i = 0; i < terminals.count; i++)
        tally[cr_sets_find(sets, terminals.at[i])]++;
    for (size_t i = 0; i < terminals.count; i++) {
        cr_id *held = &tally[cr_sets_find(sets, terminals.at[i])];
        if (*held > most) {
            most = *held;
            chosen = terminals.at[i];
        }
        *held = 0;
    }
    return chosen;
}

static cr_status report_group(cr_audit *audit, cr_id group, cr_id *tally)
{
    const cr_instance *instance = audit->run->model;
    cr_ids terminals = cr_list(&instance->terminals, group);
    cr_id anchor = main_terminal(&audit->sets, terminals, tally);
    for (size_t i = 0; i < terminals.count; i++) {
        if (cr_sets_find(&audit->sets, terminals.at[i]) == cr_sets_find(&audit->sets, anchor))
            continue;
        cr_error cause;
        cr_error_set(&cause, "%s: group %s: terminal %s is left out; no route joins it to %s",
                     audit->file->name, cr_quote(cr_name_text(&instance->group_names, group)).text,
                     cr_quote(cr_name_text(&instance->vertex_names, terminals.at[i])).text,
                     cr_quote(cr_name_text(&instance->vertex_names, anchor)).text);
        CR_TRY(cr_result_fault(audit->result, "unserved", cause.message));
    }
    return CR_OK;
}

cr_status cr_audit_unserved(cr_audit *audit, cr_error *error)
{
    const cr_instance *instance = audit->run->model;
    cr_id *tally;
    CR_NEW(&audit->arena, tally, instance->graph.vertex_count);
    for (cr_id demand = 0; demand < instance->demands.count; demand++) {
        cr_ids rows, groups = cr_list(&instance->demands.groups, demand);
        CR_TRY(cr_audit_reach(audit, demand, &rows, error));
        for (size_t i = 0; i < groups.count; i++)
            CR_TRY(report_group(audit, groups.at[i], tally));
    }
    return CR_OK;
}
