/* The events and counts that a program has declared. */
#include "emu/observe/profile/event_name.h"
#include "emu/observe/profile/state.h"
#include "esp/compiler/syntax/diagnostics.h"

/* The name's place in a list that ends with NULL, or the length of the list. */
static unsigned place_of(const char *const *names, const char *name)
{
    unsigned place = 0;
    while (names[place] && names[place] != name) {
        place++;
    }
    return place;
}

ProfileRow *event_named(Profile *profile, unsigned kind, const char *name)
{
    ProfileRow *row = g_hash_table_lookup(profile->events[kind], name);
    if (!row) {
        row = g_new0(ProfileRow, 1);
        row->name = routines_keep(profile->routines, name);
        g_hash_table_insert(profile->events[kind], g_strdup(name), row);
    }
    return row;
}

static void admit(Profile *profile, const Declaration *declaration)
{
    const bool is_count = declaration->form == DECLARE_COUNT;
    const char **names = is_count ? profile->counts : profile->kinds;
    const unsigned most = is_count ? MOST_COUNTS : MOST_KINDS;
    const unsigned place = place_of(names, declaration->kind);
    const char *wanted = is_count ? NULL : profile->options.kind;
    if (names[place] || (wanted && !g_str_equal(wanted, declaration->kind))) {
        return;
    }
    if (place == most) {
        report_warning(profile->runtime->diagnostics, declaration->file, declaration->position,
                       "only %u kinds are followed at once, so %s is left out", most,
                       declaration->kind);
        return;
    }
    names[place] = declaration->kind;
    if (!is_count) {
        profile->kind_count++;
        profile->events[place] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        /* Its file may have been loaded after the first phase. */
        event_named(profile, place, NO_EVENT)->own = profile->total;
    }
}

void events_prepare(Profile *profile)
{
    const GPtrArray *all = profile->declarations.all;
    const unsigned known = all->len;
    declarations_read(&profile->declarations, profile->routines, profile->runtime);
    for (unsigned index = known; index < all->len; index++) {
        admit(profile, all->pdata[index]);
    }
}

void events_destroy(Profile *profile)
{
    for (unsigned kind = 0; kind < profile->kind_count; kind++) {
        g_hash_table_unref(profile->events[kind]);
    }
}

GPtrArray *events_of_call(const Profile *profile, const Routine *caller, const Routine *callee)
{
    GPtrArray *found = NULL;
    for (unsigned index = 0; index < profile->declarations.all->len; index++) {
        Declaration *declaration = profile->declarations.all->pdata[index];
        const char *const *names =
            declaration->form == DECLARE_COUNT ? profile->counts : profile->kinds;
        if (declaration->predicate == callee->label &&
            (!declaration->caller || declaration->caller == caller->label) &&
            names[place_of(names, declaration->kind)]) {
            found = found ? found : g_ptr_array_new();
            g_ptr_array_add(found, declaration);
        }
    }
    return found;
}

static void count(Profile *profile, const Declaration *declaration)
{
    for (unsigned kind = 0; kind < profile->kind_count; kind++) {
        profile->focus.events[kind]->counts[place_of(profile->counts, declaration->kind)] +=
            profile->counting;
    }
}

unsigned events_obey(Profile *profile, const GPtrArray *declarations, DeclarationForm form,
                     const Arrival *arrival)
{
    unsigned changed = 0;
    for (unsigned index = 0; index < declarations->len; index++) {
        const Declaration *declaration = declarations->pdata[index];
        if (declaration->form != form) {
            continue;
        }
        if (form == DECLARE_COUNT) {
            count(profile, declaration);
            continue;
        }
        const unsigned kind = place_of(profile->kinds, declaration->kind);
        g_string_truncate(profile->name, 0);
        append_event_name(profile->runtime, arrival, declaration->name, profile->name);
        ProfileRow *event = event_named(profile, kind, profile->name->str);
        if (event != profile->focus.events[kind]) {
            profile->focus.events[kind] = event;
            event->times += profile->counting;
            changed |= 1U << kind;
        }
    }
    return changed;
}
