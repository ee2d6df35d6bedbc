/*
 * The DOT text of a scene. It gives the place of every vertex, edge and caption, and names the
 * engine "nop2", which keeps them. Graphviz draws a list of colours as parallel lines two points
 * apart, so a shared edge is a ribbon of two-point stripes.
 */
#include <math.h>

#include "formats/dot/scene.h"
#include "formats/dot/text.h"

enum { SMALL_SCENE = 150, TOOLTIP_VERTICES = 5000, TOOLTIP_LENGTH = 200, TOOLTIP_GROUPS = 12 };
enum { LOAD_DIGITS = 5, BOW = 30, LOOP = 60, POINTS_PER_INCH = 72 };

typedef struct {
    cr_output output;
    const cr_scene *scene;
    bool add_tooltips;
    cr_id *lane; /* by edge: how many parallel edges come before it */
} drawing;

void cr_put_spot(cr_output *output, cr_spot spot)
{
    cr_put_integer(output, cr_small(lround(spot.x)));
    cr_put_char(output, ',');
    cr_put_integer(output, cr_small(lround(spot.y)));
}

static cr_status number_lanes(cr_arena *arena, drawing *draw)
{
    const cr_graph *graph = &draw->scene->instance->graph;
    cr_id *edges_to;
    CR_NEW(arena, draw->lane, graph->edge_count);
    CR_NEW(arena, edges_to, graph->vertex_count);
    for (cr_id vertex = 0; vertex < graph->vertex_count; vertex++) {
        for (cr_id arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            draw->lane[graph->arcs[arc].edge] = edges_to[graph->arcs[arc].to]++;
        for (cr_id arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            edges_to[graph->arcs[arc].to] = 0;
    }
    return CR_OK;
}

#define FONT "fontname=\"Helvetica,Arial,sans-serif\""

static void put_settings(drawing *draw)
{
    cr_output *output = &draw->output;
    cr_put(output, "graph covroute {\n  layout=nop2; size=");
    cr_put(output, draw->scene->vertices.count <= SMALL_SCENE ? "\"10,10\"" : "\"16,16\"");
    cr_put(output, "; outputorder=edgesfirst; bgcolor=white; pad=0.4;\n  " FONT ";\n"
                   "  node [shape=circle, fixedsize=true, label=\"\", style=filled, penwidth=0, "
                   "fillcolor=\"#8C8C8C\",\n        " FONT ", fontcolor=\"#666666\", fontsize=");
    cr_put_count(output, CR_VERTEX_FONT);
    cr_put(output, "];\n  edge [color=\"#00000034\", penwidth=2, " FONT
                   ", fontcolor=\"#555555\", fontsize=");
    cr_put_count(output, CR_COST_FONT);
    cr_put(output, "];\n");
}

/* Deals `stripes` stripes out to the inks, in runs. */
static void put_colours(cr_output *output, cr_inks inks, unsigned stripes)
{
    unsigned listed[CR_INK_COUNT], count = 0;
    for (unsigned ink = 0; ink < CR_INK_COUNT; ink++)
        if (inks >> ink & 1)
            listed[count++] = ink;
    stripes = count == 1 || stripes < count ? count : stripes;
    for (unsigned stripe = 0; stripe < stripes; stripe++) {
        cr_put(output, stripe ? ":" : "\"");
        cr_put(output, cr_ink_colour(listed[(2 * stripe + 1) * count / (2 * stripes)]));
    }
    cr_put_char(output, '"');
}

static bool is_mixed(cr_inks inks)
{
    return (inks & (inks - 1)) != 0;
}

static void put_vertex_id(cr_output *output, cr_id vertex)
{
    cr_put_char(output, 'v');
    cr_put_count(output, (uint64_t)vertex + 1);
}

/* Ends a tooltip with the groups' names. */
static void put_groups(drawing *draw, cr_ids groups)
{
    cr_put(&draw->output, groups.count ? ": " : "");
    cr_put_dot_names(&draw->output, &draw->scene->instance->group_names, groups, TOOLTIP_GROUPS);
    cr_put(&draw->output, "\" ");
}

static void put_place(cr_output *output, const char *attribute, cr_spot spot)
{
    cr_put(output, attribute);
    cr_put(output, "=\"");
    cr_put_spot(output, spot);
    cr_put(output, "\" ");
}

/* A terminal takes its groups' colours, a vertex on a route is a white joint, and others are dots.
 */
static void put_disc(drawing *draw, cr_id vertex)
{
    const cr_scene *scene = draw->scene;
    const cr_graph *graph = &scene->instance->graph;
    cr_output *output = &draw->output;
    cr_inks inks = cr_scene_inks(scene, cr_list(&scene->groups_at, vertex)), passing = 0;
    for (cr_id arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
        passing |= cr_scene_inks(scene, cr_list(&scene->groups_on, graph->arcs[arc].edge));
    cr_put(output, "width=");
    cr_put_decimal(output,
                   (cr_fraction){cr_small(100 * cr_scene_diameter(scene, vertex) / POINTS_PER_INCH),
                                 cr_small(100)});
    if (inks) {
        cr_put(output, " penwidth=2.5 fontcolor=black fontsize=");
        cr_put_count(output, CR_TERMINAL_FONT);
        cr_put(output, is_mixed(inks) ? " style=wedged fillcolor=" : " fillcolor=");
        put_colours(output, inks, 0);
    } else if (passing) {
        cr_put(output, " penwidth=2 color=\"#555555\" fillcolor=white");
    }
    cr_put_char(output, ' ');
}

static void put_vertex(drawing *draw, cr_id vertex, cr_caption caption)
{
    const cr_scene *scene = draw->scene;
    cr_output *output = &draw->output;
    cr_text name = cr_name_text(&scene->instance->vertex_names, vertex);
    cr_put(output, "  ");
    put_vertex_id(output, vertex);
    cr_put(output, " [");
    put_place(output, "pos", scene->spots[vertex]);
    put_disc(draw, vertex);
    if (caption.wanted) {
        put_place(output, "xlp", caption.centre);
        cr_put(output, "xlabel=\"");
        cr_put_dot_text(output, name, CR_LABEL_LENGTH);
        cr_put(output, "\" ");
    }
    if (draw->add_tooltips) {
        cr_put(output, "tooltip=\"");
        cr_put_dot_text(output, name, TOOLTIP_LENGTH);
        put_groups(draw, cr_list(&scene->groups_at, vertex));
    }
    cr_put(output, "];\n");
}

/* One Bezier curve. Parallel edges bow out to either side in turn. */
static void put_curve(drawing *draw, cr_id edge, cr_edge ends)
{
    cr_spot from = draw->scene->spots[ends.from], to = draw->scene->spots[ends.to];
    cr_spot third = {(to.x - from.x) / 3, (to.y - from.y) / 3};
    cr_id lane = draw->lane[edge], out = (lane + 1) / 2;
    double bow = BOW * sqrt(out) * (lane % 2 ? 1 : -1) / fmax(hypot(third.x, third.y), 1);
    cr_spot aside = {-third.y * bow, third.x * bow};
    if (ends.from == ends.to) {
        third = (cr_spot){LOOP, 0};
        aside = (cr_spot){0, LOOP};
    }
    const cr_spot points[] = {from,
                              {from.x + third.x + aside.x, from.y + third.y + aside.y},
                              {to.x - third.x + aside.x, to.y - third.y + aside.y},
                              to};
    for (size_t i = 0; i < 4; i++) {
        cr_put(&draw->output, i ? " " : "pos=\"");
        cr_put_spot(&draw->output, points[i]);
    }
    cr_put(&draw->output, "\" ");
}

static void put_stroke(drawing *draw, cr_id edge, cr_ids groups)
{
    cr_output *output = &draw->output;
    cr_inks inks = cr_scene_inks(draw->scene, groups);
    unsigned width = cr_scene_edge_width(draw->scene, edge);
    cr_put(output, "penwidth=");
    cr_put_count(output, is_mixed(inks) ? 3 : width);
    cr_put(output, " color=");
    if (inks)
        put_colours(output, inks, width / 2);
    else
        cr_put(output, "\"" CR_FADED_COLOUR "\"");
    cr_put_char(output, ' ');
}

/* Edges run from left to right, so that stripes keep their order along a route. */
static void put_edge(drawing *draw, cr_id edge, cr_caption caption)
{
    const cr_scene *scene = draw->scene;
    const cr_graph *graph = &scene->instance->graph;
    cr_output *output = &draw->output;
    cr_edge ends = graph->edges[edge];
    cr_ids groups = cr_list(&scene->groups_on, edge);
    if (scene->spots[ends.to].x < scene->spots[ends.from].x)
        ends = (cr_edge){ends.to, ends.from};
    cr_put(output, "  ");
    put_vertex_id(output, ends.from);
    cr_put(output, " -- ");
    put_vertex_id(output, ends.to);
    cr_put(output, " [");
    put_curve(draw, edge, ends);
    if (groups.count > 0)
        put_stroke(draw, edge, groups);
    if (caption.wanted) {
        put_place(output, "lp", caption.centre);
        cr_put(output, "label=\"");
        cr_put_dot_cost(output, graph, edge);
        cr_put(output, "\" ");
    }
    if (draw->add_tooltips) {
        cr_put(output, "tooltip=\"edge ");
        cr_put_count(output, (uint64_t)edge + 1);
        cr_put(output, ", cost ");
        cr_put_dot_cost(output, graph, edge);
        cr_put(output, ", load ");
        cr_put_dot_number(output, (cr_fraction){scene->load[edge], scene->instance->weight_scale},
                          LOAD_DIGITS, true);
        put_groups(draw, groups);
    }
    cr_put(output, "];\n");
}

static cr_status put_scene(cr_scene *scene, FILE *stream, cr_error *error)
{
    drawing draw = {.output = {.stream = stream},
                    .scene = scene,
                    .add_tooltips = scene->vertices.count <= TOOLTIP_VERTICES};
    CR_TRY(number_lanes(&scene->arena, &draw));
    put_settings(&draw);
    cr_put_legend(&draw.output, scene);
    for (size_t i = 0; i < scene->vertices.count; i++)
        put_vertex(&draw, scene->vertices.at[i], scene->names[i]);
    for (size_t i = 0; i < scene->edges.count; i++)
        put_edge(&draw, scene->edges.at[i], scene->costs[i]);
    cr_put(&draw.output, "}\n");
    return cr_output_finish(&draw.output, error);
}

cr_status cr_write_dot(const cr_picture *picture, FILE *stream, cr_error *error)
{
    cr_scene scene;
    cr_status status = cr_scene_build(picture, &scene);
    if (status == CR_OK)
        status = put_scene(&scene, stream, error);
    cr_arena_free(&scene.arena);
    return status;
}
