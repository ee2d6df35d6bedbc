/*
 * What a picture shows: which vertices and edges, where, in which colours and how wide. Lengths are
 * in points. Everything is twice its usual size, and the page is scaled down again.
 */
#ifndef CR_FORMATS_DOT_SCENE_H
#define CR_FORMATS_DOT_SCENE_H

#include "formats/dot/dot.h"
#include "formats/output.h"

/* The first groups have an ink each, and all later ones share the last. */
enum { CR_INK_COUNT = 8 };

/* For routes of the groups that are not shown. */
#define CR_FADED_COLOUR "#D4D4D4"

/* A set of inks, one bit for each. */
typedef unsigned char cr_inks;

enum { CR_TERMINAL_FONT = 25, CR_VERTEX_FONT = 20, CR_COST_FONT = 18, CR_LABEL_LENGTH = 28 };

typedef struct {
    double x, y;
} cr_spot;

typedef struct {
    cr_spot low, high;
} cr_frame;

/* Text beside a vertex or an edge. */
typedef struct {
    bool wanted;
    cr_spot centre;
} cr_caption;

typedef struct {
    cr_arena arena;
    const cr_picture *picture;
    const cr_instance *instance;

    cr_lists groups_at; /* by vertex: the groups that it is a terminal of */
    cr_lists groups_on; /* by edge: the groups whose packets it carries */
    cr_int *load;       /* by edge: the weight of its distinct packets, over weight_scale */
    cr_int lightest, heaviest;
    bool loaded; /* some edge is in use */

    bool routing_only;            /* the graph is too large to read, so unused parts are left out */
    cr_id_vector vertices, edges; /* those that are drawn */
    cr_spot *spots;               /* by vertex */
    cr_caption *names, *costs;    /* by position in `vertices` and in `edges` */
} cr_scene;

/* Free the scene's arena, on failure too. */
cr_status cr_scene_build(const cr_picture *picture, cr_scene *scene);

/* Whether most vertices have coordinates. */
bool cr_scene_has_map(const cr_instance *instance);

/* Each sets `spots` in units of its own: from coordinates, or from the shape of what is drawn. */
cr_status cr_scene_follow_map(cr_scene *scene);
cr_status cr_scene_lay_out(cr_scene *scene);

/* Scales `spots` to the page, and moves apart vertices that would hide one another. */
void cr_scene_fit(cr_scene *scene);

/* Chooses which names and costs there is room for, and puts each where it covers least. */
cr_status cr_scene_caption(cr_scene *scene);

/* The least frame around the vertices that are drawn. */
cr_frame cr_scene_frame(const cr_scene *scene);

/* The inks of those among the groups that are shown. */
cr_inks cr_scene_inks(const cr_scene *scene, cr_ids groups);

/* As "#RRGGBB". */
const char *cr_ink_colour(unsigned ink);

/* The width, in points, of an edge with this load. It is even. */
unsigned cr_scene_width(const cr_scene *scene, cr_int load);

/* The width of this edge as drawn, and the diameter of this vertex. */
unsigned cr_scene_edge_width(const cr_scene *scene, cr_id edge);
unsigned cr_scene_diameter(const cr_scene *scene, cr_id vertex);

/* Whether the vertex is a terminal of a group that is shown. */
bool cr_scene_is_terminal(const cr_scene *scene, cr_id vertex);

/* Writes the figures above the drawing, and the key to colours and widths below it. */
void cr_put_legend(cr_output *output, const cr_scene *scene);

/* Writes "x,y" in whole points. */
void cr_put_spot(cr_output *output, cr_spot spot);

#endif
