/* Tells a decimal mark from a thousands mark, and hands the plain number to the parser. */
#include "formats/cell_number.h"

#include "formats/suggest.h"
#include "formats/unicode.h"

static bool is_mark(char byte)
{
    return byte == '.' || byte == ',' || byte == ' ' || byte == '\'';
}

/* Whether the text is a sign, up to three digits, and then runs of one mark and three digits. */
static bool is_grouped(cr_text text)
{
    text = cr_text_after(text, text.length > 0 && (text.at[0] == '-' || text.at[0] == '+'));
    size_t first = text.length % 4;
    if (text.length < 5 || first == 0 || text.at[0] == '0' || !is_mark(text.at[first]))
        return false;
    for (size_t i = 0; i < text.length; i++)
        if (i % 4 == first ? text.at[i] != text.at[first] : !cr_is_digit(text.at[i]))
            return false;
    return true;
}

/* What the marks in one number say. */
typedef struct {
    size_t count;
    size_t last;  /* where the last one stands */
    char decimal; /* the decimal mark that they prove, or 0 */
    bool doubtful;
} marks;

static marks find_marks(cr_text text)
{
    marks found = {0};
    for (size_t i = 0; i < text.length; i++) {
        if (is_mark(text.at[i])) {
            found.count++;
            found.last = i;
        }
    }
    char last = (char)(found.count ? text.at[found.last] : ' ');
    if ((last != '.' && last != ',') || !cr_looks_numeric(text))
        return found;
    if (!is_grouped(text))
        found.decimal = last;
    else if (found.count > 1)
        found.decimal = last == '.' ? ',' : '.';
    else
        found.doubtful = true;
    return found;
}

void cr_observe_number(cr_number_style *style, cr_text text)
{
    char decimal = find_marks(text).decimal;
    style->decimal_point |= decimal == '.';
    style->decimal_comma |= decimal == ',';
}

/* Semicolons separate cells where the comma is the decimal mark. */
static bool is_surely_decimal(const cr_number_style *style, char mark)
{
    if (style->decimal_point || style->decimal_comma)
        return mark == '.' ? !style->decimal_comma : !style->decimal_point;
    return (mark == ',') == (style->separator == ';');
}

/* Both the separator and some other number must say that the other mark is the decimal one. */
static bool is_surely_grouping(const cr_number_style *style, char mark)
{
    bool commas = style->separator == ';';
    return style->decimal_comma == commas && style->decimal_point != commas &&
           (mark == '.') == commas;
}

static cr_status refuse_doubtful(cr_text text, size_t mark, cr_error *error)
{
    const char *decimals = text.at + mark + 1;
    return CR_FAIL(error, CR_BAD_INPUT,
                   "%s is ambiguous: its %s may be a decimal mark or separate thousands; write "
                   "%.*s%.3s or %.*s%c%.3s0",
                   cr_quote(text).text, text.at[mark] == ',' ? "comma" : "point", (int)mark,
                   text.at, decimals, (int)mark, text.at, text.at[mark], decimals);
}

cr_status cr_parse_cell(cr_arena *arena, const cr_number_style *style, cr_text text,
                        cr_fraction *value, cr_error *error)
{
    marks found = find_marks(text);
    if (found.doubtful && is_surely_grouping(style, text.at[found.last]))
        found.doubtful = false;
    if (found.doubtful && !is_surely_decimal(style, text.at[found.last]))
        return refuse_doubtful(text, found.last, error);
    bool has_decimals = found.doubtful || (found.decimal && text.at[found.last] == found.decimal);
    cr_text whole = {text.at, has_decimals ? found.last : text.length};
    bool grouped =
        is_grouped(whole) && !(has_decimals && cr_text_holds(whole, text.at[found.last]));
    bool lone_comma = found.count == 1 && has_decimals && text.at[found.last] == ',';
    if (!grouped && !lone_comma)
        return cr_parse_number(arena, text, CR_MAX_DIGITS, value, error);

    char *plain;
    size_t length = 0;
    CR_NEW(arena, plain, text.length);
    for (size_t i = 0; i < text.length; i++)
        if (i == whole.length || !is_mark(text.at[i]))
            plain[length++] = (char)(i == whole.length ? '.' : text.at[i]);
    cr_status status =
        cr_parse_number(arena, (cr_text){plain, length}, CR_MAX_DIGITS, value, error);
    cr_release(arena, plain);
    return status;
}
