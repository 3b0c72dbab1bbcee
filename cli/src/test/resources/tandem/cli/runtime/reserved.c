/* Sets a reserved rounding mode in a loop that is hot, and prints what its handler finds. */
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static volatile long laps;
static volatile double sum;

static void report(int signal) {
  printf("%ld\n", laps);
  fflush(stdout);
  _exit(0);
}

int main(void) {
  signal(SIGILL, report);
  for (;;) {
    __asm__ volatile("fsrm %0" : : "r"((++laps == 20000) * 5));
    sum += 0.1;
  }
}
