#ifndef ORRERY_BIND_RANDOM_H
#define ORRERY_BIND_RANDOM_H

#include "bind/bind.h"

/* Any of Lua's integers, as a uint64_t. */
extern const BindKind bind_seed_kind;

#endif
