/* Turns the stress command's options into a campaign. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/stress.h"

#define MAX_COUNT 1000000000000000u

/* Another program is about a thousand times slower to start than a method is to run. */
typedef struct {
    uint64_t instances, climbs, steps, shrink_runs;
} default_effort;

static const default_effort for_methods = {1000, 100, 5000, 20000};
static const default_effort for_commands = {100, 4, 200, 300};

enum { VERTICES = 12, HUNT_VERTICES = 8, EXACT_EDGES = 250, TIMEOUT_SECONDS = 10 };

static cli_exit need(cli_call *call, const char *option, bool met, const char *what)
{
    return cli_flag(call, option) && !met ? cli_usage(call, "--%s needs %s", option, what) : CLI_OK;
}

static cli_exit read_subject(cli_call *call, cr_campaign *campaign)
{
    cr_subject *subject = &campaign->subject;
    uint64_t exact_edges = EXACT_EDGES;
    double half_the_time = call->options.time_limit / 2;
    subject->command = cli_value(call, "solver");
    subject->max_ratio = call->options.max_ratio;
    subject->timeout =
        half_the_time > 0 && half_the_time < TIMEOUT_SECONDS ? half_the_time : TIMEOUT_SECONDS;
    if (subject->command && cli_flag(call, "method"))
        return cli_usage(call, "give --method or --solver, not both");
    CLI_TRY(need(call, "solver", subject->command && *subject->command, "a command"));
    CLI_TRY(need(call, "timeout", subject->command, "--solver"));
    CLI_TRY(need(call, "solver-format", subject->command, "--solver"));
    CLI_TRY(cli_method(call, "method", &subject->method));
    CLI_TRY(cli_seconds(call, "timeout", &subject->timeout));
    CLI_TRY(need(call, "timeout", subject->timeout > 0, "more than 0 seconds"));
    CLI_TRY(cli_integer(call, "exact-edges", 0, UINT32_MAX, &exact_edges));
    subject->exact_edges = (size_t)exact_edges;
    campaign->subject_text = subject->command ? subject->command : cli_value(call, "method");
    campaign->subject_text = campaign->subject_text ? campaign->subject_text : "auto";
    return CLI_OK;
}

static cli_exit read_files(cli_call *call, cli_stress_plan *plan)
{
    plan->files = calloc(call->operand_count + 1, sizeof *plan->files);
    if (!plan->files)
        return cli_fail(call, CLI_LIMIT, "out of memory");
    plan->campaign.files = plan->files;
    for (size_t i = 0; i < call->operand_count; i++) {
        plan->files[i].path = call->operands[i];
        CLI_TRY(cli_read_network(call, call->operands[i], false, &plan->files[i].instance));
        plan->campaign.file_count++;
    }
    return CLI_OK;
}

static cli_exit read_shape(cli_call *call, cr_campaign *campaign)
{
    const char *names[CR_SHAPES + 2] = {[CR_SHAPES] = "steiner"};
    for (cr_shape shape = 0; shape < CR_SHAPES; shape++)
        names[shape] = cr_shape_name(shape);
    const char *format = cli_value(call, "solver-format");
    size_t shape = format && strcmp(format, "cov") != 0           ? CR_SHAPE_TREE
                   : campaign->subject.method == COVROUTE_SPANNER ? CR_SHAPE_SUNFLOWER
                                                                  : CR_SHAPE_LAMINAR;
    uint64_t vertices = cli_flag(call, "hunt") ? HUNT_VERTICES : VERTICES;
    CLI_TRY(need(call, "kind", call->operand_count == 0, "random instances, not files"));
    CLI_TRY(need(call, "vertices", call->operand_count == 0, "random instances, not files"));
    if (cli_flag(call, "kind"))
        CLI_TRY(cli_choose(call, "kind", cli_value(call, "kind"), names, &shape));
    CLI_TRY(cli_integer(call, "vertices", 4, CR_SKETCH_VERTICES, &vertices));
    campaign->shape = shape == CR_SHAPES ? CR_SHAPE_TREE : (cr_shape)shape;
    campaign->vertices = (uint32_t)vertices;
    return CLI_OK;
}

/* A PACE solver answers with vertex numbers, so they must be the vertices' names. */
static bool is_numbered_tree(const covroute_instance *instance)
{
    const char *format = covroute_instance_get(instance, "format");
    return format && strcmp(format, "stp") == 0 && covroute_count(instance, COVROUTE_GROUP) == 1 &&
           covroute_find(instance, COVROUTE_PACKET, "data") == 0;
}

static cli_exit read_solver_format(cli_call *call, cr_campaign *campaign)
{
    static const char *const formats[] = {"cov", "pace", "stp", NULL};
    bool trees = campaign->file_count > 0 || campaign->shape == CR_SHAPE_TREE;
    for (size_t i = 0; i < campaign->file_count; i++)
        trees = trees && is_numbered_tree(campaign->files[i].instance);
    size_t format = trees;
    if (cli_flag(call, "solver-format"))
        CLI_TRY(cli_choose(call, "format", cli_value(call, "solver-format"), formats, &format));
    if (format != 0 && !trees)
        return cli_usage(call, "PACE's format holds only Steiner trees; give --kind tree, or files "
                               "in STP format, which `covroute convert` writes");
    campaign->subject.format = format == 0 ? "cov" : "stp";
    return CLI_OK;
}

