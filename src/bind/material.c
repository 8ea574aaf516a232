#include "bind/bind.h"

#include <float.h>

static const char *const cull_names[] = {"none", "back", "front", NULL};

static const BindField fields[] = {
    {"color", &bind_color_kind, offsetof(OrreryMaterial, color), OrreryKeyColor},
    {"specular", &bind_color_kind, offsetof(OrreryMaterial, specular), OrreryKeySpecular},
    {"shininess", BIND_RANGE(float, 0, FLT_MAX), offsetof(OrreryMaterial, shininess), OrreryKeyShininess},
    {"emission", &bind_color_kind, offsetof(OrreryMaterial, emission), OrreryKeyEmission},
    {"cull", BIND_ENUM(cull_names), offsetof(OrreryMaterial, cull), OrreryKeyCull},
    {0},
};

OrreryMaterial bind_material(lua_State *L, int index, const char *what) {
  if (!lua_istable(L, index)) bind_expected(L, index, what, "a table");
  OrreryMaterial material;
  orrery_materialInit(&material);
  material.keys = bind_fields(L, index, what, fields, &material);
  return material;
}
