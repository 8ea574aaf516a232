/* Transforms and a colour that are yet to be laid on a model. Only the last Model of a chain of calls is ever
 * used, so the others need no module. */
#ifndef ORRERY_SCENE_DRAFT_H
#define ORRERY_SCENE_DRAFT_H

#include "orrery.h"

typedef struct {
  double rows[3][4]; /* of an affine matrix, which includes the model's own */
  Color color;
  int color_code;
  bool has_matrix, has_color;
} Draft;

/* The model is frozen. */
void draft_begin(Draft *draft, const Module *model);
/* The matrix is affine. */
void draft_transform(Draft *draft, const Matrix *matrix);
/* A new model, from the one that the draft began with. */
Module *draft_finish(const Draft *draft, Module *model);

typedef struct {
  Module *model;
  const Draft *draft; /* that began with it, or NULL */
} DraftPart;

/* As orrery_modelGroup(), of the finished parts. */
Module *draft_group(size_t count, const DraftPart *parts);

#endif
