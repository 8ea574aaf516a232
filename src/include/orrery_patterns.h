/* Colour patterns: small pictures that repeat, filling 2D shapes or papering polygons in space.
 *
 * A pattern is an Image of any size. Its pixels are called points, and those with alpha under 0.5 are
 * transparent. image_read(), image_write() and orrery_textureLoad() know .pat files. */
#ifndef ORRERY_PATTERNS_H
#define ORRERY_PATTERNS_H

#include "orrery.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* A copy of a part of a picture, with every alpha 0 or 1, for image_free(). image_quantize() can then reduce
 * its colours. */
Image *image_cutPattern(const Image *picture, OrreryRect region);

/* Each paints the pixels whose centres are inside a shape, with the pattern's lower left corner at the
 * image's. Places are in pixels from the upper left. Transparent points, and depth, are left alone. */
bool image_fillPattern(Image *image, const Image *pattern);
bool image_fillPatternRectangle(Image *image, const Image *pattern, double x, double y, double width,
                                double height);
/* By the non-zero rule. Only x and y count. */
bool image_fillPatternPolygon(Image *image, const Image *pattern, size_t count, const Point *vertices);
bool image_fillPatternCircle(Image *image, const Image *pattern, double x, double y, double radius);
/* A sector. Degrees run clockwise from the right. */
bool image_fillPatternArc(Image *image, const Image *pattern, double x, double y, double radius, double from,
                          double to);

/* A polygon is laid in the xy plane, face up, with its first edge along x, and then turned. The pattern's
 * lower left corner goes at the least x and y that it reaches, and is then shifted. */
typedef struct {
  double pointSize; /* the side of one point, in the polygon's units */
  double rotation;  /* of the polygon under the pattern, anticlockwise */
  int shift[2];     /* of the pattern, in points to the right and up */
} OrreryPapering;

void orrery_paperingInit(OrreryPapering *papering);
/* A flat polygon, anticlockwise from the front, with holes where the pattern is transparent. Shares the
 * texture's picture and ignores its settings. NULL papering is the default. For module_release(). */
Module *orrery_modelPaper(size_t count, const Point *vertices, OrreryTexture *pattern,
                          const OrreryPapering *papering);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
