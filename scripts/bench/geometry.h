/* The subjects of scenes.lua, each as one vertex and index buffer: the form that llvmpipe draws fastest. */
#ifndef ORRERY_BENCH_GEOMETRY_H
#define ORRERY_BENCH_GEOMETRY_H

#include "base/memory.h"

#include <stdint.h>

typedef struct {
  float position[3];
  float normal[3];
} BenchVertex;

typedef struct {
  ARRAY(BenchVertex) vertices;
  ARRAY(uint32_t) indices;
  ARRAY(float) uvs; /* two for each vertex, or none */
} BenchGeometry;

/* Adds to a geometry that starts as all zeros. */
bool geometry_build(BenchGeometry *geometry, const char *scene);

#endif
