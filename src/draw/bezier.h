#ifndef ORRERY_DRAW_BEZIER_H
#define ORRERY_DRAW_BEZIER_H

#include "graphics.h"

/* De Casteljau's halving of four control points that lie `stride` apart, in the inputs and the outputs alike.
 */
void bezier_split(const Point *points, size_t stride, Point *first, Point *second);

/* The unit normal at parameters from 0 to 1. It faces the side from which v turns anticlockwise into u. */
Vector bezier_surface_normal(const BezierSurface *surface, double u, double v);

#endif
