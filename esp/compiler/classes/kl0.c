#include "esp/compiler/classes/kl0.h"

#include <glib.h>
#include <string.h>

/* By arity, each name between spaces. Those that ISO has too, such as atom/1, are left out. */
static const char *const builtins[] = {
    [1] = " level absolute_cut relative_cut unbound bound floating_point list structure object"
          " frozen new_atom ",
    [2] = " heap_vector stack_vector new_heap_vector new_stack_vector first second set_first"
          " set_second equal_string freeze melt equal_frozen hash unify equal not_equal identical"
          " not_identical less_than not_less_than minus complement increment decrement"
          " integer_to_floating_point floating_point_to_integer ",
    [3] = " string new_string vector_element set_vector_element vector_to_list string_element"
          " set_string_element string_tail add subtract multiply divide and or xor shift_left"
          " shift_right ",
    [4] = " subvector set_subvector substring set_substring move_string_elements"
          " divide_with_remainder ",
    [5] = " search_character ",
};

bool is_kl0_builtin(const char *name, uint32_t arity)
{
    if (arity == 0 || arity >= G_N_ELEMENTS(builtins) || strchr(name, ' ')) {
        return false;
    }
    g_autofree char *word = g_strconcat(" ", name, " ", NULL);
    return strstr(builtins[arity], word) != NULL;
}
