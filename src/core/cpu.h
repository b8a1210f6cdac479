/* Run-time choice among the builds of a kernel.
 *
 * A file named *.kernel.c is compiled once for each instruction set, on the types of core/wide.h.
 * It defines TC_KERNEL(name); a header has TC_DECLARE_KERNEL(void, name, (int a)); and a caller
 * runs TC_PICK_KERNEL(call->isa, name)(1). */
#ifndef TC_CPU_H
#define TC_CPU_H

typedef enum tc_isa { TC_PLAIN, TC_NEON, TC_AVX2, TC_AVX512 } tc_isa;

/* The widest set that the build, the processor and TOCHER_KERNELS allow. */
tc_isa tc_best_isa(void);

int tc_processor_count(void);

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parameter lists */
#if defined(TC_X86_KERNELS)
#define TC_DECLARE_KERNEL(type, name, parameters)                                                  \
    type name##_plain parameters;                                                                  \
    type name##_avx2 parameters;                                                                   \
    type name##_avx512 parameters
#define TC_PICK_KERNEL(isa, name)                                                                  \
    ((isa) == TC_AVX512 ? name##_avx512 : (isa) == TC_AVX2 ? name##_avx2 : name##_plain)
#elif defined(TC_NEON_KERNELS)
#define TC_DECLARE_KERNEL(type, name, parameters)                                                  \
    type name##_plain parameters;                                                                  \
    type name##_neon parameters
#define TC_PICK_KERNEL(isa, name) ((isa) == TC_NEON ? name##_neon : name##_plain)
#else
#define TC_DECLARE_KERNEL(type, name, parameters) type name##_plain parameters
#define TC_PICK_KERNEL(isa, name) ((void)(isa), name##_plain)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
