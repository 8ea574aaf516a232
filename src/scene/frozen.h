/* Building a frozen module, whose elements lie in the same block as itself. */
#ifndef ORRERY_SCENE_FROZEN_H
#define ORRERY_SCENE_FROZEN_H

#include "scene/element.h"

/* Another value of Module.frozen: a matrix and a submodule, then a spare element that holds a joint's record.
 */
enum { MODULE_JOINT = MODULE_WRAPPER + 1 };

Module *frozen_create(size_t capacity, int kind);
/* Links the next of the module's elements, which starts as ObjNone. */
Element *frozen_extend(Module *md);

#endif
