/* Conditions on its ordinates under which a Bézier triangle is nowhere negative. */
#ifndef TC_POSITIVITY_H
#define TC_POSITIVITY_H

#include "bezier/bezier.h"

/* The greatest depth below 0 to which all the other ordinates may sink at once, given the three at
 * the corners (Saaban 2008). It solves sum (depth / (corner + depth))^(1 / (degree - 1)) = 1, and
 * is 0 unless all three are positive. The degree is 2 or more. */
double tc_common_depth(const double corner[3], int degree);

/* A cubic's edges may sink deeper than that, each by its own ends, at the cost of b111. With x, y
 * and z the cube roots of the corners, Schur's inequality mixed with that of the means allows, for
 * any `mix` from 0 to 1, b210 = -mix x^2 y / 3, its five likes, and b111 = (mix - 1/2) xyz.
 * The first function finds the products x^2 y / 3, ... and xyz, and the second those floors. */
void tc_cubic_edge_scales(const double corner[3], double scale[10]);
void tc_cubic_edgewise_floors(const double scale[10], double mix, double floors[10]);

/* How much further b111 may sink when the six ordinates on a cubic's edges stand `spare` above
 * their floors. */
double tc_cubic_inner_credit(const double spare[10]);

#endif
