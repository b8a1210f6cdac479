/* TC_LANES doubles at once, for *.kernel.c files (see core/cpu.h). The operators + - * / work on
 * tc_wide, also with a double on one side. In the plain build it is just a double.
 * Vector builds may fuse a multiply and an add, so a result must come from the same expression
 * wherever it falls in a vector: pad a remainder, never finish it in scalar code. */
#ifndef TC_WIDE_H
#define TC_WIDE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(TC_ISA_AVX512)
#include <immintrin.h>
#define TC_LANES 8
#define TC_KERNEL(name) name##_avx512
typedef double tc_wide __attribute__((vector_size(64)));
typedef __mmask8 tc_mask;
static inline tc_wide tc_splat(double a) { return _mm512_set1_pd(a); }
static inline tc_wide tc_wide_min(tc_wide a, tc_wide b) { return _mm512_min_pd(a, b); }
static inline tc_wide tc_wide_max(tc_wide a, tc_wide b) { return _mm512_max_pd(a, b); }
static inline tc_wide tc_wide_sqrt(tc_wide a) { return _mm512_sqrt_pd(a); }
static inline tc_mask tc_less(tc_wide a, tc_wide b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
static inline tc_wide tc_select(tc_mask m, tc_wide a, tc_wide b) {
    return _mm512_mask_blend_pd(m, b, a);
}
static inline unsigned tc_mask_bits(tc_mask m) { return m; }
static inline void tc_store_first(double *to, tc_wide a, unsigned count) {
    _mm512_mask_storeu_pd(to, (__mmask8)((1U << count) - 1), a);
}

#elif defined(TC_ISA_AVX2)
#include <immintrin.h>
#define TC_LANES 4
#define TC_KERNEL(name) name##_avx2
typedef double tc_wide __attribute__((vector_size(32)));
typedef __m256d tc_mask;
static inline tc_wide tc_splat(double a) { return _mm256_set1_pd(a); }
static inline tc_wide tc_wide_min(tc_wide a, tc_wide b) { return _mm256_min_pd(a, b); }
static inline tc_wide tc_wide_max(tc_wide a, tc_wide b) { return _mm256_max_pd(a, b); }
static inline tc_wide tc_wide_sqrt(tc_wide a) { return _mm256_sqrt_pd(a); }
static inline tc_mask tc_less(tc_wide a, tc_wide b) { return _mm256_cmp_pd(a, b, _CMP_LT_OQ); }
static inline tc_wide tc_select(tc_mask m, tc_wide a, tc_wide b) {
    return _mm256_blendv_pd(b, a, m);
}
static inline unsigned tc_mask_bits(tc_mask m) { return (unsigned)_mm256_movemask_pd(m); }
static inline void tc_store_first(double *to, tc_wide a, unsigned count) {
    __m256i lanes = _mm256_setr_epi64x(0, 1, 2, 3);
    _mm256_maskstore_pd(to, _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), lanes), a);
}

#elif defined(TC_ISA_NEON)
#include <arm_neon.h>
#define TC_LANES 2
#define TC_KERNEL(name) name##_neon
typedef float64x2_t tc_wide;
typedef uint64x2_t tc_mask;
static inline tc_wide tc_splat(double a) { return vdupq_n_f64(a); }
static inline tc_mask tc_less(tc_wide a, tc_wide b) { return vcltq_f64(a, b); }
static inline tc_wide tc_select(tc_mask m, tc_wide a, tc_wide b) { return vbslq_f64(m, a, b); }
static inline tc_wide tc_wide_min(tc_wide a, tc_wide b) { return tc_select(tc_less(a, b), a, b); }
static inline tc_wide tc_wide_max(tc_wide a, tc_wide b) { return tc_select(tc_less(b, a), a, b); }
static inline tc_wide tc_wide_sqrt(tc_wide a) { return vsqrtq_f64(a); }
static inline unsigned tc_mask_bits(tc_mask m) {
    return (unsigned)((vgetq_lane_u64(m, 0) & 1) | (vgetq_lane_u64(m, 1) & 2));
}
static inline void tc_store_first(double *to, tc_wide a, unsigned count) {
    if (count == 2)
        vst1q_f64(to, a);
    else if (count == 1)
        *to = vgetq_lane_f64(a, 0);
}

