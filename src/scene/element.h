#ifndef ORRERY_SCENE_ELEMENT_H
#define ORRERY_SCENE_ELEMENT_H

#include "base/prefetch.h"
#include "orrery.h"

/* The values of Module.frozen. A frozen module's elements lie in the same block as itself. */
enum {
  MODULE_MUTABLE,
  MODULE_FROZEN,
  MODULE_WRAPPER /* frozen: an optional material, an optional matrix, then one mesh, light or submodule */
};

/* Fills an element with its own copy of, or reference to, obj. On failure it is ObjNone. */
bool element_fill(Element *e, ObjectType type, const void *obj);
/* What element_fill() would take to make an equal element. */
const void *element_object(const Element *e);
void element_empty(Element *e);

/* The parts of a group are mostly wrappers, scattered in memory. A walk that is at e asks for a later part.
 */
static inline void element_prefetch_later_part(const Element *e) {
  const Element *next = e->next, *later = next ? next->next : NULL;
  if (later && later->type == ObjModule) prefetch_to_read(later->obj.module, sizeof(Module) + 3 * sizeof *e);
}

bool module_append(Module *md, ObjectType type, const void *obj);

#endif
