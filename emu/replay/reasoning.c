#include "emu/replay/reasoning.h"

Status measure_reasoning(const Description *machine, const char *text, const char *engine,
                         const char *lookup, Reasoned *reasoned)
{
    JobOutcome outcome = {0};
    Status status = measure_job(machine,
                                WORDS("reason", "replay.kb", "--engine", engine, "--lookup", lookup,
                                      "--max-cycles", "1e15"),
                                text, &outcome);
    *reasoned = (Reasoned){0};
    if (status == STATUS_DONE) {
        const json_t *result = outcome.result;
        reasoned->ors = json_integer_value(json_object_get(result, "or_operations"));
        reasoned->compile = counters_from_json(json_object_get(result, "compile"));
        reasoned->reasoning = counters_from_json(json_object_get(result, "reasoning"));
        reasoned->code_generation_cycles = json_integer_value(
            json_object_get(json_object_get(result, "code_generation"), "estimated_cycles"));
    }
    json_decref(outcome.result);
    return status;
}

char *fig6_knowledge_base(unsigned rooms)
{
    GString *text = g_string_new(NULL);
    for (unsigned person = 1; person <= FIG6_PEOPLE; person++) {
        g_string_append_printf(text, "assume(present(name%u)).\n", person);
    }
    for (unsigned room = 1; room <= rooms; room++) {
        g_string_append_printf(text, "assume(vacant(%u)).\n", room);
    }
    for (unsigned room = 1; room <= rooms; room++) {
        g_string_append_printf(text, "id%u :: ", room);
        for (unsigned person = 1; person <= FIG6_PEOPLE; person++) {
            g_string_append_printf(text, "present(name%u), ", person);
        }
        g_string_append_printf(text, "vacant(%u) -> meeting(", room);
        for (unsigned person = 1; person <= FIG6_PEOPLE; person++) {
            g_string_append_printf(text, "name%u, ", person);
        }
        g_string_append_printf(text, "%u).\n", room);
    }
    return g_string_free(text, false);
}
