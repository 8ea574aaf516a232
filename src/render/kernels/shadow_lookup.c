/* Reads shadow maps: 3 x 3 texels of one level at a time, under a quadratic B-spline, which is smooth enough
 * that the texels never show. */
#include "render/kernels/light.h"

enum {
  TEXEL_FLOATS = sizeof(ShadowTexel) / sizeof(float),
  WIDEST_PENUMBRA_LEVEL = SHADOW_LEVELS - 2,
  STEEPEST = 16
};

/* A point in a map. */
typedef struct {
  vfloat x, y, depth;
  vfloat across, down; /* the slope of its surface: depth for each texel of level 0 */
  vfloat unit;         /* the depth that equals the width of such a texel */
} Probe;

typedef struct {
  vfloat share;
  vfloat gap; /* the depth by which the blockers are nearer, times their share */
} Blocked;

INLINE vfloat level_scale(vint level) { return (vfloat)((127 - level) << 23); }

/* The 3 x 3 texels round a probe: their weights, and the height of its plane over them. */
typedef struct {
  vfloat x_weights[3], y_weights[3];
  vfloat depth, corner, across, down;
  vfloat sharpness, per_ceiling;
} Window;

/* In a coarse level the lanes mostly share their texels, which are then broadcast, and skipped if empty. */
INLINE Blocked sum_window(const ShadowMap *map, const Window *window, const Rows *texels, bool has_ceiling) {
  Blocked blocked = {splat(0), splat(0)};
  vfloat total = splat(0);
  UNROLL
  for (int j = 0; j < 3; j++) {
    UNROLL
    for (int i = 0; i < 3; i++) {
      const int offset = (j * map->stride + i) * TEXEL_FLOATS;
      vfloat texel[4], rise = window->corner + (window->across * (float)i + window->down * (float)j);
      vfloat weight = window->x_weights[i] * window->y_weights[j];
      if (has_ceiling) {
        weight *= greater(smaller(2 - rise * window->per_ceiling, splat(1)), splat(0.01F));
        total += weight;
      }
      if (texels->uniform && ((const ShadowTexel *)(texels->row[0] + offset))->near_share == 0) continue;
      rows_load(texels, offset, texel);
      vfloat plane = window->depth + rise, near_gap = texel[0] - plane, far_gap = texel[1] - plane;
      vfloat near = texel[2] * saturate(near_gap * window->sharpness),
             far = texel[3] * saturate(far_gap * window->sharpness);
      blocked.share += weight * (near + far);
      blocked.gap += weight * (near * near_gap + far * far_gap);
    }
  }
  if (!has_ceiling) return blocked;
  total = 1 / total;
  return (Blocked){blocked.share * total, blocked.gap * total};
}

/* A layer blocks when it stands above the probe's plane by more than `clearance`, and wholly by `softness`
 * more.
 *
 * A plane that the light grazes soon rises past any blocker, and would find light beyond it, through a wall.
 * So texels count for less as the plane there nears *ceiling above the probe, unless that is NULL. */
INLINE Blocked filter_level(const ShadowMap *map, const Probe *probe, vint level, vfloat clearance,
                            vfloat softness, const vfloat *ceiling) {
  const vfloat scale = level_scale(level), size = level_scale(-level);
  vfloat x = smaller(greater(probe->x * scale, splat(-1.5F)), (float)map->width * scale + 1.5F);
  vfloat y = smaller(greater(probe->y * scale, splat(-1.5F)), (float)map->height * scale + 1.5F);
  /* The first of the three texels, counted from the border's edge; and the offset from the middle one's
   * centre. */
  vint column = truncate_to_int(x + (SHADOW_BORDER - 1)), row = truncate_to_int(y + (SHADOW_BORDER - 1));
  x -= to_float(column) - (SHADOW_BORDER - 1.5F);
  y -= to_float(row) - (SHADOW_BORDER - 1.5F);
  row += 2 * map->height - truncate_to_int((float)(2 * map->height) * scale) + 2 * SHADOW_BORDER * level;
  const vint offsets = (row * map->stride + column) * TEXEL_FLOATS;
  const vfloat across = probe->across * size, down = probe->down * size;
  const Window window = {{0.5F * (0.5F - x) * (0.5F - x), 0.75F - x * x, 0.5F * (0.5F + x) * (0.5F + x)},
                         {0.5F * (0.5F - y) * (0.5F - y), 0.75F - y * y, 0.5F * (0.5F + y) * (0.5F + y)},
                         probe->depth,
                         clearance - across * (x + 1) - down * (y + 1),
                         across,
                         down,
                         1 / softness,
                         2 / *(ceiling ? ceiling : &softness)};
  Rows texels;
  if (is_uniform(offsets)) {
    texels.uniform = true;
    texels.row[0] = (const float *)map->texels + offsets[0];
    return sum_window(map, &window, &texels, ceiling != NULL);
  }
  rows_at(texels.row, map->texels, offsets);
  texels.uniform = false;
  return sum_window(map, &window, &texels, ceiling != NULL);
}

