/* The figures as the graph's title, and the key as a table under the drawing. */
#include "formats/dot/scene.h"
#include "formats/dot/text.h"

enum { KEY_GAP = 64 };
enum { FIGURE_DIGITS = 7, SHORT_DIGITS = 4, SWATCH_HEIGHT = 12, LONGEST_NAME = 32, PACKETS = 4 };

#define SEPARATOR "  &#183;  "
#define NOTE "<FONT COLOR=\"#666666\">"

static void put_ratio(cr_output *output, cr_arena *arena, const cr_picture *picture)
{
    mpq_t ratio;
    mpq_init(ratio);
    mpq_div(ratio, picture->cost, picture->bound);
    cr_put(output, SEPARATOR "proved ratio ");
    cr_put_dot_number(output, cr_fraction_from_mpq(arena, ratio), SHORT_DIGITS, true);
    mpq_clear(ratio);
}

static void put_figures(cr_output *output, const cr_picture *picture)
{
    cr_arena arena = {0};
    cr_put(output, "cost ");
    cr_put_dot_number(output, cr_fraction_from_mpq(&arena, picture->cost), FIGURE_DIGITS, true);
    cr_put(output, SEPARATOR "lower bound ");
    cr_put_dot_number(output, cr_fraction_from_mpq(&arena, picture->bound), FIGURE_DIGITS, false);
    if (mpq_sgn(picture->bound) > 0)
        put_ratio(output, &arena, picture);
    if (picture->optimal)
        cr_put(output, SEPARATOR "optimal");
    cr_arena_free(&arena);
}

static void put_title(cr_output *output, const cr_scene *scene)
{
    const cr_graph *graph = &scene->instance->graph;
    cr_put(output, "  label=<<B>");
    if (scene->picture->routes) {
        put_figures(output, scene->picture);
    } else {
        cr_put(output, "vertices ");
        cr_put_count(output, graph->vertex_count);
        cr_put(output, SEPARATOR "edges ");
        cr_put_count(output, graph->edge_count);
    }
    cr_put(output, "</B><BR/>");
    if (scene->routing_only) {
        cr_put(output, NOTE "routing only: ");
        cr_put_count(output, scene->edges.count);
        cr_put(output, " of the network's ");
        cr_put_count(output, graph->edge_count);
        cr_put(output, " edges</FONT><BR/>");
    }
    cr_put(output, " >;\n");
}

/* Entries fill two columns, and each is a bar of colour and some text. */
typedef struct {
    cr_output *output;
    unsigned entries;
} key_table;

static void open_entry(key_table *key, const char *colour, unsigned height)
{
    cr_output *output = key->output;
    cr_put(output, key->entries % 2 ? "" : "<TR>");
    cr_put(output, "<TD FIXEDSIZE=\"TRUE\" CELLPADDING=\"0\" WIDTH=\"56\" HEIGHT=\"");
    cr_put_count(output, height);
    cr_put(output, "\" BGCOLOR=\"");
    cr_put(output, colour);
    cr_put(output, "\"></TD><TD ALIGN=\"LEFT\"> ");
}

static void close_entry(key_table *key)
{
    cr_put(key->output, key->entries++ % 2 ? "</TD></TR>\n" : "      </TD>");
}

static void end_row(key_table *key)
{
    if (key->entries % 2) {
        cr_put(key->output, "<TD COLSPAN=\"2\">");
        close_entry(key);
    }
}

static void put_group(key_table *key, const cr_scene *scene, cr_id group)
{
    const cr_instance *instance = scene->instance;
    unsigned ink = (unsigned)__builtin_ctz(cr_scene_inks(scene, (cr_ids){&group, 1}));
    open_entry(key, cr_ink_colour(ink), SWATCH_HEIGHT);
    cr_put_dot_text(key->output, cr_name_text(&instance->group_names, group), LONGEST_NAME);
    cr_put(key->output, NOTE ":  ");
    cr_put_dot_names(key->output, &instance->packet_names, cr_list(&instance->packets, group),
                     PACKETS);
    cr_put(key->output, "</FONT>");
    close_entry(key);
}

static void put_groups(key_table *key, const cr_scene *scene)
{
    cr_id count = scene->instance->group_count;
    cr_id named = count > CR_INK_COUNT ? CR_INK_COUNT - 1 : count;
    if (scene->picture->group != CR_NONE) {
        put_group(key, scene, scene->picture->group);
        if (count > 1 && scene->loaded && !scene->routing_only) {
            open_entry(key, CR_FADED_COLOUR, SWATCH_HEIGHT);
            cr_put(key->output, "used only by other groups");
            close_entry(key);
        }
        return;
    }
    for (cr_id group = 0; group < named; group++)
        put_group(key, scene, group);
    if (named < count) {
        open_entry(key, cr_ink_colour(CR_INK_COUNT - 1), SWATCH_HEIGHT);
        cr_put_count(key->output, count - named);
        cr_put(key->output, " other groups");
        close_entry(key);
    }
}

static void put_load(key_table *key, const cr_scene *scene, cr_int load)
{
    open_entry(key, "#8C8C8C", cr_scene_width(scene, load));
    cr_put(key->output, "load ");
    cr_put_dot_number(key->output, (cr_fraction){load, scene->instance->weight_scale}, SHORT_DIGITS,
                      true);
    close_entry(key);
}

/* The key is a vertex of its own, so its height has to be guessed to put it below the others. */
static void put_key(cr_output *output, const cr_scene *scene, unsigned font)
{
    key_table key = {output, 0};
    cr_put(output, "  key [shape=plain fixedsize=false style=solid fontcolor=black tooltip=key "
                   "label=<<TABLE BORDER=\"0\" CELLSPACING=\"2\" CELLPADDING=\"3\">\n");
    put_groups(&key, scene);
    end_row(&key);
    if (cr_less(scene->lightest, scene->heaviest)) {
        put_load(&key, scene, scene->lightest);
        put_load(&key, scene, scene->heaviest);
    }
    cr_frame box = cr_scene_frame(scene);
    double height = key.entries / 2.0 * (1.25 * font + 8);
    cr_put(output, "</TABLE>> fontsize=");
    cr_put_count(output, font);
    cr_put(output, " pos=\"");
    cr_put_spot(output, (cr_spot){(box.low.x + box.high.x) / 2, box.low.y - KEY_GAP - height / 2});
    cr_put(output, "\"];\n");
}

/* The legend grows with the page, so that it stays readable when the page is scaled down. */
void cr_put_legend(cr_output *output, const cr_scene *scene)
{
    cr_frame box = cr_scene_frame(scene);
    unsigned font = 19 + (unsigned)((box.high.x - box.low.x + box.high.y - box.low.y) / 330);
    cr_put(output, "  labelloc=t; fontsize=");
    cr_put_count(output, font + 2);
    cr_put(output, ";\n");
    put_title(output, scene);
    if (scene->instance->group_count > 0)
        put_key(output, scene, font);
}
