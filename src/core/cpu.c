#include "core/cpu.h"

#include "tocher.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const isa_names[] = {"plain", "neon", "avx2", "avx512"};

static bool supported(tc_isa isa) {
#if defined(TC_X86_KERNELS)
    if (isa == TC_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (isa == TC_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
#elif defined(TC_NEON_KERNELS)
    if (isa == TC_NEON)
        return true;
#endif
    return isa == TC_PLAIN;
}

tc_isa tc_best_isa(void) {
    const char *wanted = getenv("TOCHER_KERNELS");
    tc_isa best = TC_PLAIN;
    for (int isa = TC_PLAIN; isa <= TC_AVX512; isa++) {
        if (supported((tc_isa)isa))
            best = (tc_isa)isa;
        if (wanted && strcmp(wanted, isa_names[isa]) == 0)
            break;
    }
    return best;
}

const char *tocher_kernels(void) { return isa_names[tc_best_isa()]; }

int tc_processor_count(void) {
    long count = 0;
#if defined(__linux__)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        count = CPU_COUNT(&allowed);
#endif
    if (count < 1)
        count = sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : count > TOCHER_MAX_THREADS ? TOCHER_MAX_THREADS : (int)count;
}
