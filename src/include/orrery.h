/* Everything beyond the classic API: meshes, materials, immutable models and the scene renderer.
 *
 * A function that can fail returns false or NULL and records a message for orrery_error(). Fill a struct
 * with its init function before setting fields, since later releases add fields. Angles are degrees. */
#ifndef ORRERY_H
#define ORRERY_H

#include "graphics.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define ORRERY_VERSION "0.1.0"

/* The widest or tallest picture that the renderer draws, in pixels. */
#define ORRERY_MAX_SIDE 30000
#define ORRERY_MAX_THREADS 256

/* Process */

/* How many threads share the work, the caller included. 0 restores the default: one for each usable core. */
void orrery_setThreads(int count);
int orrery_threads(void);
/* The kernels in use: "baseline", "avx2" or "avx512". The environment's ORRERY_SIMD caps them. */
const char *orrery_simd(void);

/* Colours and matrices */

/* Reads "#rgb", "#rrggbb" or a CSS colour name, in any letter case. */
bool color_parse(Color *to, const char *text);
/* Fails, leaving the result as it was, if m is singular. */
bool matrix_invert(const Matrix *m, Matrix *inverse);
/* Whether the last row is 0, 0, 0, 1. */
bool matrix_isAffine(const Matrix *m);
/* Premultiplies by rotations about X, then Y, then Z. Right angles are exact. */
void matrix_rotateDegrees(Matrix *m, double x, double y, double z);

/* Meshes: immutable, reference-counted, indexed triangles. Anticlockwise is the front. */

typedef struct OrreryMesh OrreryMesh;

typedef struct {
  size_t vertexCount;
  size_t triangleCount;
  double origin[3];    /* positions are offsets from here, so a model far from zero keeps its precision */
  float *positions;    /* x y z for each vertex */
  float *normals;      /* x y z for each vertex, or NULL for the normal of each face */
  float *colors;       /* r g b for each vertex, or NULL */
  float *uvs;          /* u v for each vertex, or NULL */
  uint32_t *triangles; /* three vertex indices, from 0, for each triangle */
} OrreryMeshData;

/* Copies the data. Refuses an index out of range and a position that is not finite. */
OrreryMesh *orrery_meshCreate(const OrreryMeshData *data);
void orrery_meshRelease(OrreryMesh *mesh);
const OrreryMeshData *orrery_meshData(const OrreryMesh *mesh);

/* Materials */

typedef enum { OrreryCullNone, OrreryCullBack, OrreryCullFront } OrreryCull;

typedef enum {
  OrreryKeyColor = 1 << 0,
  OrreryKeySpecular = 1 << 1,
  OrreryKeyShininess = 1 << 2,
  OrreryKeyEmission = 1 << 3,
  OrreryKeyCull = 1 << 4,
  OrreryKeyShading = 1 << 5,
  OrreryKeyDepthTest = 1 << 6
} OrreryMaterialKey;

/* Only the fields named in keys count. The rest come from further inside the model, or from the defaults. */
typedef struct OrreryMaterial {
  uint32_t keys;
  Color color; /* replaces a mesh's vertex colours */
  Color specular;
  float shininess;
  Color emission;
  OrreryCull cull;
  ShadeMethod shading;
  bool depthTest; /* without it, a part covers whatever came before it in the model */
} OrreryMaterial;

/* The default values, with no key set. */
void orrery_materialInit(OrreryMaterial *material);

/* Modules */

/* Each adds an element. A material holds for the rest of the module and wins, key by key, over the materials
 * of the submodules that follow it. */
bool module_mesh(Module *md, OrreryMesh *mesh);
bool module_material(Module *md, const OrreryMaterial *material);
bool module_transform(Module *md, const Matrix *matrix);

/* Shared ownership. Unlike module_delete(), releasing leaves the module whole for its other owners. */
Module *module_retain(Module *md);
void module_release(Module *md);

/* The exact box around the geometry. With no geometry, min is +infinity and max is -infinity. */
bool module_bounds(Module *md, Point *min, Point *max);
/* For each direction d, the greatest d . p over the geometry's points p, or -infinity if there are none. */
bool module_reach(Module *md, size_t count, const Vector *directions, double *reach);

/* Models: frozen modules, cheap to share. Each function returns a new reference for module_release(). */

Module *orrery_modelMesh(OrreryMesh *mesh);
/* A part that is not frozen is copied as it stands. */
Module *orrery_modelGroup(size_t count, Module *const *parts);
Module *orrery_modelTransform(Module *model, const Matrix *matrix);
Module *orrery_modelMaterial(Module *model, const OrreryMaterial *material);

typedef void OrreryWarning(void *context, const char *message);
/* Reads a model file. warn, which may be NULL, hears of what was left out, such as a missing material. */
Module *orrery_modelLoad(const char *filename, OrreryWarning *warn, void *context);

/* Rendering */

typedef struct {
  Point eye;
  Point target;
  Vector up;
  double fov;       /* vertical */
  double height;    /* above 0, the view is orthographic and spans this much from bottom to top */
  double nearPlane; /* distance from the eye; 0 clips just in front of it */
  double farPlane;  /* distance from the eye; 0 is no limit */
} OrreryCamera;

typedef struct {
  Module *model;
  const Lighting *lighting;
  OrreryCamera camera;
  Color background;
  int samples; /* 1, 4 or 16 */
  bool linear; /* colours are sRGB and light adds linearly; false is the classic API's plain arithmetic */
} OrreryScene;

void orrery_sceneInit(OrreryScene *scene);

/* 8-bit pixels, rows from the top with no padding. */
typedef struct {
  int width;
  int height;
  int channels; /* 3 for RGB, 4 for RGBA with straight alpha */
  unsigned char *pixels;
} OrreryFrame;

/* Totals over a renderer's life. */
typedef struct {
  double flattenSeconds;
  double geometrySeconds;
  double visibilitySeconds;
  double shadingSeconds;
  uint64_t instances;
  uint64_t triangles;
} OrreryStats;

/* Working memory that is reused between frames, and never changes a picture. One thread uses it at a time. */
typedef struct OrreryRenderer OrreryRenderer;

OrreryRenderer *orrery_rendererCreate(void);
void orrery_rendererDelete(OrreryRenderer *renderer);
const OrreryStats *orrery_rendererStats(const OrreryRenderer *renderer);
bool orrery_renderFrame(OrreryRenderer *renderer, const OrreryScene *scene, const OrreryFrame *frame);
/* The same picture in floats. Replaces the image's colour and alpha, and resets its depth. */
bool orrery_renderImage(OrreryRenderer *renderer, const OrreryScene *scene, Image *image);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
