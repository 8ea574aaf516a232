#include "render/kernels.h"

#include <strings.h>

extern const Kernels kernels_baseline, kernels_avx2, kernels_avx512;

static const Kernels *_Atomic current;

void kernels_cap(const char *name) {
  const Kernels *usable[3] = {&kernels_baseline};
  int count = 1, chosen = 0;
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
    usable[count++] = &kernels_avx2;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
      usable[count++] = &kernels_avx512;
  }
#endif
  while (chosen + 1 < count && !(name && strcasecmp(name, usable[chosen]->name) == 0)) chosen++;
  current = usable[chosen];
}

const Kernels *kernels_current(void) {
  if (!current) kernels_cap(getenv("ORRERY_SIMD"));
  return current;
}

const char *orrery_simd(void) { return kernels_current()->name; }
