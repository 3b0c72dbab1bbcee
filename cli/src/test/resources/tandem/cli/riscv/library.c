/* One thread's use of the C library. Everything printed is the same on any Linux. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#define SHOW(call) (errno = 0, show(#call, (long)(call)))

static void show(const char *what, long value) { printf("%s = %ld, errno %d\n", what, value, errno); }

static int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static void arithmetic(void) {
  static int keys[20000];
  unsigned long hash = 0;
  for (int i = 0; i < 20000; i++) keys[i] = rand();
  qsort(keys, 20000, sizeof *keys, compare);
  for (int i = 0; i < 20000; i++) hash = hash * 31 + keys[i] / (i + 1) + keys[i] % 7;
  printf("hash %lx\n", hash);
  int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  for (int m = 0; m < 4; m++) {
    double sum = 0;
    float single = 0;
    fesetround(modes[m]);
    feclearexcept(FE_ALL_EXCEPT);
    for (int i = 1; i < 1500; i++) {
      sum += sin(i) * exp(-i) + log(i) / sqrt(i) + lrint(i / 2.0);
      single += powf(i, 0.3f) * cosf(i);
    }
    printf("%a %a %La flags %x\n", sum, single, (long double)sum / 3, fetestexcept(FE_ALL_EXCEPT));
  }
  fesetround(FE_TONEAREST);
}

static void files(void) {
  char text[32] = {0};
  struct stat status;
  struct dirent **entries;
  SHOW(mkdir("made", 0777));
  SHOW(mkdir("made", 0777));
  SHOW(chdir("made"));
  int fd = open("a", O_RDWR | O_CREAT | O_EXCL, 0644);
  struct iovec parts[] = {{"hello, ", 7}, {"world", 5}};
  SHOW(writev(fd, parts, 2));
  SHOW(pwrite(fd, "W", 1, 7));
  SHOW(lseek(fd, -5, SEEK_CUR));
  SHOW(read(dup(fd), text, 31));
  SHOW(lseek(fd, 0, SEEK_CUR));
  SHOW(ftruncate(fd, 5000));
  SHOW(write(fd, (void *)atol("16"), 1));
  printf("%s, mapped %s\n", text, (char *)mmap(0, 5000, PROT_READ, MAP_PRIVATE, fd, 0));
  SHOW(close(fd));
  SHOW(close(fd));
  SHOW(open("a", O_RDWR | O_CREAT | O_EXCL, 0644));
  SHOW(open("a/b", O_RDONLY));
  SHOW(open("none", O_RDONLY));
  SHOW(write(open("a", O_RDONLY), "x", 1));
  SHOW(write(open("a", O_WRONLY | O_APPEND), "end", 3));
  SHOW(rename("a", "../made/b"));
  SHOW(stat("b", &status) ? -1 : status.st_size);
  SHOW(stat("", &status));
  SHOW(access("a", R_OK));
  printf("real %s\n", strrchr(realpath("../made/./b", 0), '/'));
  for (int i = 0, n = scandir(".", &entries, 0, alphasort); i < n; i++) puts(entries[i]->d_name);
  SHOW(chdir(".."));
  SHOW(rmdir("made"));
  SHOW(unlink("made/b"));
  SHOW(rmdir("made"));
}

static void memory(void) {
  int access = PROT_READ | PROT_WRITE, kind = MAP_PRIVATE | MAP_ANONYMOUS;
  char *block = mmap(0, 8192, access, kind, -1, 0);
  strcpy(block + 4090, "across pages");
  block = mremap(block, 8192, 1 << 24, MREMAP_MAYMOVE);
  printf("%s %d\n", block + 4090, block[(1 << 24) - 1]);
  SHOW(madvise(block, 4096, MADV_DONTNEED));
  printf("%d %s\n", block[4090], block + 4096);
  SHOW(munmap(block, 1 << 24));
  SHOW(mprotect(block, 4096, PROT_READ));

  /* Code that changes after it has become hot: li a0, n; ret. */
  unsigned *code = mmap(0, 4096, access | PROT_EXEC, kind, -1, 0);
  for (int n = 1; n <= 2; n++) {
    long total = 0;
    code[0] = n << 20 | 0x513;
    code[1] = 0x8067;
    __builtin___clear_cache((char *)code, (char *)(code + 2));
    for (int i = 0; i < 5000; i++) total += ((long (*)(void))code)();
    printf("total %ld\n", total);
  }
}

int main(int argc, char **argv) {
  static jmp_buf escape;
  char line[80];
  for (int i = 1; i < argc; i++) printf("argument '%s'\n", argv[i]);
  while (fgets(line, sizeof line, stdin)) printf("input %s", line);
  if (!setjmp(escape)) longjmp(escape, 1);
  arithmetic();
  files();
  memory();
  return 42;
}
