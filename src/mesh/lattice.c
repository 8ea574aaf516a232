#include "mesh/lattice.h"

#include "mesh/facets.h"

static const double ROUNDING_SHARE = 1e-9;

static double *point_at(const Lattice *lattice, int axis, int along, int across) {
  return lattice->positions +
         3 * (axis == 0 ? lattice_index(lattice, along, across) : lattice_index(lattice, across, along));
}

static void snap(double *point, const double *to, double tolerance) {
  if (fabs(point[0] - to[0]) + fabs(point[1] - to[1]) + fabs(point[2] - to[2]) <= tolerance)
    memmove(point, to, sizeof(double[3]));
}

static void join_borders(Lattice *lattice, size_t count) {
  double extent = 0;
  for (size_t i = 0; i < 3 * count; i++)
    extent = fmax(extent, fabs(lattice->positions[i] - lattice->positions[i % 3]));
  double tolerance = ROUNDING_SHARE * extent;
  for (int axis = 0; axis < 2; axis++) {
    int far = lattice->segments[!axis];
    for (int i = 0; i <= lattice->segments[axis]; i++) {
      snap(point_at(lattice, axis, i, 0), point_at(lattice, axis, 0, 0), tolerance);
      snap(point_at(lattice, axis, i, far), point_at(lattice, axis, 0, far), tolerance);
      snap(point_at(lattice, axis, i, far), point_at(lattice, axis, i, 0), tolerance);
    }
  }
}

OrreryMesh *mesh_lattice(Lattice *lattice) {
  int columns = lattice->segments[0], rows = lattice->segments[1];
  join_borders(lattice, lattice_index(lattice, columns, rows) + 1);
  Facets facets = {0};
  for (int row = 0; row <= rows; row++)
    for (int column = 0; column <= columns; column++)
      facets_add_vertex(&facets, point_at(lattice, 0, column, row), NULL, (double)column / columns,
                        (double)row / rows);
  facets_add_grid(&facets, 0, columns, rows);
  return facets_finish(&facets, lattice->colors, lattice->crease_degrees);
}

OrreryMesh *mesh_plane(int columns, int rows) {
  Facets facets = {0};
  for (int row = 0; row <= rows; row++)
    for (int column = 0; column <= columns; column++) {
      double u = (double)column / columns, v = (double)row / rows;
      facets_add_vertex(&facets, (double[]){u - 0.5, 0, 0.5 - v}, (double[]){0, 1, 0}, u, v);
    }
  facets_add_grid(&facets, 0, columns, rows);
  return facets_finish(&facets, NULL, 0);
}

static double gradient(const Lattice *lattice, int axis, int along, int across) {
  const double *a = point_at(lattice, axis, MAX(along - 1, 0), across),
               *b = point_at(lattice, axis, MIN(along + 1, lattice->segments[axis]), across);
  return (b[1] - a[1]) / hypot(b[0] - a[0], b[2] - a[2]);
}

double lattice_slope(const Lattice *lattice, int column, int row) {
  return atan(hypot(gradient(lattice, 0, column, row), gradient(lattice, 1, row, column))) * 180 / M_PI;
}
