/* The seeded pass links with the objects of `make sanitize`, which report no coverage, and
 * libFuzzer mutates only inputs that have covered something. So here an input covers its own hash.
 * That also keeps addresses from steering the pass, which is the same every time. */
#include "tests/fuzz/fuzzing.h"

__attribute__((section("__libfuzzer_extra_counters"))) static volatile uint8_t counters[512];

int __real_LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int __wrap_LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    g_autoptr(GBytes) input = g_bytes_new_static(bytes, length);
    counters[g_bytes_hash(input) % G_N_ELEMENTS(counters)] = 1;
    return __real_LLVMFuzzerTestOneInput(bytes, length);
}
