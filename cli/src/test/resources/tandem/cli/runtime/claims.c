/* Has no races. Each atomic word is one thread's for a while, and then another thread comes to it. */
#include <linux/futex.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { THREADS = 4, ROUNDS = 1200, WORDS = 64, SLOTS = 8 };

typedef unsigned long vector __attribute__((vector_size(32)));

static struct __attribute__((aligned(4096))) home {
  atomic_uint tickets[WORDS];
  atomic_int busy;
} homes[THREADS];

/* What a home's own lock guards. No word of its page is watched, so its stores are made inline. */
static struct __attribute__((aligned(4096))) {
  vector rows[4];
} guarded[THREADS];

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t posted = PTHREAD_COND_INITIALIZER;
static unsigned long sums[THREADS];
static int finished;

static unsigned long visit(int owner, int word, unsigned long state) {
  struct home *home = &homes[owner];
  state += atomic_fetch_add(&home->tickets[word], state >> 60);
  if (word % 4 == 0) {
    while (atomic_exchange(&home->busy, 1));
    vector *rows = guarded[owner].rows;
    rows[state >> 62] += rows[state >> 60 & 3] ^ (vector){state, state >> 9, state >> 17, 1};
    state += rows[0][3] + rows[1][2] + rows[2][1] + rows[3][0];
    atomic_exchange(&home->busy, 0);
  }
  return state;
}

static void *roam(void *argument) {
  unsigned long me = (unsigned long)argument, state = me;
  unsigned long *blocks[SLOTS] = {0};
  for (int round = 0; round < ROUNDS; round++) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    int owner = (state >> 33) % 40 == 0 ? (state >> 50) % THREADS : me;
    int word = round * WORDS / ROUNDS;
    state = visit(owner, word, state);
    if (owner != me && (state >> 20) % 2 == 0) {
      /* The kernel's read of a word must not see what has been done to it ahead of time. */
      struct timespec at_once = {0, 1};
      unsigned seen = atomic_fetch_add(&homes[owner].tickets[word], 0);
      for (volatile int i = 0; i < 300; i++);
      syscall(SYS_futex, &homes[owner].tickets[word], FUTEX_WAIT_PRIVATE, seen, &at_once, 0, 0);
    }
    unsigned long **block = &blocks[(state >> 40) % SLOTS];
    state += *block ? **block : 0;
    free(*block);
    *block = malloc(8 + (state >> 45) % 3000);
    **block = state ^ (unsigned long)*block;
  }
  pthread_mutex_lock(&lock);
  sums[me] = state;
  finished++;
  pthread_cond_signal(&posted);
  pthread_mutex_unlock(&lock);
  /* It is still running ahead when the program ends. */
  for (;;) state = visit(me, 0, state + 1);
}

int main(void) {
  pthread_t thread;
  for (long i = 0; i < THREADS; i++) pthread_create(&thread, NULL, roam, (void *)i);
  pthread_mutex_lock(&lock);
  while (finished < THREADS) pthread_cond_wait(&posted, &lock);
  for (int i = 0; i < THREADS; i++) printf("%lx\n", sums[i]);
}
