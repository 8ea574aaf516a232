#include "base/pool.h"

#include "base/error.h"
#include "base/memory.h"
#include "orrery.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

typedef struct {
  PoolJob *job;
  void *context;
  size_t count;
  int seats;  /* the most workers that may take part */
  int seated; /* the next worker number */
  atomic_int working;
  atomic_size_t next;
  size_t failed_job;
  char message[ERROR_CAPACITY];
} Batch;

static struct {
  pthread_mutex_t lock;
  pthread_cond_t posted, drained;
  Batch *batch; /* open to workers */
  bool busy;
  atomic_uint generation;
  int started;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER,
          .posted = PTHREAD_COND_INITIALIZER,
          .drained = PTHREAD_COND_INITIALIZER};

static atomic_int chosen_threads;

/* The stages of a frame follow each other faster than a sleeping thread wakes, so waiters yield first. */
enum { YIELDS_BEFORE_SLEEP = 200 };

static int usable_cores(void) {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

void orrery_setThreads(int count) {
  if (count <= 0) count = usable_cores();
  chosen_threads = MAX(1, MIN(count, ORRERY_MAX_THREADS));
}

int orrery_threads(void) {
  if (chosen_threads == 0) orrery_setThreads(0);
  return chosen_threads;
}

static void batch_work(Batch *batch, int worker) {
  for (size_t job; (job = batch->next++) < batch->count;) {
    if (batch->job(batch->context, job, worker)) continue;
    batch->next = batch->count;
    pthread_mutex_lock(&pool.lock);
    if (job < batch->failed_job) {
      batch->failed_job = job;
      snprintf(batch->message, sizeof batch->message, "%s", orrery_error());
    }
    pthread_mutex_unlock(&pool.lock);
  }
}

static void *worker_main(void *unused) {
  (void)unused;
  for (unsigned seen = 0;;) {
    for (int i = 0; i < YIELDS_BEFORE_SLEEP && pool.generation == seen; i++) sched_yield();
    pthread_mutex_lock(&pool.lock);
    while (pool.generation == seen) pthread_cond_wait(&pool.posted, &pool.lock);
    seen = pool.generation;
    Batch *batch = pool.batch;
    if (batch && batch->seated < batch->seats) {
      int worker = batch->seated++;
      batch->working++;
      pthread_mutex_unlock(&pool.lock);
      batch_work(batch, worker);
      pthread_mutex_lock(&pool.lock);
      if (--batch->working == 0) pthread_cond_signal(&pool.drained);
    }
    pthread_mutex_unlock(&pool.lock);
  }
  return NULL;
}

/* A forked child has none of the parent's threads. */
static void pool_forget(void) {
  pthread_mutex_init(&pool.lock, NULL);
  pthread_cond_init(&pool.posted, NULL);
  pthread_cond_init(&pool.drained, NULL);
  pool.batch = NULL;
  pool.busy = false;
  pool.started = 0;
}

static void watch_forks(void) { pthread_atfork(NULL, NULL, pool_forget); }

/* If the system refuses a thread, the others do its share. Signals stay with the program's own threads. */
static void pool_start(int helpers) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, watch_forks);
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  for (pthread_t thread; pool.started < helpers; pool.started++) {
    if (pthread_create(&thread, NULL, worker_main, NULL) != 0) break;
    pthread_detach(thread);
  }
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static bool pool_post(Batch *batch) {
  pthread_mutex_lock(&pool.lock);
  bool posted = !pool.busy;
  if (posted) {
    if (pool.started < batch->seats - 1) pool_start(batch->seats - 1);
    pool.busy = true;
    pool.batch = batch;
    pool.generation++;
    pthread_cond_broadcast(&pool.posted);
  }
  pthread_mutex_unlock(&pool.lock);
  return posted;
}

static void pool_finish(Batch *batch) {
  for (int i = 0; i < YIELDS_BEFORE_SLEEP && batch->working > 0; i++) sched_yield();
  pthread_mutex_lock(&pool.lock);
  pool.batch = NULL;
  while (batch->working > 0) pthread_cond_wait(&pool.drained, &pool.lock);
  pool.busy = false;
  pthread_mutex_unlock(&pool.lock);
}

static _Thread_local size_t runs_asked;

size_t pool_runs_asked(void) { return runs_asked; }

bool pool_run(int workers, size_t count, PoolJob *job, void *context) {
  if (workers > 1 && count > 1) {
    runs_asked++;
    Batch batch = {job, context, count, (int)MIN((size_t)workers, count), .seated = 1, .failed_job = count};
    if (pool_post(&batch)) {
      batch_work(&batch, 0);
      pool_finish(&batch);
      return batch.failed_job == count || FAIL("%s", batch.message);
    }
  }
  for (size_t i = 0; i < count; i++)
    if (!job(context, i, 0)) return false;
  return true;
}