#else
#define TC_LANES 1
#define TC_KERNEL(name) name##_plain
typedef double tc_wide;
typedef bool tc_mask;
static inline tc_wide tc_splat(double a) { return a; }
static inline tc_wide tc_wide_min(tc_wide a, tc_wide b) { return a < b ? a : b; }
static inline tc_wide tc_wide_max(tc_wide a, tc_wide b) { return a > b ? a : b; }
static inline tc_wide tc_wide_sqrt(tc_wide a) { return sqrt(a); }
static inline tc_mask tc_less(tc_wide a, tc_wide b) { return a < b; }
static inline tc_wide tc_select(tc_mask m, tc_wide a, tc_wide b) { return m ? a : b; }
static inline unsigned tc_mask_bits(tc_mask m) { return m; }
static inline void tc_store_first(double *to, tc_wide a, unsigned count) {
    if (count)
        *to = a;
}
#endif

#define TC_MAX_LANES 8

static inline tc_wide tc_load(const double *from) {
    tc_wide a;
    memcpy(&a, from, sizeof a);
    return a;
}

static inline void tc_store(double *to, tc_wide a) { memcpy(to, &a, sizeof a); }

static inline tc_wide tc_wide_abs(tc_wide a) { return tc_wide_max(a, -a); }

/* The same number, kept from being fused into the next operation. */
static inline tc_wide tc_rounded(tc_wide a) {
#if defined(TC_ISA_NEON)
    __asm__("" : "+w"(a));
#elif TC_LANES > 1
    __asm__("" : "+v"(a));
#endif
    return a;
}

/* Lane i is base[index[i] * stride]. Plain loads beat the gather instructions on most cores. */
static inline tc_wide tc_gather(const double *base, const uint32_t *index, size_t stride) {
#if TC_LANES == 1
    return base[index[0] * stride];
#else
    tc_wide a = tc_splat(0);
#pragma GCC unroll 8
    for (int lane = 0; lane < TC_LANES; lane++)
        a[lane] = base[index[lane] * stride];
    return a;
#endif
}

/* The same for base[index[i]][2], whose two halves go to *first and *second. */
static inline void tc_gather_pairs(const double *base, const uint32_t *index, tc_wide *first,
                                   tc_wide *second) {
#if defined(TC_ISA_AVX2) || defined(TC_ISA_AVX512)
    __m256d halves[TC_LANES / 2];
    for (int i = 0; i < TC_LANES / 2; i++) {
        int lane = i % 2 + i / 2 * 4;
        halves[i] =
            _mm256_loadu2_m128d(base + 2 * (size_t)index[lane + 2], base + 2 * (size_t)index[lane]);
    }
#if defined(TC_ISA_AVX2)
    *first = _mm256_unpacklo_pd(halves[0], halves[1]);
    *second = _mm256_unpackhi_pd(halves[0], halves[1]);
#else
    __m512d even = _mm512_insertf64x4(_mm512_castpd256_pd512(halves[0]), halves[2], 1);
    __m512d odd = _mm512_insertf64x4(_mm512_castpd256_pd512(halves[1]), halves[3], 1);
    *first = _mm512_unpacklo_pd(even, odd);
    *second = _mm512_unpackhi_pd(even, odd);
#endif
#else
    *first = tc_gather(base, index, 2);
    *second = tc_gather(base + 1, index, 2);
#endif
}

/* Lane i is base[index[i]], for indices held as whole doubles. */
static inline tc_wide tc_fetch(const double *base, tc_wide index) {
#if defined(TC_ISA_AVX512)
    return _mm512_i64gather_pd(_mm512_cvttpd_epi64(index), base, sizeof *base);
#else
    double lanes[TC_LANES];
    tc_store(lanes, index);
    for (int lane = 0; lane < TC_LANES; lane++)
        lanes[lane] = base[(int64_t)lanes[lane]];
    return tc_load(lanes);
#endif
}

/* The reverse, for the lanes that have their bit in `chosen`. */
static inline void tc_scatter(double *base, tc_wide index, tc_wide a, unsigned chosen) {
#if defined(TC_ISA_AVX512)
    _mm512_mask_i64scatter_pd(base, (__mmask8)chosen, _mm512_cvttpd_epi64(index), a, sizeof *base);
#else
    double at[TC_LANES], lanes[TC_LANES], unwanted;
    tc_store(at, index);
    tc_store(lanes, a);
#pragma GCC unroll 8
    for (int lane = 0; lane < TC_LANES; lane++)
        *(chosen >> lane & 1 ? base + (int64_t)at[lane] : &unwanted) = lanes[lane];
#endif
}

#endif
