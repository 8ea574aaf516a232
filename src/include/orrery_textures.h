/* Built-in textures, which tile without a seam. docs/textures.md shows what each field does for each kind. */
#ifndef ORRERY_TEXTURES_H
#define ORRERY_TEXTURES_H

#include "orrery.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef enum {
  OrreryTextureChecker,
  OrreryTextureGrid,
  OrreryTextureBrick,
  OrreryTextureWood,
  OrreryTextureMarble,
  OrreryTextureNoise
} OrreryBuiltinTextureKind;

typedef struct {
  OrreryBuiltinTextureKind kind;
  Color colors[2];  /* the ground, then what is drawn on it */
  int count[2];     /* features along u and v, from 1 to 256 */
  int planks;       /* of wood; 0 is one unbroken sheet */
  double width;     /* of lines, mortar or veins, as a share of their spacing */
  double variation; /* from 0, regular, to 1 */
  uint64_t seed;
  int size;     /* pixels a side, from 16 to 4096; a checker or a grid rounds it to whole cells */
  bool heights; /* the relief in grey, for a bump map, in place of the colours */
} OrreryBuiltinTexture;

/* The defaults of that kind. */
void orrery_builtinTextureInit(OrreryBuiltinTexture *builtin, OrreryBuiltinTextureKind kind);
/* Paints a new picture on all threads. NULL settings are the defaults, but crisp for a checker or a grid. */
OrreryTexture *orrery_textureBuiltin(const OrreryBuiltinTexture *builtin,
                                     const OrreryTextureSettings *settings);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
