/* Functions become hot in the middle of a page, and are then led over pages' edges. */
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>

enum { PAGE = 4096 };

typedef long pair __attribute__((vector_size(16), aligned(8)));

static sigjmp_buf escape;
static unsigned long sum;

/* Each copy has a history of its own, and so is translated in another manner. */
#define SHUFFLE(name)                                             \
  static __attribute__((noipa)) void name(volatile long *p) {     \
    long seen = p[0] + p[3] + p[-2] + ((volatile short *)p)[5];   \
    p[1] = seen * 31 + 7;                                         \
    ((volatile char *)p)[-3] = seen >> 3;                         \
    ((volatile int *)p)[9] = seen >> 5;                           \
    *(volatile pair *)(p + 5) = *(volatile pair *)(p - 4) + seen; \
  }
SHUFFLE(plain)
SHUFFLE(beside_atomic)

static void caught(int signal, siginfo_t *info, void *context) {
  sum = sum * 131 + (unsigned long)info->si_addr;
  siglongjmp(escape, 1);
}

static void fold(char *pages, long at) {
  for (long near = at - 64; near < at + 64; near += 8) {
    sum = sum * 131 + (near < PAGE ? 0 : *(long *)(pages + near));
  }
}

int main(void) {
  struct sigaction action = {.sa_sigaction = caught, .sa_flags = SA_SIGINFO};
  sigaction(SIGSEGV, &action, NULL);
  char *pages = mmap(NULL, 5 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(pages, PAGE, PROT_NONE);
  mprotect(pages + 4 * PAGE, PAGE, PROT_READ);
  __sync_fetch_and_add((long *)(pages + 2 * PAGE + 512), 1);
  for (int i = 0; i < 4000; i++) {
    plain((long *)(pages + PAGE + 2048));
    beside_atomic((long *)(pages + 2 * PAGE + 2048));
  }
  /* It keeps near the edges and the atomic, or the code would go back to the interpreter. */
  for (volatile long at = PAGE - 64; at < 4 * PAGE + 64; at += 8) {
    if (at % PAGE > 64 && at % PAGE < PAGE - 64 && (at + 64) / 128 != 68) continue;
    if (!sigsetjmp(escape, 1)) plain((long *)(pages + at));
    fold(pages, at);
    if (!sigsetjmp(escape, 1)) beside_atomic((long *)(pages + at));
    fold(pages, at);
  }
  printf("%lx\n", sum);
}
