/*
 * Puts names beside vertices and costs beside edges. Graphviz would lay them across edges, so each
 * caption here tries a few places and takes the one where it covers least.
 */
#include <math.h>

#include "formats/dot/scene.h"
#include "formats/dot/text.h"

/* Up to how many there is room to write beside them. */
enum { NAMED_VERTICES = 80, NAMED_TERMINALS = 60, PRICED_EDGES = 30, MOST_TO_CAPTION = 5000 };
enum { DIRECTIONS = 16, STOPS = 7, GAP = 5, PASSES = 3 };

typedef struct {
    cr_caption *caption;
    cr_spot half; /* of its width and height */
    cr_id vertex; /* CR_NONE for a cost */
    cr_id edge;
    bool placed;
} label;

typedef struct {
    const cr_scene *scene;
    CR_VECTOR(label) labels;
    double *radius, *width; /* by position among the scene's vertices and edges */
} page;

static double overlap(double a, double a_half, double b, double b_half)
{
    return fmax(0, fmin(a + a_half, b + b_half) - fmax(a - a_half, b - b_half));
}

static double shared_area(cr_spot a, cr_spot a_half, cr_spot b, cr_spot b_half)
{
    return overlap(a.x, a_half.x, b.x, b_half.x) * overlap(a.y, a_half.y, b.y, b_half.y);
}

/* Narrows the part of a segment, as fractions from `first` to `last`, that is within `half` of 0.
 */
static void clip(double from, double to, double half, double *first, double *last)
{
    double run = fabs(to - from) < 1e-6 ? 1e-6 : to - from;
    double enter = (-half - from) / run, leave = (half - from) / run;
    *first = fmax(*first, fmin(enter, leave));
    *last = fmin(*last, fmax(enter, leave));
}

static double length_inside(cr_spot from, cr_spot to, cr_spot centre, cr_spot half)
{
    double first = 0, last = 1;
    clip(from.x - centre.x, to.x - centre.x, half.x, &first, &last);
    clip(from.y - centre.y, to.y - centre.y, half.y, &first, &last);
    return last > first ? (last - first) * hypot(to.x - from.x, to.y - from.y) : 0;
}

/* The ink that the label would cover there. Covering other text counts most. */
static double clutter(const page *sheet, const label *text, cr_spot centre)
{
    const cr_scene *scene = sheet->scene;
    double covered = 0;
    for (size_t i = 0; i < scene->edges.count; i++) {
        cr_edge ends = scene->instance->graph.edges[scene->edges.at[i]];
        double margin = sheet->width[i] / 2;
        covered += sheet->width[i] *
                   length_inside(scene->spots[ends.from], scene->spots[ends.to], centre,
                                 (cr_spot){text->half.x + margin, text->half.y + margin});
    }
    for (size_t i = 0; i < scene->vertices.count; i++) {
        double radius = sheet->radius[i] + GAP;
        if (scene->vertices.at[i] != text->vertex)
            covered += 3 * shared_area(centre, text->half, scene->spots[scene->vertices.at[i]],
                                       (cr_spot){radius, radius});
    }
    for (const label *other = sheet->labels.at; other < sheet->labels.at + sheet->labels.count;
         other++)
        if (other != text && other->placed)
            covered += 4 * shared_area(centre, (cr_spot){text->half.x + GAP, text->half.y},
                                       other->caption->centre, other->half);
    return covered;
}

/* Where the label just clears a disc around `anchor`, in the direction of the unit vector. */
static cr_spot beside(const label *text, cr_spot anchor, double radius, cr_spot way)
{
    double reach = fmax(fabs(way.x), fabs(way.y));
    return (cr_spot){anchor.x + way.x * (radius + GAP) + way.x / reach * text->half.x,
                     anchor.y + way.y * (radius + GAP) + way.y / reach * text->half.y};
}

/* Candidates come in order of preference: for a name, from above round both sides to below. */
static cr_spot candidate(const page *sheet, const label *text, int index)
{
    const cr_scene *scene = sheet->scene;
    int away = (index + 1) / 2, side = index % 2 ? 1 : -1;
    if (text->vertex != CR_NONE) {
        double angle = side * away * 2 * M_PI / DIRECTIONS;
        return beside(text, scene->spots[text->vertex],
                      cr_scene_diameter(scene, text->vertex) / 2.0,
                      (cr_spot){sin(angle), cos(angle)});
    }
    cr_edge ends = scene->instance->graph.edges[text->edge];
    cr_spot from = scene->spots[ends.from], to = scene->spots[ends.to];
    int stop = (index / 2 + 1) / 2 * (index / 2 % 2 ? 1 : -1);
    double along = 0.5 + stop * 0.085, angle = atan2(to.y - from.y, to.x - from.x);
    cr_spot normal = {-side * sin(angle), side * cos(angle)};
    double distance = cr_scene_edge_width(scene, text->edge) / 2.0 + 1 +
                      fabs(normal.x) * text->half.x + fabs(normal.y) * text->half.y;
    return (cr_spot){from.x + (to.x - from.x) * along + normal.x * distance,
                     from.y + (to.y - from.y) * along + normal.y * distance};
}

