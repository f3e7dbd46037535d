/* What KL0 and the library classes need of the atom table and the reader. */
#include "emu/host/builtin.h"
#include "emu/host/errors.h"
#include "emu/host/stream_arguments.h"
#include "emu/host/transfer.h"
#include "emu/host/words.h"
#include "esp/compiler/syntax/reader.h"

static bool new_atom(Runtime *runtime, const Word *arguments)
{
    return unify(runtime, arguments[0], make_atom(atom_fresh(runtime->atoms, "$atom")));
}

static const char *expect_string_text(Runtime *runtime, Word word)
{
    if (word_tag(word) != TAG_STRING) {
        throw_type_error(runtime, "string", word);
    }
    return expect_any_text(runtime, word);
}

static bool string_codes(Runtime *runtime, const Word *arguments)
{
    const char *text = expect_string_text(runtime, arguments[0]);
    return unify(runtime, arguments[1], text_word(runtime, "codes", text));
}

/* '$text_string'(Text, ^String): a new string, of 16 bits if they are enough. */
static bool text_string(Runtime *runtime, const Word *arguments)
{
    const char *text = expect_any_text(runtime, arguments[0]);
    return unify(runtime, arguments[1], text_word(runtime, "string", text));
}

/* '$read_string'(String, ^Outcome, ^Used): the string's first ESP term, whose full stop may be left
 * out. The outcome is term(Term), error(Message) or end, and Used counts the characters read. */
static bool read_string(Runtime *runtime, const Word *arguments)
{
    Feed feed = {.text = g_string_new(expect_string_text(runtime, arguments[0])),
                 .position = {1, 1},
                 .stop_optional = true};
    Reading reading;
    SyntaxError error;
    bool found =
        read_from_feed(runtime->syntax, DIALECT_ESP, &feed, &runtime->scratch, &reading, &error);
    glong used = g_utf8_strlen(feed.text->str, (gssize)feed.offset);
    g_string_free(feed.text, true);
    charge_characters(runtime, (uint64_t)used);

    Word outcome = named_atom(runtime, "end");
    if (found) {
        Word *variables = ARENA_NEW(&runtime->scratch, Word, reading.variable_count);
        outcome = COMPOUND(runtime, "term", import_term(runtime, reading.term, variables));
    } else if (error.message) {
        outcome = COMPOUND(runtime, "error", named_atom(runtime, error.message));
    }
    return unify(runtime, arguments[1], outcome) &&
           unify(runtime, arguments[2], make_integer((int32_t)used));
}

const Builtin kl0_builtins[] = {
    {"new_atom", 1, new_atom, BUILTIN_LIBRARY},
    {"$string_codes", 2, string_codes, BUILTIN_LIBRARY},
    {"$text_string", 2, text_string, BUILTIN_LIBRARY},
    {"$read_string", 3, read_string, BUILTIN_LIBRARY},
    {0},
};
