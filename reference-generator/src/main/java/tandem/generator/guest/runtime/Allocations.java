package tandem.generator.guest.runtime;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import tandem.generator.guest.elf.Image;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.engine.Step;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.Segment;

/** Names each allocation for the place that asked for it. The allocator itself runs as it is. */
final class Allocations {
  /** Those whose first argument is the size; the mangled ones are {@code new} and {@code new[]}. */
  private static final List<String> SIZE_FIRST =
      List.of(
          "malloc",
          "valloc",
          "pvalloc",
          "_Znwm",
          "_Znam",
          "_ZnwmSt11align_val_t",
          "_ZnamSt11align_val_t",
          "_ZnwmRKSt9nothrow_t",
          "_ZnamRKSt9nothrow_t");

  /** The stack pointer with which a thread entered the allocator, or 0 while it is outside. */
  private static final class Entry {
    long stackPointer;

    void set(Hart hart, long value) {
      long old = stackPointer;
      hart.speculation.onUndo(() -> stackPointer = old);
      stackPointer = value;
    }
  }

  private final Image image;
  private final Memory memory;
  private final Map<Long, String> sites = new HashMap<>();
  private final PerThread<Entry> entries = new PerThread<>(Entry::new);

  Allocations(Image image, Memory memory) {
    this.image = image;
    this.memory = memory;
  }

  void install(Functions object) {
    object.hookReversibly(SIZE_FIRST, hart -> watch(hart, hart.argument(0), Hart::returned));
    object.hookReversibly(
        List.of("realloc", "memalign", "aligned_alloc"),
        hart -> watch(hart, hart.argument(1), Hart::returned));
    object.hookReversibly(
        "calloc", hart -> watch(hart, hart.argument(0) * hart.argument(1), Hart::returned));
    object.hookReversibly("posix_memalign", this::watchPointer);
    // A new that throws never returns. Watching any return drops the watches that it has left.
    object.hook("__cxa_begin_catch", hart -> hart.onReturn(h -> entries.of(h).stackPointer = 0));
  }

  /** Another library may come to lie where one has been unloaded. */
  void forgetSites() {
    sites.clear();
  }

  private void watchPointer(Hart hart) {
    long pointer = hart.argument(0);
    watch(hart, hart.argument(2), h -> (int) h.returned() == 0 ? memory.load(pointer, 8) : 0);
  }

  private void watch(Hart hart, long sizeBytes, ToLongFunction<Hart> address) {
    Entry entry = entries.of(hart);
    if (entry.stackPointer < hart.stackPointer()) {
      entry.set(hart, hart.stackPointer());
      hart.onReturn(
          new Step.Reversible(
              h -> {
                entry.set(h, 0);
                name(h, address.applyAsLong(h), sizeBytes);
              }));
    }
  }

  private void name(Hart hart, long address, long sizeBytes) {
    if (address > 0 && sizeBytes > 0 && (address | sizeBytes) < Memory.LIMIT) {
      String site = sites.computeIfAbsent(hart.pc, pc -> "heap from " + image.describe(pc));
      hart.out.name(address, sizeBytes, Segment.SHARED, site);
    }
  }
}