/* The receiver is in the map too. Within a texel its own two layers lie off its plane by up to half the
 * slope, and farther if it is curved, so that much is not shadow. */
INLINE Blocked blocked_at(const ShadowMap *map, const Probe *probe, vint level, const vfloat *ceiling) {
  vfloat size = level_scale(-level), slope = absolute(probe->across) + absolute(probe->down);
  return filter_level(map, probe, level, size * (0.4F * slope + 0.25F * probe->unit),
                      size * (probe->unit + 0.25F * slope), ceiling);
}

/* Where the map takes over, and how far: 0 to 1. */
INLINE vfloat probe_map(const ShadowMap *map, vec3 position, Probe *probe, vec3 *at) {
  *at = (vec3){dot3(splat3(map->rows[0]), position) + map->rows[0][3],
               dot3(splat3(map->rows[1]), position) + map->rows[1][3],
               dot3(splat3(map->rows[2]), position) + map->rows[2][3]};
  *probe = (Probe){at->x, at->y, swap_depth(at->z, map->perspective), .unit = splat(map->texel_size)};
  if (map->perspective) {
    probe->x *= probe->depth;
    probe->y *= probe->depth;
    probe->unit *= probe->depth;
  }
  vfloat inset = smaller(smaller(probe->x - map->low[0], map->high[0] - probe->x),
                         smaller(probe->y - map->low[1], map->high[1] - probe->y));
  vfloat share = saturate(inset * (1 / map->fade));
  return map->perspective ? pick(less(splat(0), at->z), share, splat(0)) : share;
}

/* Beyond the reach of the level's filter from the map's texels there is only border. */
INLINE vmask near_texels(const ShadowMap *map, const Probe *probe, int level) {
  const float reach = 1.5F * (float)(1 + (1 << level)), half_width = (float)map->width / 2,
              half_height = (float)map->height / 2;
  return less(absolute(probe->x - half_width), splat(half_width + reach)) &
         less(absolute(probe->y - half_height), splat(half_height + reach));
}

INLINE void probe_slope(const ShadowMap *map, Probe *probe, vec3 at, vec3 normal) {
  /* The surface is n . (X, Y, d) = constant. */
  vec3 n = transform3(map->normals, normal);
  vfloat scale = 1 / n.z;
  if (map->perspective) scale = 1 / dot3(n, at);
  probe->across = clamp_to(n.x * scale, STEEPEST * probe->unit);
  probe->down = clamp_to(n.y * scale, STEEPEST * probe->unit);
}

/* The finest level must see a wall that a grazed surface runs into. So the steeper the slope, the more the
 * filter steps aside, downhill, instead of tilting. */
INLINE Blocked blocked_closely(const ShadowMap *map, Probe probe) {
  vfloat per_unit = 1 / probe.unit, across = probe.across * per_unit, down = probe.down * per_unit;
  vfloat slope = square_root(across * across + down * down + 1e-9F),
         grazing = saturate((slope - 1.5F) * 0.5F);
  vfloat step = 1.6F * grazing / slope;
  probe.x -= step * across;
  probe.y -= step * down;
  probe.across *= 1 - grazing;
  probe.down *= 1 - grazing;
  return blocked_at(map, &probe, splat_int(0), NULL);
}

