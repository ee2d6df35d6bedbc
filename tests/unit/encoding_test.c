/* Every reader takes its text from one loader, so each way of saving is tried on that. */
#include <string.h>

#include "formats/unicode.h"
#include "tests/support/cases.h"
#include "tests/support/reading.h"

#define BYTES(literal) ((cr_source){"file", literal, sizeof(literal) - 1})

static void assert_loads_as(cr_source source, const char *expected, size_t legacy_line)
{
    cr_arena arena = {0};
    cr_document document;
    assert_ok(cr_document_load(&arena, &source, &document, &test_error));
    assert_string_equal(document.text.at, expected);
    assert_int_equal(document.legacy_line, legacy_line);
    cr_arena_free(&arena);
}

static void assert_refused(cr_source source, cr_status status, const char *words)
{
    cr_arena arena = {0};
    cr_document document;
    assert_fails(cr_document_load(&arena, &source, &document, &test_error), status, words);
    cr_arena_free(&arena);
}

static void line_ends_spaces_and_accents_get_one_spelling(void **state)
{
    (void)state;
    assert_loads_as(BYTES(""), "\n", 0);
    assert_loads_as(BYTES("a\r\nb\rc\nd\r\n\r\ne\u2028f\302\205g\032"), "a\nb\nc\nd\n\ne\nf\ng\n",
                    0);
    assert_loads_as(BYTES("\uFEFFa\u00A0b\u202Fc\u200Bd\u00ADe\n"), "a b cde\n", 0);
    assert_loads_as(BYTES("Zu\u0308rich e\u0323\u0302 q\u0301"), "Zürich ệ q\u0301\n", 0);
    assert_loads_as(BYTES("plain\nZ\374rich\240\200\223\224\n"), "plain\nZürich €“”\n", 2);
    assert_loads_as(BYTES("é \351\n"), "é é\n", 1);
}

/* The loader looks at eight bytes at a time. */
static void a_mark_is_found_at_any_offset(void **state)
{
    (void)state;
    cr_arena arena = {0};
    for (size_t offset = 0; offset < 20; offset++) {
        const char *clean = repeated(&arena, "", "x", offset, "\néxxxxxxxxx\n");
        assert_loads_as(text_source("file", repeated(&arena, "", "x", offset, "\r\néxxxxxxxxx")),
                        clean, 0);
        assert_loads_as(text_source("file", repeated(&arena, "", "x", offset, "\n\351xxxxxxxxx")),
                        clean, 2);
    }
    cr_arena_free(&arena);
}

static void wide_encodings_are_read_with_or_without_a_mark(void **state)
{
    (void)state;
    static const uint16_t utf16[] = u"\uFEFFedge Zürich \U0001F4E1 12.5\r\nedge a b\r\n";
    static const uint32_t utf32[] = U"\uFEFFedge Zürich \U0001F4E1 12.5\r\nedge a b\r\n";
    static const char clean[] = "edge Zürich \U0001F4E1 12.5\nedge a b\n";
    for (size_t way = 0; way < 4; way++) {
        size_t unit = way < 2 ? 2 : 4;
        size_t size = (way < 2 ? sizeof utf16 : sizeof utf32) - unit;
        char bytes[sizeof utf32];
        for (size_t i = 0; i < size; i++) {
            size_t place = way % 2 ? unit - 1 - i % unit : i % unit;
            bytes[i] = (char)((unit == 2 ? utf16[i / 2] : utf32[i / 4]) >> 8 * place);
        }
        assert_loads_as((cr_source){"file", bytes, size}, clean, 0);
        assert_refused((cr_source){"file", bytes, size - 1}, CR_BAD_INPUT, "damaged or cut short");
        if (unit == 2)
            assert_loads_as((cr_source){"file", bytes + 2, size - 2}, clean, 0);
    }
}

static void what_is_not_text_is_refused_by_name(void **state)
{
    (void)state;
    assert_refused(BYTES("edge a b\nedge\0 b c\n"), CR_BAD_INPUT, "file:2: a NUL byte");
    assert_refused(BYTES("edge a b\nedge Z\201rich c\n"), CR_BAD_INPUT,
                   "file:2: the text is neither UTF-8 nor Windows-1252");
    assert_refused(BYTES("\377\376\0\330a\0"), CR_BAD_INPUT, "UTF-16 text is damaged");
    assert_refused(BYTES("\037\213\010"), CR_BAD_INPUT, "gzip");
    assert_refused(BYTES("\3757zXZ"), CR_BAD_INPUT, "compressed with xz");
    assert_refused(BYTES("PK\3\4"), CR_BAD_INPUT, "xlsx");
    assert_refused(BYTES("\223NUMPY"), CR_BAD_INPUT, "numpy.savetxt");
    assert_refused(BYTES("PK\3\4"), CR_BAD_INPUT, "save the sheet as CSV");
    assert_refused((cr_source){.name = case_path("absent")}, CR_IO, "absent: cannot be read");
    assert_refused((cr_source){.name = case_path("")}, CR_IO, "cannot be read");
    assert_refused((cr_source){0}, CR_BAD_INPUT, "neither a file name nor data");
}

static void only_the_shortest_utf8_is_valid(void **state)
{
    (void)state;
    static const char *const invalid[] = {
        "\200", "\300\200", "\340\200\200", "\355\240\200", "\364\220\200\200",
        "\370", "\342\202", "\303("};
    for (size_t i = 0; i < COUNT(invalid); i++)
        require(!cr_is_utf8(cr_text_of(invalid[i])));
    require(cr_is_utf8(cr_text_of("aé€\U0010FFFF")));
}

static void a_message_shows_any_name_on_one_line(void **state)
{
    (void)state;
    cr_arena arena = {0};
    assert_string_equal(cr_quote(cr_text_of("é\"\\\n\t\033\377")).text,
                        "\"é\\\"\\\\\\n\\t\\x1B\\xFF\"");
    cr_quoted cut = cr_quote(cr_text_of(repeated(&arena, "", "€", 100, "")));
    require(cr_is_utf8(cr_text_of(cut.text)) && strstr(cut.text, "€...\""));
    cr_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_ends_spaces_and_accents_get_one_spelling),
        cmocka_unit_test(a_mark_is_found_at_any_offset),
        cmocka_unit_test(wide_encodings_are_read_with_or_without_a_mark),
        cmocka_unit_test(what_is_not_text_is_refused_by_name),
        cmocka_unit_test(only_the_shortest_utf8_is_valid),
        cmocka_unit_test(a_message_shows_any_name_on_one_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
