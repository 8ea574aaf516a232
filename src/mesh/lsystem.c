#include "mesh/lsystem.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

bool lsystem_is_letter(unsigned char letter) {
  return letter > ' ' && letter < 127 && !strchr("[]()", letter);
}

/* Reads "(-1.5)". strtod() would follow the locale. Returns what follows, or NULL. */
static const char *parse_argument(const char *at, double *argument) {
  at += 1 + strspn(at + 1, " ");
  double sign = *at == '-' ? -1 : 1, digits = 0, divisor = 1;
  bool any = false, fraction = false;
  for (at += *at == '-' || *at == '+'; (*at >= '0' && *at <= '9') || (*at == '.' && !fraction); at++) {
    if (*at == '.') {
      fraction = true;
      continue;
    }
    any = true;
    digits = 10 * digits + (*at - '0');
    if (fraction) divisor *= 10;
  }
  at += strspn(at, " ");
  *argument = sign * digits / divisor;
  return any && *at == ')' && isfinite(*argument) ? at + 1 : NULL;
}

bool lsystem_parse(Word *word, const char *text) {
  size_t depth = 0;
  for (const char *at = text; *(at += strspn(at, " \t\r\n"));) {
    size_t place = (size_t)(at - text) + 1;
    Symbol symbol = {NAN, (unsigned char)*at++, 0};
    if (symbol.letter == '[') {
      depth++;
    } else if (symbol.letter == ']') {
      if (depth-- == 0) return FAIL("character %zu is a ] with no [ before it", place);
    } else if (!lsystem_is_letter(symbol.letter)) {
      return FAIL("character %zu is no symbol: use ASCII, with a ( straight after its symbol", place);
    } else if (*at == '(') {
      at = parse_argument(at, &symbol.argument);
      if (!at)
        return FAIL("character %zu must start a decimal number in brackets, such as (22.5)", place + 1);
    }
    if (!ARRAY_PUSH(*word, symbol)) return false;
  }
  return depth == 0 || FAIL("a [ is not closed");
}

bool lsystem_add_rule(LSystem *system, unsigned char letter, const char *text, double weight) {
  Replacement choice = {.weight = weight};
  if (lsystem_parse(&choice.word, text) && ARRAY_PUSH(system->rules[letter].choices, choice)) {
    system->rules[letter].total_weight += weight;
    return true;
  }
  free(choice.word.items);
  return false;
}

static const Word *choose(const LSystem *system, unsigned char letter, Random *random) {
  const Word *chosen = NULL;
  if (system->rules[letter].total_weight == 0) return NULL;
  double left = system->rules[letter].total_weight * random_unit(random);
  for (size_t i = 0; i < system->rules[letter].choices.count && left >= 0; i++) {
    const Replacement *choice = &system->rules[letter].choices.items[i];
    if (choice->weight > 0) chosen = &choice->word;
    left -= choice->weight;
  }
  return chosen;
}

/* The first copy of a symbol in its replacement is the symbol itself, living on, so it keeps its birth. */
static bool rewrite(const LSystem *system, Word *next, int iteration, size_t limit, Random *random) {
  for (size_t i = 0; i < system->word.count; i++) {
    Symbol old = system->word.items[i];
    const Word same = {&old, 1, 1}, *word = choose(system, old.letter, random);
    if (!word) word = &same;
    if (next->count + word->count > limit)
      return FAIL("iteration %d makes more than the limit of %zu symbols", iteration, limit);
    bool inherited = false;
    for (size_t k = 0; k < word->count; k++) {
      Symbol symbol = word->items[k];
      bool heir = !inherited && symbol.letter == old.letter;
      symbol.birth = heir ? old.birth : (unsigned char)iteration;
      inherited = inherited || heir;
      if (!ARRAY_PUSH(*next, symbol)) return false;
    }
  }
  return true;
}

bool lsystem_expand(LSystem *system, int iterations, size_t limit, Random random) {
  if (system->word.count > limit) return FAIL("the axiom has more than the limit of %zu symbols", limit);
  for (int iteration = 1; iteration <= iterations; iteration++) {
    Word next = {0};
    bool done = rewrite(system, &next, iteration, limit, &random);
    free(system->word.items);
    system->word = next;
    if (!done) return false;
  }
  return true;
}

void lsystem_free(LSystem *system) {
  free(system->word.items);
  for (int letter = 0; letter < LSYSTEM_LETTERS; letter++) {
    for (size_t i = 0; i < system->rules[letter].choices.count; i++)
      free(system->rules[letter].choices.items[i].word.items);
    free(system->rules[letter].choices.items);
  }
  *system = (LSystem){0};
}
