/* Marks say where in a script geometry came from. A mark is an empty module with a number, which holds for
 * the rest of the module that contains it, and for submodules that have no mark of their own. */
#ifndef ORRERY_SCENE_MARKS_H
#define ORRERY_SCENE_MARKS_H

#include "scene/frozen.h"

/* Module.frozen is MODULE_MARK plus the number, which counts from 1. */
enum { MODULE_MARK = MODULE_JOINT + 1, MAX_MARK = 1 << 30 };

/* 0 for any other module. */
static inline uint32_t module_mark_number(const Module *md) {
  return md->frozen > MODULE_MARK ? (uint32_t)(md->frozen - MODULE_MARK) : 0;
}

bool module_add_mark(Module *md, int number);
/* A new model. Its transforms combine with later ones as the original's would, so no position changes by a
 * bit. */
Module *model_marked(Module *model, int number);

#endif
