/* A profile's views as tables, for people and for scripts. */
#pragma once

#include "emu/observe/profile/profile.h"

#define PROFILE_VIEWS "method|line|instruction|microroutine|area|event"

/* In the order of PROFILE_VIEWS. */
typedef enum {
    VIEW_METHOD,
    VIEW_LINE,
    VIEW_INSTRUCTION,
    VIEW_MICROROUTINE,
    VIEW_AREA,
    VIEW_EVENT
} View;

/* The detail that the view's profile must have. */
Detail view_detail(View view);

/* Rows past the first `top` are summed in one; 0 shows all. */
void print_view(const Profile *profile, View view, unsigned top, FILE *out);

/* From the name of each table to its rows, which are objects. */
json_t *view_json(const Profile *profile, View view);
