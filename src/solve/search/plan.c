#include "solve/search/plan.h"

cr_status cr_plan_init(cr_arena *arena, cr_plan *plan, const cr_terrain *terrain, cr_meter *meter)
{
    const cr_demands *demands = &terrain->instance->demands;
    cr_id edge_count = terrain->instance->graph.edge_count;
    *plan = (cr_plan){.arena = arena, .terrain = terrain, .meter = meter};
    plan->length = terrain->length;
    CR_NEW(arena, plan->forests, demands->count);
    CR_NEW(arena, plan->first_rider, edge_count);
    CR_NEW(arena, plan->unpaid, edge_count);
    if (terrain->bits)
        CR_NEW(arena, plan->cargo, edge_count);
    CR_TRY(cr_marks_init(arena, &plan->priced, edge_count));
    CR_TRY(cr_marks_init(arena, &plan->edges, edge_count));
    CR_TRY(cr_marks_init(arena, &plan->wanted, demands->class_count));
    return cr_marks_init(arena, &plan->paid, demands->class_count);
}

void cr_plan_clear(cr_plan *plan)
{
    const cr_id_vector *routed = &plan->terrain->routed;
    for (size_t d = 0; d < routed->count; d++) {
        cr_id_vector *forest = &plan->forests[routed->at[d]];
        for (size_t i = 0; i < forest->count; i++) {
            plan->first_rider[forest->at[i]] = 0;
            if (plan->cargo)
                plan->cargo[forest->at[i]] = (cr_cargo){0};
        }
        forest->count = 0;
    }
    plan->riders.count = 0;
    plan->free_rider = 0;
    plan->length = plan->terrain->length;
    plan->bought = plan->sold = 0;
}

static double unpaid_by_bits(const cr_plan *plan, uint64_t paid)
{
    const cr_terrain *terrain = plan->terrain;
    double unpaid = terrain->private_weight[plan->focus];
    for (uint64_t left = terrain->bits[plan->focus] & ~paid; left; left &= left - 1)
        unpaid += terrain->bit_weight[__builtin_ctzll(left)];
    return unpaid;
}

/* The cargo of the focus's own edges counts the focus too, so they are priced here and now. */
void cr_plan_focus(cr_plan *plan, cr_id demand)
{
    const cr_demands *demands = &plan->terrain->instance->demands;
    plan->focus = demand;
    plan->focus_weight = plan->terrain->weight[demand];
    plan->focus_shares = plan->terrain->shared[demand] > 0;
    cr_marks_clear(&plan->priced);
    if (!plan->cargo) {
        if (demands->kind != CR_LAMINAR)
            cr_mark_only(&plan->wanted, cr_list(&demands->classes, demand));
        return;
    }
    cr_ids own = CR_IDS(plan->forests[demand]);
    for (size_t i = 0; i < own.count; i++) {
        cr_mark(&plan->priced, own.at[i]);
        plan->unpaid[own.at[i]] = unpaid_by_bits(plan, plan->cargo[own.at[i]].twice);
    }
    plan->meter->work += own.count / 2;
}

/* Riders come in preorder, so one that overlaps an earlier one lies inside it. */
static double unpaid_laminar(cr_plan *plan, cr_id edge)
{
    const cr_lists *classes = &plan->terrain->instance->demands.classes;
    cr_ids own = cr_list(classes, plan->focus);
    cr_id next_class = own.at[0], last_class = own.at[own.count - 1];
    double unpaid = plan->focus_weight;
    for (cr_id r = plan->first_rider[edge]; r; r = plan->riders.at[r - 1].next) {
        cr_id demand = plan->riders.at[r - 1].demand;
        cr_ids other = cr_list(classes, demand);
        cr_id last = other.at[other.count - 1];
        plan->meter->work++;
        if (other.at[0] > last_class || next_class > last_class)
            break;
        if (demand == plan->focus || last < next_class)
            continue;
        if (demand < plan->focus)
            return 0;
        unpaid -= plan->terrain->weight[demand];
        next_class = last + 1;
    }
    return unpaid;
}

static double unpaid_by_class(cr_plan *plan, cr_id edge)
{
    const cr_terrain *terrain = plan->terrain;
    const cr_lists *classes = &terrain->instance->demands.classes;
    cr_id missing = terrain->shared[plan->focus];
    cr_marks_clear(&plan->paid);
    for (cr_id r = plan->first_rider[edge]; r && missing; r = plan->riders.at[r - 1].next) {
        cr_id demand = plan->riders.at[r - 1].demand;
        cr_ids other = cr_list(classes, demand);
        for (size_t i = 0; i < other.count && demand != plan->focus; i++)
            missing -= cr_marked(&plan->wanted, other.at[i]) && cr_mark(&plan->paid, other.at[i]);
        plan->meter->work += 1 + other.count / 2;
    }
    cr_ids own = cr_list(classes, plan->focus);
    double unpaid = 0;
    for (size_t i = 0; i < own.count; i++)
        if (!cr_marked(&plan->paid, own.at[i]))
            unpaid += terrain->class_weight[own.at[i]];
    plan->meter->work += own.count / 2;
    return unpaid;
}

