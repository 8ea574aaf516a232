-- Capitals made of strokes, for labels in an overlay. A glyph is a list of polylines on a grid 4 wide and
-- 6 tall; each pair of digits is an x and a y, from the upper left.
local GLYPHS = {
  A = "062046 1434", B = "033344453606003041423303", C = "4130100105163645", D = "00304145360600",
  E = "40000646 0333", F = "400006 0333", G = "41301001051636454323", H = "0006 4046 0343",
  I = "1030 2026 1636", J = "4045361605", K = "0006 4004 1346", L = "000646", M = "0600244046",
  N = "06004640", O = "103041453616050110", P = "06003041423303", Q = "103041453616050110 2446",
  R = "06003041423303 2346", S = "413010010213334445361605", T = "0040 2026", U = "000516364540",
  V = "002640", W = "0016223640", X = "0046 4006", Y = "002340 2326", Z = "00400646",
}
local ADVANCE = 6

local function coverStroke(coverage, cols, radius, ax, ay, bx, by)
  local dx, dy = bx - ax, by - ay
  for row = math.floor(math.min(ay, by) - radius), math.ceil(math.max(ay, by) + radius) do
    for col = math.max(math.floor(math.min(ax, bx) - radius), 0), math.ceil(math.max(ax, bx) + radius) do
      local px, py = col + 0.5 - ax, row + 0.5 - ay
      local along = math.min(math.max((px * dx + py * dy) / (dx * dx + dy * dy), 0), 1)
      local share = radius + 0.5 - math.sqrt((px - along * dx) ^ 2 + (py - along * dy) ^ 2)
      local at = row * cols + col
      if col < cols and share > (coverage[at] or 0) then coverage[at] = math.min(share, 1) end
    end
  end
end

---Writes text, `height` pixels tall, centred on x with its top at y. Anything but a letter is a space.
return function(image, text, x, y, height, color)
  local unit, coverage = height / 6, {}
  local left = x - (#text * ADVANCE - 2) * unit / 2
  for letter in text:upper():gmatch "." do
    for stroke in (GLYPHS[letter] or ""):gmatch "%d+" do
      for i = 1, #stroke - 3, 2 do
        local ax, ay, bx, by = stroke:match("(.)(.)(.)(.)", i)
        coverStroke(coverage, image.cols, 0.36 * unit, left + ax * unit, y + ay * unit, left + bx * unit,
          y + by * unit)
      end
    end
    left = left + ADVANCE * unit
  end
  for at, share in pairs(coverage) do
    local row, col = at // image.cols, at % image.cols
    for band = 0, 2 do
      image:setc(row, col, band, (1 - share) * image:getc(row, col, band) + share * color.c[band])
    end
  end
end