static void place(const page *sheet, label *text)
{
    double least = HUGE_VAL;
    for (int index = 0; index < (text->vertex != CR_NONE ? DIRECTIONS : 2 * STOPS); index++) {
        cr_spot centre = candidate(sheet, text, index);
        double score = clutter(sheet, text, centre) + index;
        if (score < least) {
            least = score;
            text->caption->centre = centre;
        }
    }
    text->placed = true;
}

/* The font is the viewer's, so this is an estimate that errs on the wide side. */
static cr_spot half_size(size_t characters, double font)
{
    return (cr_spot){((double)characters * 0.58 + 0.2) * font / 2, 1.1 * font / 2};
}

static size_t count_characters(cr_text text)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length && count < CR_LABEL_LENGTH; i++)
        count += ((unsigned char)text.at[i] & 0xC0) != 0x80;
    return count;
}

static cr_status list_names(cr_scene *scene, page *sheet)
{
    size_t terminals = 0;
    for (size_t i = 0; i < scene->vertices.count; i++)
        terminals += cr_scene_is_terminal(scene, scene->vertices.at[i]);
    for (size_t i = 0; i < scene->vertices.count; i++) {
        cr_id vertex = scene->vertices.at[i];
        bool terminal = cr_scene_is_terminal(scene, vertex);
        if (scene->vertices.count > NAMED_VERTICES && (!terminal || terminals > NAMED_TERMINALS))
            continue;
        size_t characters = count_characters(cr_name_text(&scene->instance->vertex_names, vertex));
        scene->names[i].wanted = true;
        CR_PUSH(&scene->arena, sheet->labels,
                (label){.caption = &scene->names[i],
                        .half = half_size(characters, terminal ? CR_TERMINAL_FONT : CR_VERTEX_FONT),
                        .vertex = vertex});
    }
    return CR_OK;
}

static cr_status list_costs(cr_scene *scene, page *sheet)
{
    const cr_graph *graph = &scene->instance->graph;
    bool differ = false;
    for (size_t i = 0; scene->edges.count <= PRICED_EDGES && i < scene->edges.count; i++)
        differ |= !cr_equal(graph->cost[scene->edges.at[i]], graph->cost[scene->edges.at[0]]);
    for (size_t i = 0; differ && i < scene->edges.count; i++) {
        cr_id edge = scene->edges.at[i];
        cr_output digits = {0};
        cr_put_dot_cost(&digits, graph, edge);
        cr_spot half = half_size(digits.length, CR_COST_FONT);
        cr_output_free(&digits);
        scene->costs[i].wanted = true;
        CR_PUSH(
            &scene->arena, sheet->labels,
            (label){.caption = &scene->costs[i], .half = half, .vertex = CR_NONE, .edge = edge});
    }
    return CR_OK;
}

cr_status cr_scene_caption(cr_scene *scene)
{
    page sheet = {.scene = scene};
    CR_NEW(&scene->arena, scene->names, scene->vertices.count);
    CR_NEW(&scene->arena, scene->costs, scene->edges.count);
    if (scene->edges.count > MOST_TO_CAPTION || scene->vertices.count > MOST_TO_CAPTION)
        return CR_OK;
    CR_NEW(&scene->arena, sheet.radius, scene->vertices.count);
    CR_NEW(&scene->arena, sheet.width, scene->edges.count);
    for (size_t i = 0; i < scene->vertices.count; i++)
        sheet.radius[i] = cr_scene_diameter(scene, scene->vertices.at[i]) / 2.0;
    for (size_t i = 0; i < scene->edges.count; i++)
        sheet.width[i] = cr_scene_edge_width(scene, scene->edges.at[i]);
    CR_TRY(list_names(scene, &sheet));
    CR_TRY(list_costs(scene, &sheet));
    for (int pass = 0; pass < PASSES; pass++)
        for (size_t i = 0; i < sheet.labels.count; i++)
            place(&sheet, &sheet.labels.at[i]);
    return CR_OK;
}
