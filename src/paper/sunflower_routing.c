/* Lemma 1: the core travels on the whole spanner at worst, and each petal on its group's tree. */
#include "paper/sunflower_routing.h"

#include "paper/algorithm2_spanner.h"
#include "paper/spanner_assumptions.h"

/* Laminar demands can pass too: equal demands are all core, and disjoint ones all petal. */
static cr_status require_sunflower(const cr_instance *instance, cr_error *error)
{
    const cr_demands *demands = &instance->demands;
    for (cr_id class_id = 0; class_id < demands->class_count; class_id++) {
        cr_ids wanted_by = cr_list(&demands->class_demands, class_id);
        size_t groups = 0;
        for (size_t i = 0; i < wanted_by.count; i++)
            groups += cr_list(&demands->groups, wanted_by.at[i]).count;
        if (groups > 1 && groups < instance->group_count)
            return CR_FAIL(
                error, CR_BAD_INPUT,
                "the spanner method needs sunflower demands, where a packet is wanted by one "
                "group or by all, but %zu of the %u groups want \"%s\"",
                groups, instance->group_count,
                cr_name(&instance->packet_names, cr_list(&demands->class_packets, class_id).at[0]));
    }
    return CR_OK;
}

cr_status cr_sunflower_applies(const cr_instance *instance, cr_error *error)
{
    CR_TRY(require_sunflower(instance, error));
    return cr_spanner_applies(instance, error);
}

cr_status cr_sunflower_route(const cr_instance *instance, const cr_control *control,
                             cr_routing *routing, cr_error *error)
{
    CR_TRY(cr_sunflower_applies(instance, error));
    cr_spanner spanner = {0};
    cr_status status = cr_spanner_build(instance, control, &spanner, error);
    for (cr_id group = 0; status == CR_OK && group < instance->group_count; group++)
        status = cr_routing_add(routing, group, cr_list(&spanner.trees, group));
    cr_spanner_free(&spanner);
    return status;
}
