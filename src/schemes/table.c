/* The one list of schemes. Help, Python and the property tests all read it. */
#include "schemes/schemes.h"

#if defined(TC_HAVE_SUITESPARSE)
#define HAVE_SOLVER true
#else
#define HAVE_SOLVER false
#endif

#define SPLIT                                                                                      \
    .continuity = 1, .local = true, .takes_slopes = true, .takes_split = true, .available = true
#define SPLIT_CUBIC                                                                                \
    SPLIT, .degree = 3, .bound_degree = 3, .local_bounds = true, .takes_bound_rule = true
#define SPLIT_QUARTIC SPLIT, .degree = 4, .bound_degree = -1
#define FAIRED .precision = 3, .takes_sweeps = true
#define BLEND(n)                                                                                   \
    .degree = (n), .bound_degree = (n), .local = true, .takes_slopes = true, .available = true
#define FACETED .local_bounds = true, .local = true, .available = true

/* A one-pass split scheme reads two triangles away at most, and each step E one more. A chain of
 * triangles gains a ring with every second link at best. */
static const tc_scheme schemes[] = {
    {{"clough-tocher", "the classic cubic, with a linear cross derivative on each edge",
      SPLIT_CUBIC, .precision = 2},
     .form = &tc_split_cubic_form,
     .build = tc_build_clough_tocher,
     .rings = 1},
    {{"farin", "least jump in curvature between facing mini-triangles", SPLIT_CUBIC,
      .precision = 2},
     .form = &tc_split_cubic_form,
     .build = tc_build_farin,
     .rings = 1},
    {{"foley-opitz", "each edge continues the cubic that its two triangles suggest", SPLIT_CUBIC,
      .precision = 3},
     .form = &tc_split_cubic_form,
     .build = tc_build_foley_opitz,
     .rings = 1},
    {{"farin-mann", "least jump in curvature between whole cubics (Mann)", SPLIT_CUBIC,
      .precision = 3},
     .form = &tc_split_cubic_form,
     .build = tc_build_farin_mann,
     .rings = 1},
    {{"farin-kashyap", "Farin's fairing, repeated", SPLIT_CUBIC, FAIRED},
     .form = &tc_split_cubic_form,
     .build = tc_build_farin_kashyap,
     .sweeps = 10,
     .rings = 1,
     .rings_per_sweep = 1},
    {{"fang-1", "Kashyap's exterior and interior fairing in turn", SPLIT_CUBIC, FAIRED},
     .form = &tc_split_cubic_form,
     .build = tc_build_fang_1,
     .sweeps = 1,
     .rings = 6,
     .rings_per_sweep = 1},
    {{"fang-2", "the same on quartics whose edge curves stay cubic", SPLIT_QUARTIC, FAIRED},
     .form = &tc_split_quartic_form,
     .build = tc_build_fang_2,
     .sweeps = 1,
     .rings = 6,
     .rings_per_sweep = 1},
    {{"fang-3", "faired quartics whose edge curves move too", SPLIT_QUARTIC, FAIRED},
     .form = &tc_split_quartic_form,
     .build = tc_build_fang_3,
     .sweeps = 10,
     .rings = 6,
     .rings_per_sweep = 1},
    {{"fang-4", "a short fang-1, then exterior fairing alone", SPLIT_CUBIC, FAIRED},
     .form = &tc_split_cubic_form,
     .build = tc_build_fang_4,
     .sweeps = 8,
     .rings = 2,
     .rings_per_sweep = 1},
    {{"fang-5", "a short fang-3, then exterior fairing; C2 on most edges in the limit",
      SPLIT_QUARTIC, FAIRED},
     .form = &tc_split_quartic_form,
     .build = tc_build_fang_5,
     .sweeps = 8,
     .rings = 7,
     .rings_per_sweep = 1},
    {{"blend-goodman-said", "three cubics blended over an unsplit triangle", BLEND(3),
      .continuity = 1, .precision = 2},
     .form = &tc_blend_cubic_form,
     .build = tc_build_blend_goodman_said,
     .rings = 1},
    {{"blend-foley-opitz", "a blend of three cubics that reproduces cubics", BLEND(3),
      .continuity = 1, .precision = 3},
     .form = &tc_blend_linear_weight_form,
     .build = tc_build_blend_foley_opitz,
     .rings = 1},
    {{"blend-quintic", "a blend of three quintics with continuous curvature", BLEND(5),
      .continuity = 2, .precision = 4, .hessians = true},
     .form = &tc_blend_quintic_form,
     .build = tc_build_blend_quintic,
     .rings = 1},
    {{"min-curvature", "the quartic surface that bends least overall", .continuity = 1, .degree = 4,
      .precision = 1, .bound_degree = -1, .takes_slopes = true, .available = HAVE_SOLVER},
     .form = &tc_quartic_form,
     .build = tc_build_min_curvature,
     .own_gradients = true},
    {{"linear", "a plane over each triangle", FACETED, .degree = 1, .precision = 1},
     .form = &tc_linear_form},
    {{"nearest", "the value of the nearest point", FACETED, .continuity = -1},
     .form = &tc_nearest_form,
     .rings = 1},
};

const tc_scheme *tc_scheme_at(size_t index) {
    return index < sizeof schemes / sizeof *schemes ? &schemes[index] : NULL;
}
