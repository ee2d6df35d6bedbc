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

cr_name_doubt cr_doubt_name(cr_text name)
{
    cr_weighted_item item = cr_split_weight(name);
    if (!item.sign)
        return CR_PLAIN_NAME;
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
