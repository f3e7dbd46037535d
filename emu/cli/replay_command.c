#include "emu/cli/command.h"
#include "emu/jobs/machine_options.h"
#include "emu/jobs/result_file.h"
#include "emu/jobs/text.h"
#include "emu/replay/experiment.h"
#include "esp/compiler/base/nearest.h"

#define OUT_OPTION                                                                                 \
    "out", OPTION_TEXT, "DIR", "write the JSON, the tables as CSV and the figures as SVG"

static const Option report_options[] = {{JSON_OPTION}, {OUT_OPTION}, {0}};
static const Option options[] = {
    {"list", OPTION_FLAG, NULL, "list the experiments"}, {JSON_OPTION}, {OUT_OPTION}, {0}};

static void list_experiments(bool json)
{
    json_t *list = json_array();
    Table *table = table_create(HEADINGS("", ""));
    for (const Experiment *const *experiment = all_experiments; *experiment; experiment++) {
        const Usage *usage = &(*experiment)->usage;
        table_text(table, usage->name);
        table_text(table, usage->summary);
        json_array_append_new(list, json_pack("{ss ss ss?}", "name", usage->name, "summary",
                                              usage->summary, "source", (*experiment)->source));
    }
    if (json) {
        print_json(stdout, list);
    } else {
        table_print(table, stdout);
    }
    table_destroy(table);
    json_decref(list);
}

static Status reject_experiment(const Arguments *arguments, const char *name)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const Experiment *const *experiment = all_experiments; *experiment; experiment++) {
        g_strv_builder_add(builder, (*experiment)->usage.name);
    }
    g_auto(GStrv) names = g_strv_builder_end(builder);
    g_autofree char *list = g_strjoinv(", ", names);
    if (!name) {
        return usage_error(arguments, "replay needs the name of an experiment: %s", list);
    }
    g_autofree char *hint = suggestion(name, "", (const char *const *)names);
    return usage_error(arguments, "unknown experiment '%s'%s%s", name,
                       *hint ? hint : "; there are ", *hint ? "" : list);
}

static Status publish(const Report *report, const char *folder, bool json)
{
    bool done = report->status == STATUS_DONE;
    /* Files come first, so that a closed pipe does not lose them. */
    g_autoptr(GPtrArray) written = g_ptr_array_new_with_free_func(g_free);
    bool failed = done && folder && !report_write(report, folder, written);
    if (json) {
        json_t *object = report_json(report);
        print_json(stdout, object);
        json_decref(object);
    } else if (done) {
        report_print(report, stdout);
    }
    fflush(stdout);
    for (unsigned index = 0; index < written->len; index++) {
        fprintf(stderr, "Wrote %s\n", (const char *)written->pdata[index]);
    }
    return failed ? STATUS_ERROR : report->status;
}

static Status replay_experiment(const Experiment *experiment, const Arguments *arguments)
{
    Description machine;
    if (!choose_machine(arguments, &machine)) {
        return STATUS_BAD_INPUT;
    }
    const char *folder = option_text(arguments, "out");
    if (folder && !make_result_folder(folder)) {
        return STATUS_ERROR;
    }
    Report *report = experiment_report(experiment, &machine, arguments);
    Status status = publish(report, folder, option_given(arguments, "json"));
    report_destroy(report);
    return status;
}

static Status replay(const Arguments *arguments)
{
    if (option_given(arguments, "list")) {
        list_experiments(option_given(arguments, "json"));
        return STATUS_DONE;
    }
    const char *name = *operands(arguments);
    const Experiment *experiment = name ? find_experiment(name) : NULL;
    if (!experiment) {
        return reject_experiment(arguments, name);
    }
    /* Options may stand on either side of the name. */
    g_auto(GStrv) words = words_around_operand(arguments);
    const Option *shared[] = {report_options, machine_options, NULL};
    Status status;
    Arguments *own = arguments_parse("psi2 replay", &experiment->usage, shared,
                                     (const char *const *)words, &status);
    if (own) {
        status = replay_experiment(experiment, own);
        arguments_destroy(own);
    }
    return status;
}

const Command replay_command = {
    .usage = {"replay", "NAME", "Run one of the papers' experiments",
              "It prints the measurements, and each of the paper's claims with whether it "
              "reproduced. 'psi2 replay NAME --help' shows an experiment's own options.",
              .options = options, .wraps = true},
    .takes_machine = true,
    .run = replay};
