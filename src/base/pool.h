/* The process's worker threads, started on first use. */
#ifndef ORRERY_BASE_POOL_H
#define ORRERY_BASE_POOL_H

#include <stdbool.h>
#include <stddef.h>

/* No two running jobs of one call share a worker number, so it can index scratch memory. */
typedef bool PoolJob(void *context, size_t job, int worker);

/* Runs jobs 0 to count - 1 on at most `workers` threads, the caller among them, and waits for them. Pass
 * orrery_threads() for all. If a job fails, those not yet begun are skipped, and the message of the lowest
 * failed job becomes the caller's. A call made while the pool is busy runs on the caller alone. */
bool pool_run(int workers, size_t count, PoolJob *job, void *context);
/* The same, but jobs begin in no set order: each worker starts on a run of neighbours, and helps the others
 * once that is done. A run that is repeated then finds most of its memory in the right core's cache, which
 * matters where a line takes 200 ns to cross from one core to another. */
bool pool_run_in_shares(int workers, size_t count, PoolJob *job, void *context);
/* While the caller works beside another thread's runs, the last worker rests. Otherwise the two would take
 * turns on a core, and a run would wait for whatever job the worker had in hand. It joins the current run
 * afterwards. */
void pool_spare_core(bool spare);
/* How many of the calling thread's runs have had work for several threads. */
size_t pool_runs_asked(void);

#endif
