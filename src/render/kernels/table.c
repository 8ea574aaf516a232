#include "render/kernels/common.h"

#define QUOTE(word) #word
#define QUOTE_EXPANDED(word) QUOTE(word)

const Kernels KERNEL(kernels) = {
    .name = QUOTE_EXPANDED(SIMD_LEVEL),
    .measure = KERNEL(measure),
    .rasterize = KERNEL(rasterize),
    .shade = KERNEL(shade),
    .output = KERNEL(output),
    .fill_background = KERNEL(fill_background),
};
