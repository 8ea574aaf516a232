/* The floor that shows only shadows. It is no geometry: it darkens the background where a pixel's ray meets
 * its plane. Shadows on a plane are smooth, so they are worked out on a coarse grid and interpolated. */
#include "render/kernels/light.h"

/* The floor is seen at a slant, so its shadows change faster down the picture than across. */
enum { STEP_X = 4, STEP_Y = 2, COLUMNS = TILE / STEP_X + 1, ROWS = TILE / STEP_Y + 1 };

INLINE vfloat darkness_at(const Shading *shading, vfloat x, vfloat y) {
  const Ground *ground = &shading->ground;
  vec3 from = transform3(shading->inverse, (vec3){x, y, splat(shading->perspective)}), along = from;
  if (shading->perspective)
    from = (vec3){0};
  else
    along = splat3(shading->forward);
  vfloat distance = (ground->height - from.y) / along.y;
  vmask seen = less(along.y, splat(0)) & less(splat(-shading->z_shift), distance);
  if (!any(seen)) return splat(0);
  Surface surface = {.position = add3(from, scale3(along, pick(seen, distance, splat(0)))),
                     .normal.y = splat(1)};
  surface.openness = KERNEL(ground_openness)(ground, &surface.position);
  /* Real light is never all from one place, and without this a model seems to hover on its lit side. */
  vfloat kept = unshadowed_share(shading, &surface, NULL) * (0.3F + 0.7F * surface.openness);
  return pick(seen, (1 - kept) * ground->opacity, splat(0));
}

bool KERNEL(shade_ground)(Tile *tile) {
  const Shading *shading = tile->pass->shading;
  if (!shading->ground.present) return false;
  float grid[ROWS * COLUMNS + 64];
  vfloat darkest = splat(0);
  for (int first = 0; first < ROWS * COLUMNS; first += LANES) {
    vint index = smaller_int(lane_numbers() + first, splat_int(ROWS * COLUMNS - 1));
    vint row = truncate_to_int((to_float(index) + 0.5F) * (1.0F / COLUMNS)), column = index - row * COLUMNS;
    vfloat darkness =
        darkness_at(shading, to_float(column * STEP_X + tile->left), to_float(row * STEP_Y + tile->top));
    darkest = greater(darkest, darkness);
    memcpy(&grid[first], &darkness, sizeof darkness);
  }
  if (!any(less(splat(0), darkest))) return false;

  alignas(CACHE_LINE) float lines[ROWS][TILE], points[64] = {0};
  for (int row = 0; row < ROWS; row++) {
    memcpy(points, &grid[row * COLUMNS], COLUMNS * sizeof *points);
    for (int x = 0; x < TILE; x += LANES) {
      vint column = (lane_numbers() + x) >> 2;
      vfloat share = (to_float(lane_columns()) + 0.5F) * (1.0F / STEP_X);
      *(vfloat *)&lines[row][x] = mix(look_up(points, column), look_up(points, column + 1), share);
    }
  }
  for (int y = 0; y < TILE; y++)
    for (int x = 0; x < TILE; x += LANES)
      *(vfloat *)&tile->ground[y][x] =
          mix(*(vfloat *)&lines[y / STEP_Y][x], *(vfloat *)&lines[y / STEP_Y + 1][x],
              splat(((float)(y % STEP_Y) + 0.5F) / STEP_Y));
  return true;
}
