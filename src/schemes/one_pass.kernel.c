/* The ordinary edges of the one-pass schemes, a vector at a time. */
#include "schemes/one_pass.h"

/* `doubt` is raised above 1 where tc_area would turn to exact arithmetic. */
static inline tc_wide quick_area(const tc_site *p, const tc_site *q, const tc_site *r,
                                 tc_wide *doubt) {
    tc_wide left = (q->x - p->x) * (r->y - p->y), right = (q->y - p->y) * (r->x - p->x);
    tc_wide area = left - right, noise = 1e-3 * (tc_wide_abs(left) + tc_wide_abs(right));
    *doubt = tc_select(tc_less(noise, tc_wide_abs(area)), *doubt, tc_splat(2));
    return area;
}

__attribute__((flatten)) void TC_KERNEL(tc_settle_edges)(const tc_one_pass *pass,
                                                         tc_edge_batch *batch) {
    const tc_trust trust = pass->trust;
    const tc_edge_rule rule = pass->rule;
    bool incenter = pass->column->split == TC_INCENTER;
    for (size_t at = 0; at < batch->count; at += TC_LANES) {
        tc_site site[4];
        for (int i = 0; i < 4; i++)
            site[i] = tc_gather_site(pass->column, &batch->vertex[i][at]);
        tc_wide doubt = tc_splat(0);
        tc_wide area[2];
        for (int k = 0; k < 2; k++)
            area[k] = quick_area(&site[0], &site[1], &site[2 + k], &doubt);
        tc_quad quad;
        tc_quad_make(&quad, site, area);
        if (rule != TC_CLOUGH_TOCHER)
            doubt = tc_wide_max(tc_edge_strain(&trust, &quad), doubt);
        tc_wide derivative = tc_rule_derivative(&quad, rule, incenter);
        tc_store(&batch->derivative[at],
                 tc_select(tc_less(tc_splat(1), doubt), tc_splat(NAN), derivative));
    }
}
