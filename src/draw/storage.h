/* Deep copies that say whether they worked, which the specified copy functions cannot. */
#ifndef ORRERY_DRAW_STORAGE_H
#define ORRERY_DRAW_STORAGE_H

#include "graphics.h"

#include <stdbool.h>

/* One block, so that a Polygon can copy and free it without knowing what follows. */
struct OrreryPolygonShading {
  size_t bytes;
};

/* `to` is initialised, may share memory with `from`, and stays as it was on failure. */
bool polyline_assign(Polyline *to, const Polyline *from);
bool polygon_assign(Polygon *to, const Polygon *from);

#endif
