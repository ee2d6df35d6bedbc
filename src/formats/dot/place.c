/*
 * Turns coordinates into places on the page. Vertices without any settle among their neighbours,
 * and vertices that would hide one another are moved apart.
 */
#include <math.h>

#include "formats/dot/scene.h"

enum {
    SPACING = 230, /* the page's longer side, over the square root of the number of vertices */
    SHORTEST_SIDE = 700,
    LONGEST_SIDE = 5000,
    CLEARANCE = 84,
    MOST_TO_SEPARATE = 800, /* separating takes quadratic time */
    ROUNDS = 40
};

static bool has_position(const cr_instance *instance, cr_id vertex)
{
    return !cr_is_zero(instance->positions[vertex].x.denominator);
}

bool cr_scene_has_map(const cr_instance *instance)
{
    size_t placed = 0;
    for (cr_id vertex = 0; instance->positions && vertex < instance->graph.vertex_count; vertex++)
        placed += has_position(instance, vertex);
    return placed > 1 && 2 * placed >= instance->graph.vertex_count;
}

/* Clamped, so that sums and differences stay finite. */
static double approximate(cr_fraction value)
{
    long top_bits, bottom_bits;
    double top = mpz_get_d_2exp(&top_bits, CR_MPZ(value.numerator));
    double bottom = mpz_get_d_2exp(&bottom_bits, CR_MPZ(value.denominator));
    return ldexp(top / bottom, (int)(top_bits - bottom_bits < 400 ? top_bits - bottom_bits : 400));
}

/* Coordinates in the range of longitude and latitude, and not all whole, are taken as those. */
static bool copy_positions(cr_scene *scene, bool *known)
{
    const cr_instance *instance = scene->instance;
    bool in_range = true, whole = true;
    for (cr_id vertex = 0; vertex < instance->graph.vertex_count; vertex++) {
        known[vertex] = has_position(instance, vertex);
        if (!known[vertex])
            continue;
        cr_spot spot = {approximate(instance->positions[vertex].x),
                        approximate(instance->positions[vertex].y)};
        in_range = in_range && fabs(spot.x) <= 180 && fabs(spot.y) <= 90;
        whole = whole && spot.x == floor(spot.x) && spot.y == floor(spot.y);
        scene->spots[vertex] = spot;
    }
    return in_range && !whole;
}

static void move_to_neighbours(cr_scene *scene, cr_id vertex, bool *known)
{
    const cr_graph *graph = &scene->instance->graph;
    cr_spot sum = {0, 0};
    double count = 0;
    for (cr_id arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++) {
        cr_id neighbour = graph->arcs[arc].to;
        if (known[neighbour]) {
            sum = (cr_spot){sum.x + scene->spots[neighbour].x, sum.y + scene->spots[neighbour].y};
            count++;
        }
    }
    if (count > 0) {
        scene->spots[vertex] = (cr_spot){sum.x / count, sum.y / count};
        known[vertex] = true;
    }
}

typedef struct {
    cr_spot low, high;
} frame;

static frame frame_around(const cr_scene *scene, const bool *known)
{
    frame box = {{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
    for (size_t i = 0; i < scene->vertices.count; i++) {
        cr_spot spot = scene->spots[scene->vertices.at[i]];
        if (known[scene->vertices.at[i]])
            box = (frame){{fmin(box.low.x, spot.x), fmin(box.low.y, spot.y)},
                          {fmax(box.high.x, spot.x), fmax(box.high.y, spot.y)}};
    }
    return box.low.x <= box.high.x ? box : (frame){{0, 0}, {0, 0}};
}

/* Vertices that are still nowhere go in the lower left corner. */
static void fit_to_page(cr_scene *scene, const bool *known, bool on_globe)
{
    frame box = frame_around(scene, known);
    double latitude = (box.low.y + box.high.y) / 2 * M_PI / 180;
    double squeeze = on_globe ? fmax(cos(latitude), 0.3) : 1;
    double extent = fmax((box.high.x - box.low.x) * squeeze, box.high.y - box.low.y);
    double side = SPACING * sqrt((double)scene->vertices.count);
    side = fmin(fmax(side, SHORTEST_SIDE), LONGEST_SIDE);
    for (size_t i = 0; i < scene->vertices.count; i++) {
        cr_spot *spot = &scene->spots[scene->vertices.at[i]];
        if (known[scene->vertices.at[i]] && extent > 0)
            *spot = (cr_spot){(spot->x - box.low.x) * squeeze / extent * side,
                              (spot->y - box.low.y) / extent * side};
        else
            *spot = (cr_spot){0, 0};
    }
}

/* Two that coincide part along a direction given by `turn`. Returns whether they moved. */
static bool push_apart(cr_spot *a, cr_spot *b, size_t turn)
{
    cr_spot way = {b->x - a->x, b->y - a->y};
    double squared = way.x * way.x + way.y * way.y;
    if (squared >= (CLEARANCE - 1) * (CLEARANCE - 1))
        return false;
    if (squared < 1)
        way = (cr_spot){(double)(turn % 7) - 3.5, (double)(turn % 5) - 2.5};
    double push = (CLEARANCE - sqrt(squared)) / 3 / sqrt(way.x * way.x + way.y * way.y);
    *a = (cr_spot){a->x - way.x * push, a->y - way.y * push};
    *b = (cr_spot){b->x + way.x * push, b->y + way.y * push};
    return true;
}

static void separate(cr_scene *scene)
{
    const cr_id *vertices = scene->vertices.at;
    bool moved = true;
    for (int round = 0; moved && round < ROUNDS; round++) {
        moved = false;
        for (size_t i = 0; i < scene->vertices.count; i++)
            for (size_t j = 0; j < i; j++)
                moved |= push_apart(&scene->spots[vertices[j]], &scene->spots[vertices[i]], i + j);
    }
}

cr_status cr_scene_place(cr_scene *scene)
{
    const cr_instance *instance = scene->instance;
    bool *known;
    CR_NEW(&scene->arena, known, instance->graph.vertex_count);
    CR_NEW(&scene->arena, scene->spots, instance->graph.vertex_count);
    bool on_globe = copy_positions(scene, known);
    for (int round = 0; round < ROUNDS; round++)
        for (cr_id vertex = 0; vertex < instance->graph.vertex_count; vertex++)
            if (!has_position(instance, vertex))
                move_to_neighbours(scene, vertex, known);
    fit_to_page(scene, known, on_globe);
    if (scene->vertices.count <= MOST_TO_SEPARATE)
        separate(scene);
    return CR_OK;
}
