/* The debugger's commands and expressions. The input is a script. The program that runs is a fixed
 * example, and no command can name another or prove a goal. */
#include "emu/cli/debug/console.h"
#include "tests/fuzz/fuzzing.h"

enum {
    MOST_MOVES = 12 /* each may run the whole job again */
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    static const char example[] = "kb/examples/bank.esp";
    Status status;
    Invocation *invocation = invocation_parse(WORDS("run", example, "-g", ":main(#bank)"), &status);
    Console console = {.first_file = example};
    console.debugger =
        debugger_create(invocation, &(DebuggerSetting){NULL, console_flush, &console});
    console_run(&console);
    g_assert(!debugger_has_ended(console.debugger));

    g_autofree char *text = clean_text(bytes, length);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    unsigned moves = 0;
    for (char **line = lines; *line && !console.quitting && moves < MOST_MOVES; line++) {
        console.script_line++;
        moves += console_obey(&console, *line);
    }
    arena_free(&console.arena);
    debugger_destroy(console.debugger);
    invocation_destroy(invocation);
    return 0;
}
