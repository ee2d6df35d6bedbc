#include "model/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <gmp.h>

/* Ends an overlong message with "...", without splitting a UTF-8 sequence. */
static void mark_cut(cr_error *error, int length)
{
    if (length < (int)sizeof error->message)
        return;
    size_t end = sizeof error->message - 4;
    while (end > 0 && ((unsigned char)error->message[end] & 0xC0) == 0x80)
        end--;
    memcpy(error->message + end, "...", 4);
}

void cr_error_set(cr_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mark_cut(error, vsnprintf(error->message, sizeof error->message, format, arguments));
    va_end(arguments);
}

void cr_error_set_gmp(cr_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mark_cut(error, gmp_vsnprintf(error->message, sizeof error->message, format, arguments));
    va_end(arguments);
}

void cr_error_prefix(cr_error *error, const char *format, ...)
{
    cr_error prefix;
    cr_error rest = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix.message, sizeof prefix.message, format, arguments);
    va_end(arguments);
    cr_error_set(error, "%s%s", prefix.message, rest.message);
}
