#ifndef ORRERY_RENDER_RENDERER_H
#define ORRERY_RENDER_RENDERER_H

#include "render/pass.h"

struct OrreryRenderer {
  DrawList list;
  Shading shading;
  PassMemory *memory;
  OrreryStats stats;
};

#endif
