/* Works out each edge's load, and how much of the graph there is room for. */
#include "formats/dot/scene.h"

/* Coordinates keep a larger graph readable than a layout can. */
enum { READABLE_MAP = 1600, READABLE_LAYOUT = 400, READABLE_DEGREE = 6 };
enum { UNUSED = 2, THINNEST = 4, USUAL = 10, WIDEST = 22, DOT = 11, TERMINAL = 38 };

/* Okabe and Ito's palette, which stays distinct under colour blindness, and a dark grey. */
const char *cr_ink_colour(unsigned ink)
{
    static const char *const colours[CR_INK_COUNT] = {"#0072B2", "#E69F00", "#009E73", "#CC79A7",
                                                      "#D55E00", "#56B4E9", "#F0E442", "#4D4D4D"};
    return colours[ink];
}

cr_inks cr_scene_inks(const cr_scene *scene, cr_ids groups)
{
    cr_id only = scene->picture->group;
    unsigned inks = 0;
    for (size_t i = 0; i < groups.count; i++) {
        cr_id group = groups.at[i];
        if (only == CR_NONE)
            inks |= 1u << (group < CR_INK_COUNT ? group : CR_INK_COUNT - 1);
        else if (group == only)
            inks |= 1u << (group < CR_INK_COUNT - 1 ? group : 0);
    }
    return (cr_inks)inks;
}

unsigned cr_scene_width(const cr_scene *scene, cr_int load)
{
    if (cr_equal(scene->lightest, scene->heaviest))
        return USUAL;
    mpz_t steps;
    mpz_init(steps);
    mpz_mul_ui(steps, CR_MPZ(load), (WIDEST - THINNEST) / 2);
    mpz_fdiv_q(steps, steps, CR_MPZ(scene->heaviest));
    unsigned width = THINNEST + 2 * (unsigned)mpz_get_ui(steps);
    mpz_clear(steps);
    return width;
}

unsigned cr_scene_edge_width(const cr_scene *scene, cr_id edge)
{
    return cr_list(&scene->groups_on, edge).count ? cr_scene_width(scene, scene->load[edge])
                                                  : UNUSED;
}

bool cr_scene_is_terminal(const cr_scene *scene, cr_id vertex)
{
    return cr_scene_inks(scene, cr_list(&scene->groups_at, vertex)) != 0;
}

/* Where routes meet or bend, the dot is large enough to cover the joint. */
unsigned cr_scene_diameter(const cr_scene *scene, cr_id vertex)
{
    if (cr_scene_is_terminal(scene, vertex))
        return TERMINAL;
    const cr_graph *graph = &scene->instance->graph;
    unsigned diameter = DOT;
    for (cr_id arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++) {
        unsigned width = cr_scene_edge_width(scene, graph->arcs[arc].edge);
        diameter = width + 2 > diameter ? width + 2 : diameter;
    }
    return diameter;
}

static cr_status weigh_edges(cr_scene *scene)
{
    const cr_demands *demands = &scene->instance->demands;
    cr_id *counted_on;
    CR_NEW_NONE(&scene->arena, counted_on, demands->class_count);
    CR_NEW(&scene->arena, scene->load, scene->instance->graph.edge_count);
    for (cr_id edge = 0; edge < scene->instance->graph.edge_count; edge++) {
        cr_ids groups = cr_list(&scene->groups_on, edge);
        cr_int load = CR_ZERO;
        for (size_t i = 0; i < groups.count; i++) {
            cr_ids classes = cr_list(&demands->classes, demands->of_group[groups.at[i]]);
            for (size_t j = 0; j < classes.count; j++) {
                if (counted_on[classes.at[j]] != edge)
                    load = cr_add(&scene->arena, load, demands->class_weight[classes.at[j]]);
                counted_on[classes.at[j]] = edge;
            }
        }
        scene->load[edge] = load;
        if (groups.count > 0) {
            scene->lightest = scene->loaded ? cr_min(scene->lightest, load) : load;
            scene->heaviest = cr_less(scene->heaviest, load) ? load : scene->heaviest;
            scene->loaded = true;
        }
    }
    return CR_OK;
}

static cr_status choose_what_to_show(cr_scene *scene, bool has_map)
{
    const cr_graph *graph = &scene->instance->graph;
    cr_id readable = has_map ? READABLE_MAP : READABLE_LAYOUT;
    scene->routing_only =
        scene->picture->routes &&
        (graph->vertex_count > readable || graph->edge_count > readable * READABLE_DEGREE / 2);
    bool *on_edge;
    CR_NEW(&scene->arena, on_edge, graph->vertex_count);
    for (cr_id edge = 0; edge < graph->edge_count; edge++) {
        if (scene->routing_only && !cr_scene_inks(scene, cr_list(&scene->groups_on, edge)))
            continue;
        CR_PUSH(&scene->arena, scene->edges, edge);
        on_edge[graph->edges[edge].from] = on_edge[graph->edges[edge].to] = true;
    }
    for (cr_id vertex = 0; vertex < graph->vertex_count; vertex++)
        if (on_edge[vertex] || !scene->routing_only || cr_scene_is_terminal(scene, vertex))
            CR_PUSH(&scene->arena, scene->vertices, vertex);
    return CR_OK;
}

cr_status cr_scene_build(const cr_picture *picture, cr_scene *scene)
{
    const cr_instance *instance = picture->instance;
    const cr_lists no_routes = {0};
    bool has_map = cr_scene_has_map(instance);
    *scene = (cr_scene){.picture = picture, .instance = instance};
    CR_TRY(cr_lists_invert(&scene->arena, &instance->terminals, instance->graph.vertex_count,
                           &scene->groups_at));
    CR_TRY(cr_lists_invert(&scene->arena, picture->routes ? picture->routes : &no_routes,
                           instance->graph.edge_count, &scene->groups_on));
    CR_TRY(weigh_edges(scene));
    CR_TRY(choose_what_to_show(scene, has_map));
    CR_NEW(&scene->arena, scene->spots, instance->graph.vertex_count);
    CR_TRY(has_map ? cr_scene_follow_map(scene) : cr_scene_lay_out(scene));
    cr_scene_fit(scene);
    return cr_scene_caption(scene);
}
