/* Splits a cell into the items that it lists. */
#include "formats/network/cell_list.h"

#include "formats/suggest.h"
#include "formats/unicode.h"

/* The length of the quoted item at the start of the text, with its quotes; 0 if there is none. */
static size_t quoted_length(cr_text text)
{
    const char *end =
        text.length > 1 && text.at[0] == '"' ? memchr(text.at + 1, '"', text.length - 1) : NULL;
    return end ? (size_t)(end - text.at) + 1 : 0;
}

cr_list_mark cr_find_list_mark(cr_text text, const char *marks)
{
    for (; *marks; marks++)
        for (size_t i = 0; i < text.length; i++) {
            i += quoted_length(cr_text_after(text, i));
            if (i < text.length && text.at[i] == *marks)
                return (cr_list_mark){{*marks}};
        }
    return (cr_list_mark){""};
}

cr_status cr_split_list(cr_arena *arena, cr_text text, const char *separators, cr_cells *items)
{
    items->count = 0;
    while ((text = cr_trim(text)).length > 0) {
        size_t quoted = quoted_length(text);
        size_t end = quoted;
        while (end < text.length && !strchr(separators, text.at[end]))
            end++;
        cr_token item = {cr_trim((cr_text){text.at, end}), CR_WORD};
        if (quoted > 0 && item.text.length == quoted)
            item = (cr_token){{text.at + 1, quoted - 2}, CR_QUOTED};
        if (item.text.length > 0)
            CR_PUSH(arena, *items, item);
        text = cr_text_after(text, end + (end < text.length));
    }
    return CR_OK;
}

static size_t first_unknown(const cr_names *names, const cr_cells *items)
{
    size_t i = 0;
    while (i < items->count && cr_names_find(names, items->at[i].text) != CR_NONE)
        i++;
    return i;
}

bool cr_all_known(const cr_names *names, const cr_cells *items)
{
    return first_unknown(names, items) == items->count;
}

/* Tries each way of splitting, until one gives only known names. */
static cr_status split_into_known(cr_arena *arena, const cr_names *names, cr_text cell,
                                  cr_cells *items, bool *found)
{
    static const char *const ways[] = {
        "\n", ";", "|", ",", CR_LIST_BLANKS, CR_LIST_MARKS, (CR_LIST_MARKS CR_LIST_BLANKS)};
    *found = false;
    for (size_t i = 0; i < sizeof ways / sizeof *ways && !*found; i++) {
        CR_TRY(cr_split_list(arena, cell, ways[i], items));
        *found = cr_all_known(names, items);
    }
    return CR_OK;
}

static bool resembles_name(const cr_names *names, cr_text text)
{
    return cr_is_shared_label(names, text) || cr_nearest_name(names, text) != CR_NONE;
}

/* Blames the smallest part of the cell that was likely meant as one name. */
static cr_status refuse_cell(cr_arena *arena, const cr_names *names, cr_text cell, cr_cells *items,
                             cr_error *error)
{
    cr_list_mark mark = cr_find_list_mark(cell, CR_LIST_MARKS);
    cr_text wrong = cell;
    if (!cr_is_shared_label(names, cell)) {
        CR_TRY(cr_split_list(arena, cell, mark.text, items));
        wrong = cr_all_known(names, items) ? cell : items->at[first_unknown(names, items)].text;
    }
    CR_TRY(cr_split_list(arena, wrong, CR_LIST_BLANKS, items));
    size_t word = first_unknown(names, items);
    bool several = items->count > 1 && word < items->count;
    bool some_known = false;
    for (size_t i = 0; several && i < items->count; i++)
        some_known |= cr_names_find(names, items->at[i].text) != CR_NONE;
    if (several && !mark.text[0] && (some_known || !resembles_name(names, wrong)) &&
        (some_known || resembles_name(names, items->at[word].text)))
        wrong = items->at[word].text;
    cr_error_unknown(error, "vertex", names, wrong);
    if (several && !resembles_name(names, wrong))
        cr_error_append(error, "; if names hold spaces, put ; between them");
    return CR_BAD_INPUT;
}

cr_status cr_split_vertices(cr_arena *arena, const cr_names *vertices, cr_text cell,
                            cr_cells *items, bool *also_list, cr_error *error)
{
    const cr_text spellings[] = {cell, cr_trim(cell), cr_unguard(cell)};
    bool is_list;
    CR_TRY(split_into_known(arena, vertices, cell, items, &is_list));
    *also_list = false;
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        if (cell.length == 0 || cr_names_find(vertices, spellings[i]) == CR_NONE)
            continue;
        if (cr_find_list_mark(cell, CR_LIST_MARKS CR_LIST_BLANKS).text[0]) {
            CR_TRY(cr_split_list(arena, cell, CR_LIST_MARKS CR_LIST_BLANKS, items));
            *also_list = items->count > 1 && cr_all_known(vertices, items);
        }
        items->count = 0;
        CR_PUSH(arena, *items, (cr_token){spellings[i], CR_QUOTED});
        return CR_OK;
    }
    if (!is_list)
        CR_TRY(split_into_known(arena, vertices, cr_unguard(cell), items, &is_list));
    return is_list ? CR_OK : refuse_cell(arena, vertices, cr_unguard(cell), items, error);
}
