/* The option --bundle. The build turns certs/verify.c into a list of bytes for it. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/report.h"

/* The README is reserved first and so put in place last, when the rest is whole. */
enum { README, INSTANCE, CERTIFICATE, CHECKER, FILES };
static const char *const names[FILES] = {"README", "instance.cov", "proof.cert", "verify.c"};
static const char title[] = "A routing and its proof, bundled by covroute\n";

static const unsigned char checker[] = {
#include "src/cli/verify.bytes"
};

/* With room to spare, so that cli_output_reserve sees a path that is too long as such. */
typedef struct {
    char text[PATH_MAX + 1];
} path;

static path path_of(const char *folder, const char *name)
{
    path joined;
    snprintf(joined.text, sizeof joined.text, "%s/%s", folder, name);
    return joined;
}

/* Only a README of ours shows that files of these names are not someone's own work. */
static bool holds_bundle(const char *folder)
{
    char first[sizeof title] = "";
    struct stat kind;
    path readme = path_of(folder, names[README]);
    bool regular = lstat(readme.text, &kind) == 0 && S_ISREG(kind.st_mode);
    FILE *file = regular ? fopen(readme.text, "r") : NULL;
    if (!file)
        return false;
    bool ours = fgets(first, sizeof first, file) && strcmp(first, title) == 0;
    fclose(file);
    return ours;
}

static bool is_bundled(const char *folder, const char *name)
{
    struct stat kind;
    for (int i = 0; i < FILES; i++)
        if (strcmp(name, names[i]) == 0)
            return lstat(path_of(folder, name).text, &kind) == 0 && S_ISREG(kind.st_mode);
    return false;
}

static cli_exit refuse_other_files(cli_call *call, const char *folder)
{
    DIR *entries = opendir(folder);
    if (!entries)
        return cli_fail(call, CLI_UNUSABLE, "%s: cannot hold a bundle: %s", folder,
                        strerror(errno));
    bool earlier = holds_bundle(folder);
    cli_exit code = CLI_OK;
    for (const struct dirent *entry; code == CLI_OK && (entry = readdir(entries));) {
        const char *name = entry->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0 &&
            !(earlier && is_bundled(folder, name)))
            code = cli_fail(call, CLI_UNUSABLE,
                            "%s holds other files, such as \"%s\"; give --bundle a new or empty "
                            "folder",
                            folder, name);
    }
    closedir(entries);
    return code;
}

cli_exit cli_bundle_prepare(cli_call *call)
{
    const char *folder = cli_value(call, "bundle");
    if (!folder)
        return CLI_OK;
    if (strcmp(folder, "-") == 0)
        return cli_usage(call, "a bundle is a folder, and cannot go to standard output");
    CLI_TRY(cli_output_folder(call, folder));
    CLI_TRY(refuse_other_files(call, folder));
    for (int i = 0; i < FILES; i++)
        CLI_TRY(cli_output_reserve(call, path_of(folder, names[i]).text));
    return CLI_OK;
}

static void write_readme(const cli_call *call, FILE *stream)
{
    fprintf(stream,
            "%s\n"
            "The claim\n\n"
            "instance.cov is a network, with groups of terminals that each need a tree and\n"
            "demand a set of packets. An edge costs its length times the weight of the distinct\n"
            "packets on it. proof.cert gives a routing for all groups, and proves:\n\n"
            "    the routing costs %s\n"
            "    no routing costs less than %s\n\n",
            title, cli_fact(call, "cost"), cli_fact(call, "bound"));
    if (cli_holds(call, "optimal"))
        fputs("The routing is optimal, as no cost that a routing can have is lower than its own\n"
              "and at least that bound.\n",
              stream);
    else if (cli_fact(call, "ratio"))
        fprintf(stream, "So the routing costs at most %s times the optimum.\n",
                cli_decimal(cli_fact(call, "ratio"), CLI_ROUND_UP).text);
    else
        fputs("That bound says nothing of how near to optimal the routing is.\n", stream);
    fprintf(stream,
            "\nTo verify it\n\n"
            "You need a C compiler and GMP (on Debian, the packages gcc and libgmp-dev).\n\n"
            "    cc -O2 verify.c -lgmp -o verify\n"
            "    ./verify instance.cov proof.cert\n\n"
            "It prints the cost and the bound, and exits 0, only if the proof holds. If it\n"
            "stops at its limit on work or memory, with exit code 5, add a third argument\n"
            "such as 10 to allow that many times as much.\n\n"
            "You trust only verify.c, the rules that it checks, the compiler and GMP, and that\n"
            "instance.cov is the problem that you mean. covroute's manual states the rules and\n"
            "proves them sound, in doc/certificate.md. verify.c comes from covroute %s, under\n"
            "the GNU General Public License, version 3 or later.\n",
            covroute_version());
}

cli_exit cli_bundle_write(cli_call *call)
{
    const char *folder = cli_value(call, "bundle");
    FILE *stream = NULL;
    if (!folder)
        return CLI_OK;
    CLI_TRY(
        cli_output_instance(call, path_of(folder, names[INSTANCE]).text, call->instance, "cov"));
    CLI_TRY(cli_output_result(call, path_of(folder, names[CERTIFICATE]).text, call->result,
                              "certificate"));
    CLI_TRY(cli_output_open(call, path_of(folder, names[CHECKER]).text, &stream));
    cli_output_write(stream, checker, sizeof checker);
    CLI_TRY(cli_output_open(call, path_of(folder, names[README]).text, &stream));
    write_readme(call, stream);
    return CLI_OK;
}
