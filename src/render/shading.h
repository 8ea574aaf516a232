/* Materials and lights in the form that the kernels read: floats, in the space where light adds, with
 * positions relative to the projection's origin. */
#ifndef ORRERY_RENDER_SHADING_H
#define ORRERY_RENDER_SHADING_H

#include "render/projection.h"
#include "scene/draw_list.h"
#include "scene/material.h"

/* The kernels fetch four floats at a time, so the fields come in fours. */
typedef struct {
  float shininess;
  float highlight_floor; /* (N . H)^2 below which the highlight is too faint to show */
  float spare[2];
  float body[4];
  float specular[4];
  float emission[4];
  float foreground[4]; /* the colour without lighting */
} Paint;

typedef struct {
  LightType type;
  float color[3];
  float position[3];
  float towards[3]; /* unit, against the way the light travels */
  float cutoff, sharpness;
} Lamp;

typedef struct {
  bool linear;
  bool classic;  /* a surface's side is judged by its normal at each point, and light is for its own side only
                  */
  float z_shift; /* the projection's */
  ARRAY(Paint) paints; /* one for each style */
  int lamp_count;
  Lamp lamps[MAX_LIGHTS];
  float ambient[3];
  float background[4];
  float inverse[3][3]; /* the projection's */
  float viewer[4];     /* the view vector at p is along viewer.xyz - viewer.w p */
} Shading;

bool shading_prepare(Shading *shading, const OrreryScene *scene, const DrawList *list,
                     const Projection *projection);

bool shading_prepare_classic(Shading *shading, const Lighting *lighting, const Point *viewer,
                             const DrawList *list, const Projection *projection);

/* A colour set by a material replaces the mesh's own. */
static inline bool style_shows_vertex_colors(const Style *style) {
  return !(style->material.keys & OrreryKeyColor);
}

#endif
