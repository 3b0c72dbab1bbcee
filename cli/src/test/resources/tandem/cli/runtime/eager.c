/* Has no races, and prints what depends on the order of every grant of every lock. */
#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

enum { THREADS = 6, CELLS = 5, ROUNDS = 1500 };

/* Each has a page to itself, on which no word is watched. */
static struct __attribute__((aligned(4096))) cell {
  pthread_mutex_t lock;
  unsigned long chain;
  unsigned char bytes[8];
  unsigned short halves[4];
  unsigned long log[6];
} cells[CELLS];

static pthread_spinlock_t spin;
static unsigned long spun, sums[THREADS], atomic;

/* Each thread owns one byte, so a store that is undone has neighbours that must stand. */
static volatile unsigned char own[8];

static void work(unsigned long steps) {
  for (volatile unsigned long i = 0; i < steps; i++);
}

static unsigned long visit(struct cell *cell, unsigned long me) {
  unsigned long seen = cell->chain = cell->chain * 6364136223846793005u + me + 1;
  cell->bytes[seen >> 61] += seen >> 20;
  cell->halves[seen >> 62] ^= seen >> 30;
  unsigned long older[5];
  memcpy(older, cell->log, sizeof older);
  memcpy(cell->log + 1, older, sizeof older);
  cell->log[0] = seen + cell->bytes[me] + cell->halves[me % 4];
  own[me] += seen >> 40;
  volatile double divisor = (seen >> 33) % 7;
  volatile double quotient = 1 / divisor;
  return seen ^ cell->log[5];
}

static void *churn(void *argument) {
  unsigned long me = (unsigned long)argument, state = me;
  for (int round = 0; round < ROUNDS; round++) {
    int index = (state >> 40) % CELLS;
    pthread_mutex_lock(&cells[index].lock);
    state += visit(&cells[index], me);
    if (index + 1 < CELLS && (state >> 50) % 4 == 0) {
      pthread_mutex_lock(&cells[index + 1].lock);
      pthread_mutex_unlock(&cells[index++].lock);
      state += visit(&cells[index], me);
    }
    if (index == 0) { /* It is recursive. */
      pthread_mutex_lock(&cells[0].lock);
      pthread_mutex_unlock(&cells[0].lock);
    }
    pthread_mutex_unlock(&cells[index].lock);
    switch ((state >> 45) % 16) {
      case 0:
        pthread_spin_lock(&spin);
        state += spun = spun * 31 + me;
        pthread_spin_unlock(&spin);
        break;
      case 1:
        state += __sync_fetch_and_add(&atomic, me);
        break;
      case 2:
        if (pthread_mutex_trylock(&cells[2].lock) == 0) {
          state += visit(&cells[2], me);
          pthread_mutex_unlock(&cells[2].lock);
        }
        break;
      case 3:
      case 4:
        state += fetestexcept(FE_DIVBYZERO);
        feclearexcept(FE_ALL_EXCEPT);
        break;
      default:
        work((state >> 55) % 4 == 0 ? (state >> 32) % 400 : 0);
    }
  }
  sums[me] = state + own[me];
  return NULL;
}

static volatile unsigned long *published;
static pthread_barrier_t start;

/* It asks for the lock long after the main thread in simulated time, but before it on the host. */
static void *latecomer(void *unused) {
  pthread_barrier_wait(&start);
  unsigned long slow = 1;
  for (int i = 0; i < 4000; i++) slow = (slow + 1000003) / (slow % 7 + 1);
  pthread_mutex_lock(&cells[3].lock);
  *published += slow;
  pthread_mutex_unlock(&cells[3].lock);
  return NULL;
}

int main(void) {
  pthread_mutexattr_t kind;
  pthread_mutexattr_init(&kind);
  pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&cells[0].lock, &kind);
  pthread_mutexattr_init(&kind);
  pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
  pthread_mutex_init(&cells[1].lock, &kind);
  pthread_spin_init(&spin, 0);
  pthread_t threads[THREADS];
  for (long i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, churn, (void *)i);
  for (long i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);

  /* Were the other thread granted the lock first, it would write through a null pointer. */
  for (int round = 0; round < 30; round++) {
    published = NULL;
    pthread_barrier_init(&start, NULL, 2);
    pthread_create(&threads[0], NULL, latecomer, NULL);
    work(round % 2 * 3000);
    pthread_barrier_wait(&start);
    sched_yield();
    pthread_mutex_lock(&cells[3].lock);
    published = &spun;
    pthread_mutex_unlock(&cells[3].lock);
    pthread_join(threads[0], NULL);
  }
  for (long i = 0; i < THREADS; i++) printf("%lx\n", sums[i]);
  printf("%lx\n", spun);
}
