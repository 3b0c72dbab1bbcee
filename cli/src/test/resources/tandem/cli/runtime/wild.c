/* Once its loop is hot, it calls an address that has only its highest bit set. */
static volatile long calls;

static void count(void) { calls++; }

static void (*volatile targets[])(void) = {count, (void (*)(void))0x8000000000000000};

int main(void) {
  for (long i = 0; i < 40000; i++) targets[i == 30000]();
}
