#include "math/srgb.h"
#include "orrery.h"

/* From the sRGB primaries and the D65 white (0.95047, 1, 1.08883). */
static const double to_xyz[3][3] = {
    {0.4124564, 0.3575761, 0.1804375}, {0.2126729, 0.7151521, 0.0721750}, {0.0193339, 0.1191920, 0.9503041}};
static const double from_xyz[3][3] = {{3.2404548, -1.5371389, -0.4985315},
                                      {-0.9692664, 1.8760109, 0.0415561},
                                      {0.0556434, -0.2040259, 1.0572252}};
static const double white[3] = {0.95047, 1, 1.08883};

/* Where Lab's cube root gives way to a straight line. */
static const double lab_knee = 6.0 / 29;

static void set_hue(Color *to, double hue, double low, double high) {
  double sixths = fmod(hue, 360) / 60;
  for (int k = 0; k < 3; k++) {
    double from_primary = fabs(remainder(sixths - 2 * k, 6));
    to->c[k] = (float)(low + (high - low) * fmin(fmax(2 - from_primary, 0), 1));
  }
}

static double get_hue(const Color *color, double *low, double *high) {
  double r = color->c[0], g = color->c[1], b = color->c[2];
  *low = fmin(r, fmin(g, b));
  *high = fmax(r, fmax(g, b));
  double range = *high - *low;
  if (range == 0) return 0;
  double sixths = *high == r ? (g - b) / range : *high == g ? 2 + (b - r) / range : 4 + (r - g) / range;
  return fmod(60 * sixths + 360, 360);
}

void color_fromHSV(Color *to, double h, double s, double v) { set_hue(to, h, v * (1 - s), v); }

void color_toHSV(const Color *color, double hsv[3]) {
  double low, high;
  hsv[0] = get_hue(color, &low, &high);
  hsv[1] = high > 0 ? (high - low) / high : 0;
  hsv[2] = high;
}

void color_fromHLS(Color *to, double h, double l, double s) {
  double spread = s * fmin(l, 1 - l);
  set_hue(to, h, l - spread, l + spread);
}

void color_toHLS(const Color *color, double hls[3]) {
  double low, high;
  hls[0] = get_hue(color, &low, &high);
  hls[1] = (low + high) / 2;
  double room = fmin(low + high, 2 - low - high);
  hls[2] = room > 0 ? fmin((high - low) / room, 1) : 0;
}

void color_fromXYZ(Color *to, double x, double y, double z) {
  for (int k = 0; k < 3; k++)
    to->c[k] = (float)srgb_encode(from_xyz[k][0] * x + from_xyz[k][1] * y + from_xyz[k][2] * z);
}

void color_toXYZ(const Color *color, double xyz[3]) {
  double r = srgb_decode(color->c[0]), g = srgb_decode(color->c[1]), b = srgb_decode(color->c[2]);
  for (int k = 0; k < 3; k++) xyz[k] = to_xyz[k][0] * r + to_xyz[k][1] * g + to_xyz[k][2] * b;
}

void color_fromxyY(Color *to, double x, double y, double luminance) {
  double total = y != 0 ? luminance / y : 0;
  color_fromXYZ(to, x * total, y * total, (1 - x - y) * total);
}

void color_toxyY(const Color *color, double xyy[3]) {
  double xyz[3];
  color_toXYZ(color, xyz);
  const double *tint = xyz[0] + xyz[1] + xyz[2] != 0 ? xyz : white;
  for (int k = 0; k < 2; k++) xyy[k] = tint[k] / (tint[0] + tint[1] + tint[2]);
  xyy[2] = xyz[1];
}

static double lab_expand(double f) {
  return f > lab_knee ? f * f * f : 3 * lab_knee * lab_knee * (f - 4.0 / 29);
}

static double lab_compress(double t) {
  return t > lab_knee * lab_knee * lab_knee ? cbrt(t) : t / (3 * lab_knee * lab_knee) + 4.0 / 29;
}

void color_fromLab(Color *to, double l, double a, double b) {
  double f = (l + 16) / 116;
  color_fromXYZ(to, white[0] * lab_expand(f + a / 500), lab_expand(f), white[2] * lab_expand(f - b / 200));
}

void color_toLab(const Color *color, double lab[3]) {
  double f[3];
  color_toXYZ(color, f);
  for (int k = 0; k < 3; k++) f[k] = lab_compress(f[k] / white[k]);
  lab[0] = 116 * f[1] - 16;
  lab[1] = 500 * (f[0] - f[1]);
  lab[2] = 200 * (f[1] - f[2]);
}
