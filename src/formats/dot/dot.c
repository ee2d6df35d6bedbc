/*
 * The DOT text of a scene. Graphviz draws a list of colours as parallel lines two points apart, so
 * a shared edge is a ribbon of two-point stripes. Everything is twice its usual size, which makes
 * those stripes fine enough, and the page is scaled down again.
 */
#include <math.h>

#include "formats/dot/scene.h"
#include "formats/dot/text.h"

/* Up to how many there is room to write beside them. */
enum { NAMED_VERTICES = 80, NAMED_TERMINALS = 60, PRICED_EDGES = 30 };
enum { SMALL_SCENE = 150, NEATO_VERTICES = 1000, TOOLTIP_VERTICES = 5000 };
enum { LABEL_LENGTH = 28, TOOLTIP_LENGTH = 200, TOOLTIP_GROUPS = 12, DIGITS = 5 };

typedef struct {
    cr_output output;
    const cr_scene *scene;
    bool name_all, name_terminals, price_edges, add_tooltips;
} drawing;

static void choose_labels(drawing *draw)
{
    const cr_scene *scene = draw->scene;
    const cr_int *cost = scene->instance->graph.cost;
    size_t terminals = 0;
    for (size_t i = 0; i < scene->vertices.count; i++)
        terminals += cr_scene_inks(scene, cr_list(&scene->groups_at, scene->vertices.at[i])) != 0;
    draw->name_all = scene->vertices.count <= NAMED_VERTICES;
    draw->name_terminals = draw->name_all || terminals <= NAMED_TERMINALS;
    draw->add_tooltips = scene->vertices.count <= TOOLTIP_VERTICES;
    for (size_t i = 0; scene->edges.count <= PRICED_EDGES && i < scene->edges.count; i++)
        draw->price_edges |= !cr_equal(cost[scene->edges.at[i]], cost[scene->edges.at[0]]);
}

/* The layout "nop" keeps the positions that it is given, at no cost however many there are. */
static void put_settings(drawing *draw)
{
    const cr_scene *scene = draw->scene;
    cr_output *output = &draw->output;
    size_t vertices = scene->vertices.count;
    cr_put(output, "graph covroute {\n  layout=");
    cr_put(output, scene->spots ? "nop" : vertices <= NEATO_VERTICES ? "neato" : "sfdp; K=1.5");
    cr_put(output, vertices <= SMALL_SCENE ? "; size=\"11,11\"" : "; size=\"18,18\"");
    cr_put(output, "; overlap=true; splines=false; outputorder=edgesfirst;\n"
                   "  bgcolor=white; pad=0.4; fontname=Helvetica; labelloc=b; labeljust=l; "
                   "fontsize=");
    cr_put_count(output, 24 + (vertices < 1000 ? vertices : 1000) / 25);
    cr_put(output, ";\n  node [shape=circle, fixedsize=true, label=\"\", style=filled, width=0.16, "
                   "penwidth=0,\n        fillcolor=\"#8C8C8C\", fontname=Helvetica, fontsize=21, "
                   "fontcolor=\"#707070\"];\n"
                   "  edge [color=\"#B0B0B0A0\", penwidth=2, headclip=false, tailclip=false, len=");
    cr_put(output, vertices <= PRICED_EDGES ? "3" : "2");
    cr_put(output, ",\n        fontname=Helvetica, fontsize=19, fontcolor=\"#555555\"];\n");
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

static void put_vertex(drawing *draw, cr_id vertex)
{
    const cr_scene *scene = draw->scene;
    cr_output *output = &draw->output;
    cr_text name = cr_name_text(&scene->instance->vertex_names, vertex);
    cr_ids groups = cr_list(&scene->groups_at, vertex);
    cr_inks inks = cr_scene_inks(scene, groups);
    cr_put(output, "  ");
    put_vertex_id(output, vertex);
    cr_put(output, " [");
    if (scene->spots) {
        cr_put(output, "pos=\"");
        cr_put_integer(output, cr_small(lround(scene->spots[vertex].x)));
        cr_put_char(output, ',');
        cr_put_integer(output, cr_small(lround(scene->spots[vertex].y)));
        cr_put(output, "!\" ");
    }
    if (inks) {
        cr_put(output, "width=0.56 penwidth=2.5 fontsize=26 fontcolor=black ");
        cr_put(output, is_mixed(inks) ? "style=wedged fillcolor=" : "fillcolor=");
        put_colours(output, inks, 0);
        cr_put_char(output, ' ');
    }
    if (inks ? draw->name_terminals : draw->name_all) {
        cr_put(output, "xlabel=\"");
        cr_put_dot_text(output, name, LABEL_LENGTH);
        cr_put(output, "\" ");
    }
    if (draw->add_tooltips) {
        cr_put(output, "tooltip=\"");
        cr_put_dot_text(output, name, TOOLTIP_LENGTH);
        put_groups(draw, groups);
    }
    cr_put(output, "];\n");
}

static void put_stroke(drawing *draw, cr_id edge, cr_ids groups)
{
    cr_output *output = &draw->output;
    cr_inks inks = cr_scene_inks(draw->scene, groups);
    unsigned width = cr_scene_width(draw->scene, draw->scene->load[edge]);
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
static void put_edge(drawing *draw, cr_id edge)
{
    const cr_scene *scene = draw->scene;
    const cr_graph *graph = &scene->instance->graph;
    cr_output *output = &draw->output;
    cr_edge ends = graph->edges[edge];
    cr_ids groups = cr_list(&scene->groups_on, edge);
    cr_fraction cost = {graph->cost[edge], graph->cost_scale};
    bool turned = scene->spots && scene->spots[ends.to].x < scene->spots[ends.from].x;
    cr_put(output, "  ");
    put_vertex_id(output, turned ? ends.to : ends.from);
    cr_put(output, " -- ");
    put_vertex_id(output, turned ? ends.from : ends.to);
    cr_put(output, " [");
    if (groups.count > 0)
        put_stroke(draw, edge, groups);
    if (draw->price_edges) {
        cr_put(output, "label=\"   ");
        cr_put_dot_number(output, cost, DIGITS, true);
        cr_put(output, "   \" ");
    }
    if (draw->add_tooltips) {
        cr_put(output, "tooltip=\"edge ");
        cr_put_count(output, (uint64_t)edge + 1);
        cr_put(output, ", cost ");
        cr_put_dot_number(output, cost, DIGITS, true);
        cr_put(output, ", load ");
        cr_put_dot_number(output, (cr_fraction){scene->load[edge], scene->instance->weight_scale},
                          DIGITS, true);
        put_groups(draw, groups);
    }
    cr_put(output, "];\n");
}

cr_status cr_write_dot(const cr_picture *picture, FILE *stream, cr_error *error)
{
    cr_scene scene;
    cr_status status = cr_scene_build(picture, &scene);
    if (status == CR_OK) {
        drawing draw = {.output = {.stream = stream}, .scene = &scene};
        choose_labels(&draw);
        put_settings(&draw);
        cr_put_legend(&draw.output, &scene);
        for (size_t i = 0; i < scene.vertices.count; i++)
            put_vertex(&draw, scene.vertices.at[i]);
        for (size_t i = 0; i < scene.edges.count; i++)
            put_edge(&draw, scene.edges.at[i]);
        cr_put(&draw.output, "}\n");
        status = cr_output_finish(&draw.output, error);
    }
    cr_arena_free(&scene.arena);
    return status;
}
