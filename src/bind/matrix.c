#include "bind/bind.h"

static Matrix *self(lua_State *L) { return bind_self(L, &bind_matrix_type); }

static int return_self(lua_State *L) {
  lua_settop(L, 1);
  return 1;
}

static int return_matrix(lua_State *L, Matrix matrix) {
  *(Matrix *)bind_new(L, &bind_matrix_type) = matrix;
  return 1;
}

static int l_matrix(lua_State *L) {
  Matrix matrix;
  matrix_identity(&matrix);
  if (lua_istable(L, 1)) {
    if (bind_list(L, 1, "rows") != 4) bind_expected(L, 1, "rows", "four lists of four numbers");
    for (int row = 0; row < 4; row++) {
      lua_rawgeti(L, 1, row + 1);
      if (!bind_to_numbers(L, -1, 4, 4, matrix.m[row])) bind_expected(L, -1, "each row", "four numbers");
    }
  } else if (!lua_isnoneornil(L, 1)) {
    matrix = *(Matrix *)bind_object(L, 1, "the argument", &bind_matrix_type);
  }
  return return_matrix(L, matrix);
}

static double *entry(lua_State *L) {
  Matrix *matrix = self(L);
  int row = bind_integer(L, 2, "row", 0, 3);
  return &matrix->m[row][bind_integer(L, 3, "column", 0, 3)];
}

static int l_get(lua_State *L) {
  lua_pushnumber(L, *entry(L));
  return 1;
}

static int l_set(lua_State *L) {
  double *to = entry(L);
  *to = bind_number(L, 4, "value");
  return return_self(L);
}

static int apply_xyz(lua_State *L, void (*apply)(Matrix *, double, double, double)) {
  Matrix *matrix = self(L);
  Vector by = bind_xyz(L, 2);
  apply(matrix, by.val[0], by.val[1], by.val[2]);
  return return_self(L);
}

static int l_translate(lua_State *L) { return apply_xyz(L, matrix_translate); }
static int l_scale(lua_State *L) { return apply_xyz(L, matrix_scale); }

static int rotate_about(lua_State *L, int axis, void (*rotate)(Matrix *, double, double)) {
  Matrix *matrix = self(L);
  if (lua_isnoneornil(L, 3)) {
    double degrees[3] = {0};
    degrees[axis] = bind_number(L, 2, "angle");
    matrix_rotateDegrees(matrix, degrees[0], degrees[1], degrees[2]);
  } else {
    double cosine = bind_number(L, 2, "cos");
    rotate(matrix, cosine, bind_number(L, 3, "sin"));
  }
  return return_self(L);
}

static int l_rotate_x(lua_State *L) { return rotate_about(L, 0, matrix_rotateX); }
static int l_rotate_y(lua_State *L) { return rotate_about(L, 1, matrix_rotateY); }
static int l_rotate_z(lua_State *L) { return rotate_about(L, 2, matrix_rotateZ); }

static int l_product(lua_State *L) {
  const Matrix *left = bind_object(L, 1, "the left operand", &bind_matrix_type);
  const Matrix *right = bind_test(L, 2, &bind_matrix_type);
  if (right) {
    Matrix product;
    matrix_multiply(left, right, &product);
    return return_matrix(L, product);
  }
  const Vector *vector = bind_test(L, 2, &bind_vector_type);
  Point result = bind_point(L, 2, "the right operand");
  if (vector) {
    matrix_xformVector(left, vector, &result);
    return bind_return_vector(L, result);
  }
  matrix_xformPoint(left, &result, &result);
  return bind_return_point(L, result);
}

static int l_equal(lua_State *L) {
  const Matrix *a = bind_test(L, 1, &bind_matrix_type), *b = bind_test(L, 2, &bind_matrix_type);
  bool equal = a && b;
  for (int i = 0; equal && i < 16; i++) equal = a->m[i / 4][i % 4] == b->m[i / 4][i % 4];
  lua_pushboolean(L, equal);
  return 1;
}

static const luaL_Reg methods[] = {
    {"get", l_get},          {"set", l_set},          {"translate", l_translate}, {"scale", l_scale},
    {"rotateX", l_rotate_x}, {"rotateY", l_rotate_y}, {"rotateZ", l_rotate_z},    {NULL, NULL},
};

const BindType bind_matrix_type = {
    .name = "Matrix",
    .size = sizeof(Matrix),
    .functions = (const luaL_Reg[]){{"Matrix", l_matrix}, {NULL, NULL}},
    .methods = methods,
    .operators = (const luaL_Reg[]){{"__mul", l_product}, {"__eq", l_equal}, {NULL, NULL}},
};
