/* A module's loose points, lines and polygons, gathered once into meshes that the renderer can draw. */
#ifndef ORRERY_SCENE_BATCH_H
#define ORRERY_SCENE_BATCH_H

#include "mesh/mesh.h"

typedef enum { BATCH_OUTLINED, BATCH_UNLIT, BATCH_FACETED, BATCH_LIT, BATCH_FORMS } BatchForm;

/* The latest elements that set the foreground and the body colour, or NULL. */
typedef struct {
  const Element *foreground, *body;
} BatchColors;

/* Neighbouring primitives that are drawn alike. Colour elements among them become vertex colours, so that a
 * module with a colour for each polygon is still one mesh. */
typedef struct {
  const Element *first, *last;
  BatchColors before; /* what the module has set by the first; without them the colour is inherited */
  BatchColors within;
  MeshTraits traits;
  bool has_body; /* every vertex has a body colour, from an element or its polygon */
  OrreryMesh *_Atomic meshes[BATCH_FORMS];
} Batch;

/* Every primitive of the module is in one of these, in order. Made on first use, from any thread. */
Batch *module_batches(Module *md);
void module_forget_batches(Module *md);
/* Where a mutable module keeps its latest frozen copy, until it changes. NULL if memory runs out. */
Module *_Atomic *module_snapshot_slot(Module *md);

/* Borrowed from the batch. */
OrreryMesh *batch_mesh(Batch *batch, ShadeMethod shading);

/* A primitive's vertices, or NULL for another element. A line's are copied into `ends`. */
const Point *element_vertices(const Element *e, Point ends[2], size_t *count);
/* Writes x y z for each. False if any is not finite as a float. */
bool points_to_positions(const Point *points, size_t count, double *positions);
void batch_colors_note(BatchColors *colors, const Element *e);

#endif
