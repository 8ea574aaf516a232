#ifndef ORRERY_BASE_SPELLING_H
#define ORRERY_BASE_SPELLING_H

enum { LONGEST_WORD = 48 };

/* Insertions, deletions, replacements and swaps of neighbours, ignoring letter case and all that follows
 * the first LONGEST_WORD bytes. */
int edit_distance(const char *a, const char *b);

/* The best guess so far at a misspelt word. Start with only `word` set. */
typedef struct {
  const char *word, *nearest;
  int distance;
} Spelling;

void spelling_consider(Spelling *spelling, const char *candidate);

#endif
