#include "formats/network/inline_weight.h"

#include <string.h>

#include "formats/numeral.h"
#include "formats/titles.h"
#include "formats/unicode.h"

#define UNITS                                                                                      \
    "bps kbps mbps gbps tbps bit bits kbit kbits mbit mbits gbit gbits tbit tbits byte bytes "     \
    "kb kbs mb mbs gb gbs tb tbs kib kibs mib mibs gib gibs meg megs megabit megabits gigabit "    \
    "gigabits kilobit kilobits pps hz khz mhz ghz unit units eur usd gbp"

cr_weighted_item cr_split_weight(cr_text item)
{
    size_t end = item.length;
    while (end > 0 && item.at[end - 1] != ':' && item.at[end - 1] != '=')
        end--;
    if (end == 0)
        return (cr_weighted_item){item, {"", 0}, 0};
    return (cr_weighted_item){cr_trim((cr_text){item.at, end - 1}),
                              cr_trim(cr_text_after(item, end)), item.at[end - 1]};
}

/* What is left of the text after the characters of `set` at its start. */
static cr_text after_any(cr_text text, const char *set)
{
    while (text.length > 0 && strchr(set, text.at[0]))
        text = cr_text_after(text, 1);
    return text;
}

/* A lone letter is a unit only as a capital, and 4K is more often a name than a rate. */
static bool is_unit(cr_text text)
{
    text = after_any(text, "([");
    if (cr_is_keyword(text, "€") || cr_is_keyword(text, "£"))
        return true;
    return text.length == 1 ? strchr("MG%$", text.at[0]) != NULL : cr_title_among(text, UNITS);
}

/* A number, perhaps with letters that look like digits, or with a unit. */
static bool resembles_weight(cr_text text)
{
    cr_text rest = after_any(text, "0123456789.,/ ");
    if (after_any(text, "0123456789.,OolI").length == 0)
        return after_any(text, ".,OolI").length > 0;
    return rest.length < text.length && is_unit(rest);
}

/* `video (20)` may have a weight, and `film (1999)` hardly. */
static cr_name_doubt doubt_bracket(cr_text name)
{
    const char *open = name.length ? memchr(name.at, '(', name.length) : NULL;
    if (!open || open == name.at || name.at[name.length - 1] != ')')
        return CR_PLAIN_NAME;
    cr_text held = {open + 1, name.length - (size_t)(open - name.at) - 2};
    uint64_t year;
    if (cr_parse_count(held, &year) && year > 1900 && year < 2100)
        return CR_ODD_NAME;
    return resembles_weight(held) ? CR_WEIGHT_SLIP : CR_PLAIN_NAME;
}

cr_name_doubt cr_doubt_name(cr_text name)
{
    cr_weighted_item item = cr_split_weight(name);
    if (!item.sign)
        return doubt_bracket(name);
    if (item.weight.length == 0 || resembles_weight(item.weight))
        return CR_WEIGHT_SLIP;
    char first = (char)cr_lower(item.weight.at[0]);
    if (item.sign == ':')
        return cr_is_digit(first) ? CR_ODD_NAME : CR_PLAIN_NAME;
    return first >= 'a' && first <= 'z' ? CR_ODD_NAME : CR_WEIGHT_SLIP;
}

bool cr_continues_weight(cr_text word)
{
    return cr_looks_numeric(word) || resembles_weight(word) || is_unit(word);
}

bool cr_continues_name(cr_text before, cr_text word)
{
    static const char signs[] = "0123456789.()&+-/*";
    return cr_is_keyword(word, "and") || (word.length > 0 && word.at[0] == '(') ||
           (after_any(word, signs).length == 0 &&
            !(cr_looks_numeric(before) && cr_looks_numeric(word)));
}
