/* Users' text, and how a message shows it. */
#ifndef CR_MODEL_TEXT_H
#define CR_MODEL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Borrowed bytes, not terminated. */
typedef struct {
    const char *at;
    size_t length;
} cr_text;

cr_text cr_text_of(const char *string);

static inline cr_text cr_text_after(cr_text text, size_t skipped)
{
    return (cr_text){text.at + skipped, text.length - skipped};
}

enum { CR_MAX_CODE_POINT = 0x10FFFF };

static inline bool cr_is_surrogate(uint32_t code)
{
    return code >= 0xD800 && code <= 0xDFFF;
}

/* The length of the valid sequence that starts the text, which is not empty; 0 if there is none. */
size_t cr_utf8_decode(cr_text text, uint32_t *code);

typedef struct {
    char text[128];
} cr_quoted;

/* The text in double quotes, on one line, cut short if it is long. Use as cr_quote(name).text. */
cr_quoted cr_quote(cr_text text);

#endif
