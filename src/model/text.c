#include "model/text.h"

#include <stdio.h>
#include <string.h>

cr_text cr_text_of(const char *string)
{
    return (cr_text){string, strlen(string)};
}

size_t cr_utf8_decode(cr_text text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text.at;
    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || length > text.length)
        return 0;
    uint32_t value = bytes[0] & (0x7Fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3Fu);
    }
    if (value < least[length] || value > CR_MAX_CODE_POINT || cr_is_surrogate(value))
        return 0;
    *code = value;
    return length;
}

cr_quoted cr_quote(cr_text text)
{
    cr_quoted quoted = {"\""};
    size_t length = 1;
    /* The margin is for one more escape or character, and the ending. */
    while (text.length > 0 && length < sizeof quoted.text - 10) {
        uint32_t code;
        size_t size = cr_utf8_decode(text, &code);
        char *next = quoted.text + length;
        if (code == '"' || code == '\\' || code == '\n' || code == '\t') {
            next[0] = '\\';
            next[1] = (char)(code == '\n' ? 'n' : code == '\t' ? 't' : code);
            length += 2;
        } else if (size == 0 || code < ' ' || (code >= 0x7F && code < 0xA0)) {
            length += (size_t)snprintf(next, 5, "\\x%02X", (unsigned char)text.at[0]);
            size = 1;
        } else {
            memcpy(next, text.at, size);
            length += size;
        }
        text = cr_text_after(text, size);
    }
    snprintf(quoted.text + length, 5, "%s\"", text.length > 0 ? "..." : "");
    return quoted;
}
