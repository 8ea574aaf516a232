/* `classic CASE orrery|llvmpipe PICTURE`: draws 100,000 random primitives through the classic API or through
 * OpenGL's immediate mode, prints the median milliseconds a frame, and saves the last frame. The clear is not
 * timed. */
#include "base/clock.h"
#include "base/memory.h"
#include "graphics.h"

#include <GL/osmesa.h>

enum {
  WIDTH = 1920,
  HEIGHT = 1080,
  COUNT = 100000,
  FRAMES = 5,
  TRIANGLE_SPAN = 24,
  LINE_SPAN = 100,
  SMALL = 10
};

typedef enum { FIRST, REPEATED, REBUILT, SMALL_MODULES, FILLS, LINES, CASES } Case;
static const char *const NAMES[CASES] = {"first", "repeated", "rebuilt", "small", "fills", "lines"};

static struct {
  Point corners[3];
  Color color;
} shapes[COUNT];
static Module *modules[COUNT / SMALL];
static unsigned char pixels[HEIGHT * WIDTH][4];

/* Modules are depth-tested, and the other two cases are 2D. A small module's polygons lie together. */
static void scatter(Case which) {
  double span = which == LINES ? LINE_SPAN : TRIANGLE_SPAN, x = 0, y = 0;
  srand48(1);
  for (int i = 0; i < COUNT; i++) {
    if (which != SMALL_MODULES || i % SMALL == 0) {
      x = drand48() * (WIDTH - span);
      y = drand48() * (HEIGHT - span);
    }
    double z = which < FILLS ? 0.1 + 0.8 * drand48() : 0;
    for (int k = 0; k < 3; k++) {
      double right = span * drand48(), down = span * drand48();
      point_set3D(&shapes[i].corners[k], x + right, y + down, z);
      shapes[i].color.c[k] = (float)drand48();
    }
  }
}

static void modules_build(int each) {
  Polygon polygon;
  polygon_init(&polygon);
  for (int i = 0; i < COUNT; i++) {
    if (i % each == 0) {
      if (modules[i / each]) module_delete(modules[i / each]);
      modules[i / each] = module_create();
    }
    polygon_set(&polygon, 3, shapes[i].corners);
    module_color(modules[i / each], &shapes[i].color);
    module_polygon(modules[i / each], &polygon);
  }
  polygon_clear(&polygon);
}

static void orrery_draw(Case which, Image *image) {
  DrawState state;
  drawstate_init(&state);
  state.shade = ShadeConstant;
  if (which == REBUILT) modules_build(COUNT);
  for (int i = 0; i < COUNT / SMALL && modules[i]; i++)
    module_draw(modules[i], NULL, NULL, &state, NULL, image);
  Polygon polygon;
  polygon_init(&polygon);
  for (int i = 0; which == FILLS && i < COUNT; i++) {
    polygon_set(&polygon, 3, shapes[i].corners);
    polygon_drawFill(&polygon, image, shapes[i].color);
  }
  polygon_clear(&polygon);
  for (int i = 0; which == LINES && i < COUNT; i++) {
    Line line;
    line_set(&line, shapes[i].corners[0], shapes[i].corners[1]);
    line_draw(&line, image, shapes[i].color);
  }
}

static double orrery_frame(Case which, int frame, Image *image) {
  if (which == FIRST || (frame == 0 && which == REPEATED)) modules_build(COUNT);
  if (frame == 0 && which == SMALL_MODULES) modules_build(SMALL);
  image_reset(image);
  double start = clock_seconds();
  orrery_draw(which, image);
  return clock_seconds() - start;
}

/* OpenGL may queue the whole frame, where each of Orrery's calls returns with its pixels drawn. */
static double gl_frame(Case which) {
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glFinish();
  double start = clock_seconds();
  for (int i = 0; i < COUNT; i++) {
    glColor3fv(shapes[i].color.c);
    glBegin(which == LINES ? GL_LINES : GL_TRIANGLES);
    for (int k = 0; k < (which == LINES ? 2 : 3); k++) glVertex3dv(shapes[i].corners[k].val);
    glEnd();
  }
  glFinish();
  return clock_seconds() - start;
}

static bool gl_start(Case which) {
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
  if (!context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, WIDTH, HEIGHT)) return false;
  glMatrixMode(GL_PROJECTION);
  glOrtho(0, WIDTH, 0, HEIGHT, 1, -1);
  if (which < FILLS) glEnable(GL_DEPTH_TEST);
  return true;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
  Case which = FIRST;
  while (argc == 4 && which < CASES && strcmp(argv[1], NAMES[which]) != 0) which++;
  if (argc != 4 || which == CASES) return fputs("usage: classic CASE orrery|llvmpipe PICTURE\n", stderr), 2;
  bool gl = strcmp(argv[2], "llvmpipe") == 0;
  Image *image = image_create(HEIGHT, WIDTH);
  if (!image || (gl && !gl_start(which))) return fputs("classic: there is nothing to draw on\n", stderr), 1;
  scatter(which);
  double seconds[FRAMES];
  for (int i = 0; i < FRAMES; i++) seconds[i] = gl ? gl_frame(which) : orrery_frame(which, i, image);
  qsort(seconds, FRAMES, sizeof *seconds, ascending);
  for (int i = 0; gl && i < WIDTH * HEIGHT; i++)
    for (int k = 0; k < 3; k++) image->data[i].rgb[k] = (float)pixels[i][k] / 255;
  fprintf(stderr, "draw median: %.3f ms\n", 1000 * seconds[FRAMES / 2]);
  image_write(image, argv[3]);
  image_free(image);
  return *orrery_error() ? (fprintf(stderr, "classic: %s\n", orrery_error()), 1) : 0;
}
