/* Expands numeric entities, XML's named ones, and those of Latin-1. */
#include "formats/entities.h"

#include <string.h>

#include "formats/unicode.h"

enum { LONGEST_ENTITY = 12, FIRST_LATIN_1 = 0xA0 };

static const char latin_1_names[] =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
    "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest "
    "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute "
    "Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc "
    "Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute "
    "ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide "
    "oslash ugrave uacute ucirc uuml yacute thorn yuml ";

/* The place of `word` in a list that has a space after each word; SIZE_MAX if it is not there. */
static size_t find_word(const char *list, cr_text word)
{
    for (size_t place = 0; *list; place++) {
        size_t length = strcspn(list, " ");
        if (cr_same_text((cr_text){list, length}, word))
            return place;
        list += length + 1;
    }
    return SIZE_MAX;
}

static uint32_t numbered_character(cr_text digits)
{
    bool hexadecimal = digits.length > 0 && cr_lower(digits.at[0]) == 'x';
    unsigned base = hexadecimal ? 16 : 10;
    uint32_t code = 0;
    for (size_t i = hexadecimal; i < digits.length; i++) {
        unsigned digit = cr_hex_value(digits.at[i]);
        code = code * base + digit;
        if (digit >= base || code > CR_MAX_CODE_POINT)
            return 0;
    }
    return cr_is_surrogate(code) ? 0 : code;
}

/* The character for what stands between & and ;, or 0. */
static uint32_t entity_character(cr_text name)
{
    if (name.length > 0 && name.at[0] == '#')
        return numbered_character(cr_text_after(name, 1));
    size_t place = find_word("amp quot lt gt apos ", name);
    if (place != SIZE_MAX)
        return (uint32_t) "&\"<>'"[place];
    place = find_word(latin_1_names, name);
    return place == SIZE_MAX ? 0 : (uint32_t)(FIRST_LATIN_1 + place);
}

/* As cr_utf8_decode, for an entity at the start of the text. */
static size_t decode_entity(cr_text text, uint32_t *code)
{
    size_t most = text.length < LONGEST_ENTITY ? text.length : LONGEST_ENTITY;
    const char *end = text.at[0] == '&' ? memchr(text.at, ';', most) : NULL;
    if (!end)
        return 0;
    *code = entity_character((cr_text){text.at + 1, (size_t)(end - text.at) - 1});
    return *code ? (size_t)(end - text.at) + 1 : 0;
}

cr_status cr_expand_entities(cr_arena *arena, cr_text *text)
{
    cr_tidy_text expanded = {0};
    if (!cr_text_holds(*text, '&'))
        return CR_OK;
    CR_NEW(arena, expanded.bytes, text->length + 4);
    for (cr_text rest = *text; rest.length > 0;) {
        uint32_t code;
        size_t length = decode_entity(rest, &code);
        rest = cr_text_after(rest, length ? length : cr_utf8_decode(rest, &code));
        cr_tidy_append(&expanded, code);
    }
    *text = (cr_text){expanded.bytes, expanded.length};
    return CR_OK;
}
