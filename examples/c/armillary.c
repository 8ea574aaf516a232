/* A brass armillary sphere under the stars, drawn with the classic API alone.
 *
 *   cc armillary.c $(pkg-config --cflags --libs orrery) -o armillary && ./armillary armillary.png */
#include "graphics.h"

#define TURN 6.283185307179586

/* The picture is drawn SCALE times too large and then averaged, which smooths its edges. */
enum { WIDTH = 960, HEIGHT = 720, SCALE = 2 };

static const Color BRASS = {{0.80F, 0.56F, 0.20F}}, COPPER = {{0.78F, 0.36F, 0.20F}},
                   STEEL = {{0.55F, 0.62F, 0.72F}}, SUN = {{1.5F, 0.95F, 0.25F}},
                   SEA = {{0.15F, 0.5F, 0.95F}}, WOOD = {{0.34F, 0.15F, 0.09F}},
                   GLINT = {{0.7F, 0.62F, 0.48F}};

/* A tube around the y axis. With a radius of 0 it is a ball. */
static Module *torus_create(double radius, double tube) {
  static const int corners[4][2] = {{0, 0}, {0, 1}, {1, 1}, {1, 0}};
  const int around = 96, across = 24;
  double sweep = radius > 0 ? TURN : TURN / 2;
  Module *torus = module_create();
  Polygon quad;
  polygon_init(&quad);
  for (int i = 0; i < around * across; i++) {
    int segment = i / across, step = i % across;
    Point points[4];
    Vector normals[4];
    for (int k = 0; k < 4; k++) {
      double u = TURN * (segment + corners[k][0]) / around,
             v = sweep * ((step + corners[k][1]) / (double)across - 0.5);
      double reach = radius + tube * cos(v);
      point_set3D(&points[k], reach * cos(u), tube * sin(v), reach * sin(u));
      vector_set(&normals[k], cos(v) * cos(u), sin(v), cos(v) * sin(u));
    }
    polygon_set(&quad, 4, points);
    polygon_setNormals(&quad, 4, normals);
    module_polygon(torus, &quad);
  }
  polygon_clear(&quad);
  return torus;
}

/* Four Bezier patches: a profile of radius and height, swept through quarter circles. */
static Module *stand_create(void) {
  static const double profile[4][2] = {{0.85, -2.15}, {0.05, -2.1}, {0.02, -1.75}, {0.13, -1.5}};
  static const double arc[4][2] = {{1, 0}, {1, 0.5523}, {0.5523, 1}, {0, 1}};
  Point controls[16];
  for (int u = 0; u < 4; u++)
    for (int v = 0; v < 4; v++)
      point_set3D(&controls[4 * u + v], profile[u][0] * arc[v][0], profile[u][1], profile[u][0] * arc[v][1]);
  BezierSurface patch;
  bezierSurface_init(&patch);
  bezierSurface_set(&patch, controls);
  Module *stand = module_create();
  for (int quarter = 0; quarter < 4; quarter++) {
    module_bezierSurface(stand, &patch, 4, 1);
    module_rotateY(stand, 0, 1);
  }
  return stand;
}

/* Adds a part that is scaled, moved, and then turned about x and z by angles in degrees. */
static void place(Module *to, Module *part, const Color *color, double size, double x, double y, double pitch,
                  double roll) {
  module_identity(to);
  module_scale(to, size, size, size);
  module_translate(to, x, y, 0);
  module_rotateX(to, cos(pitch * TURN / 360), sin(pitch * TURN / 360));
  module_rotateZ(to, cos(roll * TURN / 360), sin(roll * TURN / 360));
  module_bodyColor(to, color);
  module_module(to, part);
}

