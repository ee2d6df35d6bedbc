/* What a picture shows: which vertices and edges, in which colours, and how wide. */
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

/* In points. */
typedef struct {
    double x, y;
} cr_spot;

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
    cr_spot *spots;               /* by vertex; NULL to leave the layout to Graphviz */
} cr_scene;

/* Free the scene's arena, on failure too. */
cr_status cr_scene_build(const cr_picture *picture, cr_scene *scene);

/* Whether most vertices have coordinates. */
bool cr_scene_has_map(const cr_instance *instance);

/* Sets `spots` from the instance's coordinates. */
cr_status cr_scene_place(cr_scene *scene);

/* The inks of those among the groups that are shown. */
cr_inks cr_scene_inks(const cr_scene *scene, cr_ids groups);

/* As "#RRGGBB". */
const char *cr_ink_colour(unsigned ink);

/* The width, in points, of an edge with this load. It is even. */
unsigned cr_scene_width(const cr_scene *scene, cr_int load);

/* Writes the graph's `label`: the figures, and the key to colours and widths. */
void cr_put_legend(cr_output *output, const cr_scene *scene);

#endif
