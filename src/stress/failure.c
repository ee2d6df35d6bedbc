/* Formats messages into buffers of a fixed size. */
#include "stress/failure.h"

#include <stdarg.h>
#include <string.h>

void cr_stress_format(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, size, format, arguments);
    va_end(arguments);
    if (length < 0 || (size_t)length < size)
        return;
    char *end = text + size - sizeof "...";
    while (end > text && (*end & 0xC0) == 0x80)
        end--;
    memcpy(end, "...", sizeof "...");
}
