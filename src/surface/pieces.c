/* Patches that are one Bézier triangle, or three around a split point. */
#include "surface/patch.h"

void tc_evaluate_mini(const tc_patch *patch, int piece, const double at[3], int order,
                      tc_jet *jet) {
    int i = piece, j = tc_after(i), k = tc_prior(i);
    const double *weight = patch->weight;
    double inward = at[k] / weight[k];
    const double mini[3] = {at[i] - inward * weight[i], at[j] - inward * weight[j], inward};
    tc_point slope[3] = {{0}};
    if (order >= 1) {
        slope[2] = tc_scale(patch->slope[k], 1 / weight[k]);
        slope[0] = tc_sub(patch->slope[i], tc_scale(slope[2], weight[i]));
        slope[1] = tc_sub(patch->slope[j], tc_scale(slope[2], weight[j]));
    }
    tc_bezier_evaluate(patch->piece[piece], patch->column->form->degree, mini, slope, order, jet);
}

void tc_evaluate_pieces(const tc_patch *patch, const double at[3], int order, tc_jet *jet) {
    const tc_form *form = patch->column->form;
    if (form->pieces == 1) {
        tc_bezier_evaluate(patch->piece[0], form->degree, at, patch->slope, order, jet);
        return;
    }
    const double *weight = patch->weight;
    int far = at[0] * weight[1] <= at[1] * weight[0] ? 0 : 1;
    far = at[far] * weight[2] <= at[2] * weight[far] ? far : 2;
    tc_evaluate_mini(patch, tc_after(far), at, order, jet);
}

void tc_enclose_pieces(const tc_patch *patch, double slack, tc_enclosure *enclosure) {
    const tc_form *form = patch->column->form;
    for (int i = 0; i < form->pieces; i++)
        tc_bezier_enclose(patch->piece[i], form->degree, slack, TC_ENCLOSURE_DEPTH, enclosure);
}
