/* One passing line on the terminal, for work that takes long enough to wonder about. */
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/core.h"
#include "cli/text.h"

static const double first_line_seconds = 0.3, between_lines_seconds = 0.1;

/* After the start, the lock of stderr guards these. */
static bool enabled, showing;
static double due;

bool cli_progress_enable(void)
{
    const char *terminal = getenv("TERM");
    enabled = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    due = first_line_seconds;
    return enabled;
}

/* A line that wrapped could not be wiped, so it is cut to the width, with plain characters only. */
static void show(char *text)
{
    enum { USUAL_WIDTH = 80, CLOCK_WIDTH = 10 };
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    int width = window.ws_col > CLOCK_WIDTH ? window.ws_col : USUAL_WIDTH;
    for (char *at = text; *at; at++)
        if (*at < ' ' || *at > '~')
            *at = '?';
    fprintf(stderr, "\r\033[K%6.1fs %.*s", cli_elapsed(), width - CLOCK_WIDTH, text);
    fflush(stderr);
    showing = true;
}

void cli_progress(const char *format, ...)
{
    if (!enabled)
        return;
    flockfile(stderr);
    if (cli_elapsed() >= due) {
        va_list arguments;
        va_start(arguments, format);
        cli_message message = cli_format(format, arguments);
        va_end(arguments);
        show(message.text);
        due = cli_elapsed() + between_lines_seconds;
    }
    funlockfile(stderr);
}

void cli_progress_clear(void)
{
    flockfile(stderr);
    if (showing) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
    }
    showing = false;
    funlockfile(stderr);
}
