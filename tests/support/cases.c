#include "tests/support/cases.h"

#include <stdlib.h>
#include <string.h>

#include "formats/certificate_file.h"
#include "formats/network.h"
#include "tests/support/testing.h"

enum { PATH_SIZE = 4096 };

static cr_instance read_instance(cr_source source)
{
    cr_instance instance;
    cr_network_facts facts;
    test_context("%.150s", source.data ? (const char *)source.data : source.name);
    assert_ok(cr_read_network(&source, &(cr_read_options){0}, &instance, &facts, &test_error));
    return instance;
}

cr_instance instance_from_text(const char *text)
{
    return read_instance((cr_source){"text", text, strlen(text)});
}

cr_instance instance_from_file(const char *path)
{
    return read_instance((cr_source){.name = path});
}

cr_instance instance_from_case(const char *file)
{
    return instance_from_file(case_path(file));
}

cr_certificate certificate_from_text(const cr_instance *instance, const char *text)
{
    cr_certificate certificate;
    cr_source source = {"text", text, strlen(text)};
    assert_ok(cr_read_certificate(&source, instance, &certificate, &test_error));
    return certificate;
}

const char *case_path(const char *file)
{
    static char path[PATH_SIZE];
    const char *source = getenv("COVROUTE_SOURCE");
    require(snprintf(path, sizeof path, "%s/tests/cases/%s", source ? source : ".", file) <
            PATH_SIZE);
    return path;
}

const char *data_path(const char *file)
{
    static char path[PATH_SIZE];
    const char *data = getenv("COVROUTE_DATA");
    if (data && *data)
        require(snprintf(path, sizeof path, "%s/%s", data, file) < PATH_SIZE);
    else
        skip();
    return path;
}

const expected_case *expected_case_at(size_t index)
{
    static char line[1024];
    static expected_case row;
    FILE *file = fopen(case_path("expected.csv"), "r");
    require(file);
    size_t lines = 0;
    while (lines < index + 2 && fgets(line, sizeof line, file))
        lines++;
    fclose(file);
    require(lines >= 2);
    if (lines < index + 2)
        return NULL;

    char *rest = line;
    row.file = strsep(&rest, ",");
    row.primal_dual_bound = strsep(&rest, ",");
    row.lp = strsep(&rest, ",");
    row.optimum = strsep(&rest, "\r\n");
    require(row.optimum);
    return &row;
}
