#include "esp/compiler/classes/kl0.h"

#include <glib.h>
#include <string.h>

/* By arity, each name between spaces. Those that ISO has too, such as atom/1, are left out. */
static const char *const builtins[] = {
    [0] = " inhibit_interrupt allow_interrupt ",
    [1] = " level absolute_cut relative_cut unbound bound floating_point list structure object"
          " frozen new_atom display_console ",
    [2] = " heap_vector stack_vector new_heap_vector new_stack_vector first second set_first"
          " set_second equal_string not_equal_string freeze melt frozen equal_frozen hash unify"
          " equal not_equal identical not_identical less_than not_less_than minus complement"
          " increment decrement integer_to_floating_point floating_point_to_integer"
          " number_to_integer number_to_single_floating_point stack_to_heap_vector"
          " heap_to_stack_vector system_clock ",
    [3] = " string new_string vector_element set_vector_element vector_to_list list_to_vector"
          " vector_tail string_element set_string_element string_tail search_string_difference"
          " complement_string complement_string_elements add subtract multiply divide and or xor"
          " shift_left shift_right object slot set_slot ",
    [4] = " subvector set_subvector substring set_substring move_string_elements and_string"
          " or_string xor_string divide_with_remainder ",
    [5] = " search_character copy_string_elements and_string_elements or_string_elements"
          " xor_string_elements ",
};

bool is_kl0_builtin(const char *name, uint32_t arity)
{
    if (arity >= G_N_ELEMENTS(builtins) || strchr(name, ' ')) {
        return false;
    }
    g_autofree char *word = g_strconcat(" ", name, " ", NULL);
    return strstr(builtins[arity], word) != NULL;
}
