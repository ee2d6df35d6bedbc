/* The legend, as an HTML-like table under the drawing, where no layout can put an edge on it. */
#include "formats/dot/scene.h"
#include "formats/dot/text.h"

enum { FIGURE_DIGITS = 7, SHORT_DIGITS = 4, SWATCH_HEIGHT = 12, LONGEST_NAME = 32, PACKETS = 4 };

#define NOTE "<FONT COLOR=\"#666666\">"

static void put_ratio(cr_output *output, cr_arena *arena, const cr_picture *picture)
{
    mpq_t ratio;
    mpq_init(ratio);
    mpq_div(ratio, picture->cost, picture->bound);
    cr_put(output, "   &#183;   proved ratio ");
    cr_put_dot_number(output, cr_fraction_from_mpq(arena, ratio), SHORT_DIGITS, true);
    mpq_clear(ratio);
}

static void put_figures(cr_output *output, const cr_picture *picture)
{
    cr_arena arena = {0};
    cr_put(output, "cost ");
    cr_put_dot_number(output, cr_fraction_from_mpq(&arena, picture->cost), FIGURE_DIGITS, true);
    cr_put(output, "   &#183;   lower bound ");
    cr_put_dot_number(output, cr_fraction_from_mpq(&arena, picture->bound), FIGURE_DIGITS, false);
    if (mpq_sgn(picture->bound) > 0)
        put_ratio(output, &arena, picture);
    if (picture->optimal)
        cr_put(output, "   &#183;   optimal");
    cr_arena_free(&arena);
}

static void put_title(cr_output *output, const cr_scene *scene)
{
    cr_put(output, "<TR><TD COLSPAN=\"4\" ALIGN=\"LEFT\"><B>");
    if (scene->picture->routes) {
        put_figures(output, scene->picture);
    } else {
        cr_put(output, "vertices ");
        cr_put_count(output, scene->instance->graph.vertex_count);
        cr_put(output, "   &#183;   edges ");
        cr_put_count(output, scene->instance->graph.edge_count);
    }
    cr_put(output, "</B></TD></TR>\n");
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
    cr_put(output, "<TD WIDTH=\"56\"><TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"0\" "
                   "FIXEDSIZE=\"TRUE\" WIDTH=\"48\" HEIGHT=\"");
    cr_put_count(output, height);
    cr_put(output, "\"><TR><TD BGCOLOR=\"");
    cr_put(output, colour);
    cr_put(output, "\"></TD></TR></TABLE></TD><TD ALIGN=\"LEFT\">");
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

static void put_omission(cr_output *output, const cr_scene *scene)
{
    cr_put(output, "<TR><TD COLSPAN=\"4\" ALIGN=\"LEFT\">" NOTE "routing only: ");
    cr_put_count(output, scene->edges.count);
    cr_put(output, " of the network's ");
    cr_put_count(output, scene->instance->graph.edge_count);
    cr_put(output, " edges</FONT></TD></TR>\n");
}

void cr_put_legend(cr_output *output, const cr_scene *scene)
{
    key_table key = {output, 0};
    cr_put(output, "  label=<<TABLE BORDER=\"0\" CELLSPACING=\"4\" CELLPADDING=\"3\">\n"
                   "<TR><TD COLSPAN=\"4\" HEIGHT=\"20\"></TD></TR>\n");
    put_title(output, scene);
    put_groups(&key, scene);
    end_row(&key);
    if (cr_less(scene->lightest, scene->heaviest)) {
        put_load(&key, scene, scene->lightest);
        put_load(&key, scene, scene->heaviest);
    }
    if (scene->routing_only)
        put_omission(output, scene);
    cr_put(output, "</TABLE>>;\n");
}
