#include "scene/material.h"

#include "base/memory.h"

#include <stdatomic.h>

typedef struct {
  OrreryMaterial material;
  atomic_int references;
} SharedMaterial;

#define FIELD(key, name)                                                                                     \
  { key, offsetof(OrreryMaterial, name), sizeof(((OrreryMaterial *)0)->name) }

static const struct {
  uint32_t key;
  size_t offset, size;
} fields[] = {
    FIELD(OrreryKeyColor, color),         FIELD(OrreryKeySpecular, specular),
    FIELD(OrreryKeyShininess, shininess), FIELD(OrreryKeyEmission, emission),
    FIELD(OrreryKeyCull, cull),           FIELD(OrreryKeyShading, shading),
    FIELD(OrreryKeyDepthTest, depthTest),
};

void orrery_materialInit(OrreryMaterial *material) {
  *material = (OrreryMaterial){
      .color = {{0.78F, 0.78F, 0.78F}},
      .specular = {{0.4F, 0.4F, 0.4F}},
      .shininess = 48,
      .shading = ShadePhong,
      .depthTest = true,
  };
}

void material_overlay(OrreryMaterial *to, const OrreryMaterial *from, uint32_t keys) {
  keys &= from->keys;
  to->keys |= keys;
  for (size_t i = 0; i < COUNT_OF(fields); i++)
    if (keys & fields[i].key)
      memcpy((char *)to + fields[i].offset, (const char *)from + fields[i].offset, fields[i].size);
}

OrreryMaterial *material_share(const OrreryMaterial *material) {
  SharedMaterial *shared = memory_allocate(1, sizeof *shared);
  if (!shared) return NULL;
  shared->material = *material;
  atomic_init(&shared->references, 1);
  return &shared->material;
}

OrreryMaterial *material_retain(OrreryMaterial *shared) {
  ((SharedMaterial *)shared)->references++;
  return shared;
}

void material_release(OrreryMaterial *shared) {
  if (shared && --((SharedMaterial *)shared)->references == 0) free(shared);
}