static bool is_laminar(const cr_plan *plan)
{
    return plan->terrain->instance->demands.kind == CR_LAMINAR;
}

double cr_plan_unpaid(cr_plan *plan, cr_id edge)
{
    double unpaid = plan->cargo        ? unpaid_by_bits(plan, plan->cargo[edge].once)
                    : is_laminar(plan) ? unpaid_laminar(plan, edge)
                                       : unpaid_by_class(plan, edge);
    cr_mark(&plan->priced, edge);
    plan->unpaid[edge] = unpaid > 0 ? unpaid : 0;
    return plan->unpaid[edge];
}

static void stow(cr_cargo *cargo, uint64_t bits)
{
    cargo->twice |= cargo->once & bits;
    cargo->once |= bits;
}

static cr_status board(cr_plan *plan, cr_id edge)
{
    if (!plan->free_rider) {
        if (plan->riders.count >= CR_NONE)
            return CR_NO_MEMORY;
        CR_PUSH(plan->arena, plan->riders, (cr_rider){0});
        plan->free_rider = (cr_id)plan->riders.count;
    }
    cr_rider *riders = plan->riders.at;
    cr_id rider = plan->free_rider, *link = &plan->first_rider[edge];
    plan->free_rider = riders[rider - 1].next;
    if (plan->cargo) {
        if (!cr_marked(&plan->priced, edge))
            cr_plan_unpaid(plan, edge); /* while the cargo is still that of the others */
        stow(&plan->cargo[edge], plan->terrain->bits[plan->focus]);
    }
    for (; is_laminar(plan) && *link && riders[*link - 1].demand < plan->focus; plan->meter->work++)
        link = &riders[*link - 1].next;
    riders[rider - 1] = (cr_rider){plan->focus, *link};
    *link = rider;
    return CR_OK;
}

static void alight(cr_plan *plan, cr_id edge)
{
    cr_rider *riders = plan->riders.at;
    cr_id *link = &plan->first_rider[edge];
    for (; riders[*link - 1].demand != plan->focus; plan->meter->work++)
        link = &riders[*link - 1].next;
    cr_id rider = *link;
    *link = riders[rider - 1].next;
    riders[rider - 1].next = plan->free_rider;
    plan->free_rider = rider;
    if (!plan->cargo)
        return;
    /* Once two of the others carry all that the focus did, the cargo is as it was. */
    uint64_t bits = plan->terrain->bits[plan->focus];
    cr_cargo *cargo = &plan->cargo[edge];
    *cargo = (cr_cargo){cargo->once & ~bits, cargo->twice & ~bits};
    for (cr_id r = plan->first_rider[edge]; r && (bits & ~cargo->twice); r = riders[r - 1].next) {
        stow(cargo, bits & plan->terrain->bits[riders[r - 1].demand]);
        plan->meter->work++;
    }
}

cr_status cr_plan_set(cr_plan *plan, cr_ids edges)
{
    cr_id_vector *forest = &plan->forests[plan->focus];
    CR_RESERVE(plan->arena, *forest, edges.count);
    plan->meter->work += (forest->count + edges.count) / 2;
    cr_mark_only(&plan->edges, edges);
    for (size_t i = 0; i < forest->count; i++) {
        cr_id edge = forest->at[i];
        if (cr_marked(&plan->edges, edge)) {
            cr_unmark(&plan->edges, edge);
            continue;
        }
        plan->sold += cr_plan_price(plan, edge);
        if (plan->focus_shares)
            alight(plan, edge);
    }
    for (forest->count = 0; forest->count < edges.count; forest->count++) {
        cr_id edge = forest->at[forest->count] = edges.at[forest->count];
        if (!cr_marked(&plan->edges, edge))
            continue;
        plan->bought += cr_plan_price(plan, edge);
        if (plan->focus_shares)
            CR_TRY(board(plan, edge));
    }
    return CR_OK;
}

cr_status cr_plan_export(const cr_plan *plan, cr_routing *routing)
{
    const cr_demands *demands = &plan->terrain->instance->demands;
    for (cr_id demand = 0; demand < demands->count; demand++) {
        const cr_id_vector *forest = &plan->forests[demand];
        CR_TRY(cr_routing_add(routing, cr_list(&demands->groups, demand).at[0], CR_IDS(*forest)));
        plan->meter->work += forest->count;
    }
    return CR_OK;
}