static cli_exit read_effort(cli_call *call, cli_stress_plan *plan)
{
    cr_campaign *campaign = &plan->campaign;
    const default_effort *usual = campaign->subject.command ? &for_commands : &for_methods;
    bool hunt = cli_flag(call, "hunt"), each_file_once = campaign->file_count > 0 && !hunt;
    campaign->seed = 1;
    campaign->threads = call->options.threads;
    campaign->time_limit = call->options.time_limit;
    campaign->steps = hunt ? usual->steps : 0;
    campaign->until_found = hunt && !cli_flag(call, "keep-going");
    campaign->count = hunt ? usual->climbs : usual->instances;
    if (each_file_once || campaign->count < campaign->file_count)
        campaign->count = campaign->file_count;
    if (campaign->time_limit > 0 && !each_file_once)
        campaign->count = 0;
    plan->shrink_runs = usual->shrink_runs;
    CLI_TRY(need(call, "steps", hunt, "--hunt"));
    CLI_TRY(cli_integer(call, "seed", 0, UINT64_MAX, &campaign->seed));
    CLI_TRY(cli_integer(call, "steps", 1, MAX_COUNT, &campaign->steps));
    CLI_TRY(cli_integer(call, "count", 1, each_file_once ? campaign->file_count : MAX_COUNT,
                        &campaign->count));
    return cli_integer(call, "shrink", 0, MAX_COUNT, &plan->shrink_runs);
}

/* Reads digits, and returns what follows them; NULL if there are none or too many. */
static const char *read_whole(const char *text, uint64_t *value)
{
    size_t digits = strspn(text, "0123456789");
    *value = strtoull(text, NULL, 10);
    return digits > 0 && digits < 10 ? text + digits : NULL;
}

/* Shard 0 is shard N, so that schedulers may count from either 0 or 1. */
static cli_exit read_share(cli_call *call, cr_campaign *campaign)
{
    const char *shard = cli_value(call, "shard");
    campaign->stride = 1;
    if (shard && cli_flag(call, "only"))
        return cli_usage(call, "give --shard or --only, not both");
    if (cli_flag(call, "only")) {
        campaign->stride = UINT64_MAX;
        return cli_integer(call, "only", 0, campaign->count ? campaign->count - 1 : MAX_COUNT,
                           &campaign->first);
    }
    if (!shard)
        return CLI_OK;
    uint64_t number;
    const char *rest = read_whole(shard, &number);
    rest = rest && *rest == '/' ? read_whole(rest + 1, &campaign->stride) : NULL;
    if (!rest || *rest || campaign->stride == 0 || number > campaign->stride)
        return cli_usage(call, "--shard takes I/N with I from 1 to N, such as 2/4, not \"%s\"",
                         shard);
    campaign->first = (number + campaign->stride - 1) % campaign->stride;
    return CLI_OK;
}

/* Shards can be merged only if this text agrees, so it holds all that shapes a record. */
static cli_exit describe(cli_call *call, cli_stress_plan *plan)
{
    static const char *const as_given[] = {"max-ratio", "exact-edges", "timeout", "solver-format",
                                           "demands",   "format",      "cost"};
    const cr_campaign *campaign = &plan->campaign;
    size_t size;
    FILE *text = open_memstream(&plan->settings, &size);
    if (!text)
        return cli_fail(call, CLI_LIMIT, "out of memory");
    fprintf(text, "--seed %" PRIu64, campaign->seed);
    if (campaign->count)
        fprintf(text, " --count %" PRIu64, campaign->count);
    if (campaign->steps)
        fprintf(text, " --hunt --steps %" PRIu64 "%s", campaign->steps,
                campaign->until_found ? "" : " --keep-going");
    if (campaign->file_count == 0)
        fprintf(text, " --kind %s --vertices %" PRIu32, cr_shape_name(campaign->shape),
                campaign->vertices);
    for (size_t i = 0; i < sizeof as_given / sizeof *as_given; i++)
        if (cli_flag(call, as_given[i]))
            fprintf(text, " --%s %s", as_given[i], cli_value(call, as_given[i]));
    if (campaign->file_count > 0)
        fprintf(text, " on %zu %s", campaign->file_count,
                campaign->file_count == 1 ? "file" : "files");
    if (fclose(text) != 0)
        return cli_fail(call, CLI_LIMIT, "out of memory");
    plan->campaign.settings_text = plan->settings;
    return CLI_OK;
}

cli_exit cli_stress_plan_read(cli_call *call, cli_stress_plan *plan)
{
    CLI_TRY(need(call, "demands", call->operand_count > 0, "a network file"));
    CLI_TRY(read_subject(call, &plan->campaign));
    CLI_TRY(read_shape(call, &plan->campaign));
    CLI_TRY(read_files(call, plan));
    CLI_TRY(read_solver_format(call, &plan->campaign));
    CLI_TRY(read_effort(call, plan));
    CLI_TRY(read_share(call, &plan->campaign));
    return describe(call, plan);
}

void cli_stress_plan_free(cli_stress_plan *plan)
{
    for (size_t i = 0; i < plan->campaign.file_count; i++)
        covroute_instance_free(plan->files[i].instance);
    free(plan->files);
    free(plan->settings);
}
