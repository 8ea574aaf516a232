/* Stripe codes: textures made of one-dimensional maps that run through space, so they need no coordinates.
 * docs/stripes.md gives the formulas. */
#ifndef ORRERY_STRIPES_H
#define ORRERY_STRIPES_H

#include "orrery.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define ORRERY_STRIPE_SAMPLES 1024
#define ORRERY_MAX_STRIPES 8

/* A modulation map and its pattern vector. East is +x, up is +y and north is -z. */
typedef struct {
  uint8_t map[ORRERY_STRIPE_SAMPLES];
  double yaw;     /* from east towards north */
  double pitch;   /* from the horizontal, upwards */
  double spacing; /* the distance from one sample to the next */
  double start;   /* the sample at the origin */
} OrreryStripe;

typedef enum {
  OrreryPlaneHorizontal, /* angles run from north towards east */
  OrreryPlaneNorthSouth, /* from up towards north */
  OrreryPlaneEastWest    /* from east downwards */
} OrreryStripePlane;

typedef enum { OrreryCombineMean, OrreryCombineProduct, OrreryCombineMin, OrreryCombineMax } OrreryCombine;

typedef struct {
  char name[ORRERY_CODE_NAME_SIZE];
  int count;
  OrreryStripe stripes[ORRERY_MAX_STRIPES];
  OrreryCombine combine;
  double fade;              /* the share of its contrast that each level of detail loses, from 0 to 1 */
  uint8_t translation[256]; /* what each combined value becomes */
  bool channels[3];         /* whether red, green and blue are modulated */
  bool toNextColor;         /* 0 gives the material's next colour, not black */
  bool moving;              /* fixed to the model that has the material, not to the world */
} OrreryStripeCode;

/* No stripes yet. Each has a spacing of 1, and the translation changes nothing. */
void orrery_stripeCodeInit(OrreryStripeCode *code);
/* Sets the yaw and the pitch. */
void orrery_stripeAim(OrreryStripe *stripe, OrreryStripePlane plane, double angle);
/* Sets the translation to 127.5 + contrast (value - 127.5) + 255 brightness, clamped. */
void orrery_stripeCodeAdjust(OrreryStripeCode *code, double brightness, double contrast);
/* A new reference, for a material's `texture`. Copies the code. */
OrreryTexture *orrery_textureStripes(const OrreryStripeCode *code);
/* NULL if the texture is a picture. */
const OrreryStripeCode *orrery_textureStripeCode(const OrreryTexture *texture);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
