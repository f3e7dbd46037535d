/* psi2 reason: hypothetical reasoning. All of it is done on the machine, by esp/apricot/. */
#include "emu/host/classes.h"
#include "emu/jobs/reason_input.h"
#include "emu/jobs/reason_output.h"
#include "emu/jobs/statistics.h"
#include "emu/jobs/text.h"

/* The arguments of the reasoner's result. */
enum {
    PART_ORS,
    PART_SOURCE_BYTES,
    PART_ASSUMED,
    PART_BELIEFS,
    PART_NOGOODS
};

static Status open_reasoner(JobRun *run)
{
    if (!job_load(run, "esp/apricot/atms/") || !job_load(run, "esp/apricot/tools/") || !job_load(run, "esp/apricot/")) {
        return STATUS_ERROR;
    }
    classes_prepare(run->runtime);
    Term *engine = job_atom(run, option_text(run->arguments, "engine"));
    Term *lookup = job_atom(run, option_text(run->arguments, "lookup"));
    return job_ask(run, JOB_TERM(run, "open_reasoner", engine, lookup), NULL);
}

static Status measure_phase(JobRun *run, const char *phase, const char *predicate, Term *input)
{
    Counters counters = {0};
    Status status = job_measure(run, phase, JOB_TERM(run, predicate, input), NULL, &counters);
    job_result(run, phase, counters_json(&counters, &run->runtime->machine.description));
    return status;
}

static void record_result(JobRun *run, const Term *result)
{
    json_t *assumed = job_list_json(run, term_argument(result, PART_ASSUMED), 1);
    job_result(run, "atoms", beliefs_json(run, term_argument(result, PART_BELIEFS), assumed));
    job_result(run, "nogoods", label_json(term_argument(result, PART_NOGOODS), assumed));
    json_decref(assumed);
    job_result(run, "or_operations", json_integer(term_argument(result, PART_ORS)->integer));
    json_int_t bytes = term_argument(result, PART_SOURCE_BYTES)->integer;
    json_int_t cycles = bytes * run->runtime->machine.description.estimate_compile;
    job_result(run, "code_generation",
               json_pack("{sIsI}", "source_bytes", bytes, "estimated_cycles", cycles));
}

static void print_phase(JobRun *run, const char *title, const char *phase)
{
    Counters counters = counters_from_json(json_object_get(run->result, phase));
    char *summary = counters_summary(&counters, &run->runtime->machine.description);
    fprintf(run->out, "%-15s%s\n", title, summary);
    g_free(summary);
}

static void print_code_generation(JobRun *run)
{
    const json_t *generation = json_object_get(run->result, "code_generation");
    Counters counters = {.estimated_cycles =
                             json_integer_value(json_object_get(generation, "estimated_cycles"))};
    if (counters.estimated_cycles) {
        char *time = duration_text(counters_seconds(&counters, &run->runtime->machine.description));
        fprintf(run->out, "%-15s%s of that is the estimate for generating the rules' code\n", "",
                time);
        g_free(time);
    }
}

static void print_result(JobRun *run)
{
    print_labels(run->out, json_object_get(run->result, "atoms"),
                 json_object_get(run->result, "nogoods"));
    char *ors = grouped_digits(json_integer_value(json_object_get(run->result, "or_operations")));
    fprintf(run->out, "\n%-15s%s\n", "OR operations", ors);
    g_free(ors);
    print_phase(run, "Compiling", "compile");
    print_code_generation(run);
    print_phase(run, "Reasoning", "reasoning");
}

static Status show_result(JobRun *run)
{
    Term *answer = NULL;
    Status status = job_ask(run, JOB_TERM(run, "reasoner_result", job_variable(run, 0)), &answer);
    if (status != STATUS_DONE) {
        return status;
    }
    record_result(run, term_argument(answer, 0));
    if (!run->json) {
        print_result(run);
    }
    const json_t *least = json_array_get(json_object_get(run->result, "nogoods"), 0);
    if (least && json_array_size(least) == 0) {
        return job_error(run, STATUS_NO_ANSWER,
                         "the premises alone are contradictory, so every label is empty");
    }
    return STATUS_DONE;
}

static Status reason(JobRun *run)
{
    job_result(run, "engine", json_string(option_text(run->arguments, "engine")));
    job_result(run, "lookup", json_string(option_text(run->arguments, "lookup")));
    KnowledgeBase base;
    if (!read_knowledge_base(run, operands(run->arguments)[0], &base)) {
        return STATUS_BAD_INPUT;
    }
    Status status = open_reasoner(run);
    if (status == STATUS_DONE) {
        status = measure_phase(run, "compile", "compile_rules", base.rules);
    }
    if (status == STATUS_DONE) {
        status = measure_phase(run, "reasoning", "reason_from", base.facts);
    }
    return status == STATUS_DONE ? show_result(run) : status;
}

static const Option options[] = {
    {"engine", OPTION_CHOICE, "apricot|cie", "APRICOT/0, or the paper's conventional engine",
     .preset = "apricot"},
    {"lookup", OPTION_CHOICE, "hash|list", "find nodes through indexes, or by walking lists",
     .preset = "hash"},
    {0}};

const Job reason_job = {
    .usage = {"reason", "KB", "Finds the assumptions under which each atom follows",
              "KB holds facts (`b.`), assumptions (`assume(b).`), rules (`id :: a1, a2 -> b.`), "
              "defaults (`id :: a1, a2 -> assume(b).`) and contradictions (`id :: a1, a2 -> [].`). "
              "Try kb/meeting.kb.",
              .least_operands = 1, .most_operands = 1, .options = options},
    .empty_result = "{\"atoms\": {}, \"nogoods\": [], \"or_operations\": null, \"compile\": null, "
                    "\"reasoning\": null, \"code_generation\": null}",
    .run = reason};
