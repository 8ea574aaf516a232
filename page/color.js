// Red, green and blue are from 0 to 255. Hue is in degrees, and saturation and intensity are percentages.
// Intensity is that of the strongest channel, so every mixture of the three is a real colour.

/** @param {string} hex "#rrggbb" */
export function hexToRgb(hex) {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

/** @param {number[]} rgb */
export function rgbToHex(rgb) {
  return `#${rgb.map((level) => Math.round(level).toString(16).padStart(2, "0")).join("")}`;
}

/** @param {number[]} rgb */
export function rgbToHsi(rgb) {
  const most = Math.max(...rgb);
  const spread = most - Math.min(...rgb);
  const first = rgb.indexOf(most);
  const sixths = spread ? 2 * first + (rgb[(first + 1) % 3] - rgb[(first + 2) % 3]) / spread : 0;
  return [(60 * sixths + 360) % 360, most ? (100 * spread) / most : 0, most / 2.55];
}

/** @param {number[]} hsi */
export function hsiToRgb([hue, saturation, intensity]) {
  return [5, 3, 1].map((offset) => {
    const sixths = (offset + hue / 60) % 6;
    return 2.55 * intensity * (1 - (saturation / 100) * Math.max(0, Math.min(sixths, 4 - sixths, 1)));
  });
}