static void armillary_draw(Image *image) {
  Module *hoop = torus_create(1, 0.036), *wire = torus_create(1, 0.016), *ball = torus_create(0, 1);
  Module *foot = torus_create(1, 0.11), *stand = stand_create(), *scene = module_create();
  module_surfaceColor(scene, &GLINT);
  module_surfaceCoeff(scene, 40);
  place(scene, foot, &WOOD, 0.9, 0, -2.2, 0, 0);
  place(scene, stand, &BRASS, 1, 0, 0, 0, 0);
  place(scene, ball, &BRASS, 0.15, 0, -1.52, 0, 0);
  place(scene, hoop, &BRASS, 1.5, 0, 0, 90, 0);
  place(scene, hoop, &BRASS, 1.6, 0, 0, 0, 0);
  place(scene, hoop, &COPPER, 1.39, 0, 0, 0, 67);
  place(scene, hoop, &COPPER, 1.39, 0, 0, 0, -23);
  for (int side = -1; side <= 1; side += 2) {
    place(scene, wire, &STEEL, 1.08, 0, 0.87 * side, 0, -23);
    place(scene, ball, &BRASS, 0.1, 0, 1.5 * side, 0, -23);
  }
  place(scene, wire, &STEEL, 0.85, 0, 0, 12, 14);
  place(scene, ball, &SEA, 0.15, 0.85, 0, 12, 14);
  place(scene, ball, &SUN, 0.38, 0, 0, 0, 0);

  View3D view = {{{4, 2.2, 8, 1}}, {{-4, -2.62, -8, 0}}, {{0, 1, 0, 0}}, 2, 1.2, 0.9, 0, 20,
                 image->cols,      image->rows};
  Matrix vtm, gtm;
  matrix_setView3D(&vtm, &view);
  matrix_identity(&gtm);

  Color ambient = {{0.2F, 0.2F, 0.26F}}, warm = {{0.95F, 0.88F, 0.75F}}, cool = {{0.25F, 0.35F, 0.6F}};
  Point key = {{-2, 7, 8, 1}}, rim = {{9, 1, -3, 1}};
  Lighting *lighting = lighting_create();
  lighting_add(lighting, LightAmbient, &ambient, NULL, NULL, 0, 0);
  lighting_add(lighting, LightPoint, &warm, NULL, &key, 0, 0);
  lighting_add(lighting, LightPoint, &cool, NULL, &rim, 0, 0);

  DrawState state;
  drawstate_init(&state);
  drawstate_setShade(&state, ShadePhong);
  drawstate_setViewer(&state, &view.vrp);
  module_draw(scene, &vtm, &gtm, &state, lighting, image);

  lighting_delete(lighting);
  Module *modules[] = {scene, hoop, wire, ball, foot, stand};
  for (int i = 0; i < 6; i++) module_delete(modules[i]);
}

static double random_unit(unsigned *seed) {
  *seed = *seed * 1664525U + 1013904223U;
  return (*seed >> 8) / 16777216.0;
}

static void sky_draw(Image *image) {
  for (int r = 0; r < image->rows; r++)
    for (int c = 0; c < image->cols; c++) {
      double x = (c - 0.5 * image->cols) / image->rows, y = (r - 0.42 * image->rows) / image->rows;
      float glow = (float)exp(-5 * (x * x + y * y));
      Color sky = {{0.02F + 0.08F * glow, 0.03F + 0.11F * glow, 0.07F + 0.2F * glow}};
      image_setColor(image, r, c, sky);
    }
  unsigned seed = 7;
  for (int i = 0; i < 400; i++) {
    double x = random_unit(&seed) * image->cols, y = random_unit(&seed) * image->rows;
    float light = (float)pow(random_unit(&seed), 4);
    Color color = {{0.35F + 0.65F * light, 0.4F + 0.6F * light, 0.6F + 0.4F * light}};
    Point centre;
    Circle star;
    point_set2D(&centre, x, y);
    circle_set(&star, centre, SCALE * (0.6 + light));
    circle_drawFill(&star, image, color);
  }
}

static void shrink(const Image *large, Image *small) {
  for (int r = 0; r < large->rows; r++)
    for (int c = 0; c < large->cols; c++)
      for (int band = 0; band < 3; band++) {
        float share = fminf(image_getc(large, r, c, band), 1) / (SCALE * SCALE);
        image_setc(small, r / SCALE, c / SCALE, band, image_getc(small, r / SCALE, c / SCALE, band) + share);
      }
}

int main(int argc, char **argv) {
  Image *large = image_create(SCALE * HEIGHT, SCALE * WIDTH), *picture = image_create(HEIGHT, WIDTH);
  if (large && picture) {
    sky_draw(large);
    armillary_draw(large);
    shrink(large, picture);
    image_write(picture, argc > 1 ? argv[1] : "armillary.png");
  }
  image_free(large);
  image_free(picture);
  if (!*orrery_error()) return EXIT_SUCCESS;
  fprintf(stderr, "armillary: %s\n", orrery_error());
  return EXIT_FAILURE;
}