/* Finds how far away the blockers are, then filters as widely as their penumbra, between the two nearest
 * levels. To be light-tight it does not filter so widely as to look round a nearer blocker that the finest
 * level sees. */
INLINE vfloat soft_shadow(const ShadowMap *map, const Probe *probe, vmask wanted, bool light_tight) {
  if (map->spread <= 0) return blocked_closely(map, *probe).share;
  vfloat ceiling = 40 * probe->unit;
  Blocked search = blocked_at(map, probe, splat_int(WIDEST_PENUMBRA_LEVEL), &ceiling);
  /* A level's filter spreads an edge over about two of its texels. */
  vfloat gap = search.gap / (search.share + 1e-4F), size = gap * (0.5F * map->spread), share = splat(0);
  if (light_tight) {
    Blocked fine = blocked_closely(map, *probe);
    vfloat fine_gap = fine.gap / (fine.share + 1e-4F),
           slope = absolute(probe->across) + absolute(probe->down);
    vfloat widest = smaller(fine_gap * (0.5F * map->spread), fine_gap / (2 * slope + probe->unit));
    size = mix(size, smaller(size, widest), fine.share * fine.share);
    share = fine.share;
  }
  vfloat level = smaller(log_two(greater(size, splat(1))), splat(WIDEST_PENUMBRA_LEVEL));
  vint lower = truncate_to_int(level);
  ceiling = 0.6F * gap + 6 * probe->unit;
  vfloat between = level - to_float(lower);
  vmask unread = wanted & less_int(splat_int(light_tight ? 0 : -1), lower),
        blends = wanted & less(splat(0), between);
  if (any(unread)) share = pick(unread, blocked_at(map, probe, lower, &ceiling).share, share);
  if (any(blends))
    share = pick(blends, mix(share, blocked_at(map, probe, lower + 1, &ceiling).share, between), share);
  return share;
}

vfloat KERNEL(lamp_visibility)(const Lamp *lamp, const Surface *surface, vmask wanted, bool light_tight) {
  vfloat undecided = pick(wanted, splat(1), splat(0)), blocked = splat(0);
  for (const ShadowMap *map = lamp->maps; map < lamp->maps + lamp->map_count; map++) {
    Probe probe;
    vec3 at;
    vfloat share = undecided * probe_map(map, surface->position, &probe, &at);
    undecided -= share;
    vmask inside = less(splat(0), share) & near_texels(map, &probe, WIDEST_PENUMBRA_LEVEL);
    if (!any(inside)) continue;
    probe_slope(map, &probe, at, subtract3(surface->normal, surface->relief));
    blocked += pick(inside, share * soft_shadow(map, &probe, inside, light_tight), splat(0));
  }
  return saturate(1 - blocked);
}

/* A surface at height h hides about the share of the sky that it covers of a disc of radius h. So each level
 * takes in what is lower than its own width. */
vfloat KERNEL(ground_openness)(const Ground *ground, const vec3 *position) {
  static const float level_shares[SHADOW_LEVELS] = {0.12F, 0.14F, 0.17F, 0.19F, 0.2F, 0.18F};
  vfloat undecided = splat(1), blocked = splat(0);
  for (const ShadowMap *map = ground->below; map < ground->below + ground->map_count; map++) {
    Probe probe;
    vec3 at;
    vfloat share = undecided * probe_map(map, *position, &probe, &at);
    undecided -= share;
    for (int level = SHADOW_LEVELS - 1; level >= 0; level--) {
      vmask inside = less(splat(0), share) & near_texels(map, &probe, level);
      if (!any(inside)) break;
      /* A flat thing hides no sky far from it. */
      float size = map->texel_size * (float)(1 << level), tall = MIN(1, ground->model_height / size + 0.15F);
      vfloat covered =
          filter_level(map, &probe, splat_int(level), splat(-4 * size), splat(3.5F * size), NULL).share;
      blocked += pick(inside, share * covered * (level_shares[level] * tall), splat(0));
    }
  }
  return saturate(1 - blocked);
}
