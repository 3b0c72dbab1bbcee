package tandem.generator.guest.engine;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.memory.Memory;
import tandem.generator.guest.memory.Page;
import tandem.pipe.BatchWriter;
import tandem.pipe.FastForward;
import tandem.pipe.Kind;
import tandem.pipe.Window;
import tandem.pipe.Words;

/**
 * What translated code calls on, for all that it does not do inline. None of these methods sends.
 * An access that must wait, or that faults, throws {@link Stop} before it has any effect, and the
 * interpreter makes it instead.
 *
 * <p>Rare cases branch here and not in translated code, where each branch would have a profile of
 * its own, and the JIT would throw a region away each time that one was first taken.
 *
 * <p>Elapsed time is always the cycles and instructions fields of a record, in their places.
 */
final class Port {
  /** Goes to the end of a region from the middle of a block. The JIT makes a jump of it. */
  static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Stop() {
      super(null, null, false, false);
    }
  }

  /** The words that translated code may append between two checks of the {@link #limit}. */
  static final int MAX_UNCHECKED_WORDS = Window.SLACK_WORDS / 2;

  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and nothing to change.
  private static final Stop STOP = new Stop();

  private static final int TIME_BITS = elapsed(Words.MAX_CYCLES, Words.MAX_INSTRUCTIONS);

  /** The top bit of each field: set when a block's limits are passed. */
  private static final int OVERDUE = elapsed(Block.MAX_CYCLES + 1, Block.MAX_INSTRUCTIONS + 1);

  private static final long COMPUTE = Words.header(Kind.COMPUTE, 0, 2);

  private final long[] words;

  /** The words in the batch: between regions, and round a call that may append some. */
  int count;

  int limit;

  /** Time since the last record: between regions, and after an access that has a guard. */
  int elapsed;

  // What a load of more than 8 bytes gives besides its result.
  long word1;
  long word2;
  long word3;

  private final Hart hart;
  private final Memory memory;
  private final BatchWriter out;
  private final long[][] readable;
  private final long[][] writable;

  /** Whether only the first use of a page is recorded, which gives it its home. */
  private boolean silent;

  /** The stores among the words before this are in the journal, if there is one. */
  private int noted;

  private long passed;
  private @Nullable Batch batch;
  private @Nullable Watchpoints watchpoints;
  private @Nullable Tracker sites;

  Port(Hart hart, Memory memory) {
    this.hart = hart;
    this.memory = memory;
    out = hart.out;
    words = out.words;
    readable = memory.readable;
    writable = memory.writable;
  }

  static int elapsed(long cycles, long instructions) {
    return (int) (cycles << Words.CYCLES_SHIFT | instructions << Words.INSTRUCTIONS_SHIFT);
  }

  /** Takes the batch over from its writer. */
  void open(Batch arrays, Watchpoints watched, @Nullable Tracker tracker, boolean fastForwards) {
    silent = fastForwards;
    sites = tracker;
    watchpoints = watched;
    elapsed = elapsed(out.cycles, out.instructions);
    count = out.count;
    batch = arrays;
    noted = count;
    limit = out.limit();
  }

  /** Hands the batch back, and returns how many instructions have passed unrecorded. */
  long close() {
    noteStores();
    out.cycles = Words.cycles(elapsed);
    out.instructions = Words.instructions(elapsed);
    out.count = count;
    long instructions = passed >>> Integer.SIZE;
    if (instructions > 0) {
      out.unrecorded(passed & 0xffffffffL, instructions);
      passed = 0;
    }
    return instructions;
  }

  /** While it fast-forwards: a block has ended, with its instructions above its cycles. */
  void pass(long time) {
    passed += time;
    if (passed >>> Integer.SIZE >= FastForward.BATCH_INSTRUCTIONS) {
      limit = 0;
    }
  }

  static void stopUnlessEqual(long a, long b) {
    if (a != b) {
      throw STOP;
    }
  }

  static void stopIfEqual(long a, long b) {
    if (a == b) {
      throw STOP;
    }
  }

  static void stopUnlessLess(long a, long b) {
    if (a >= b) {
      throw STOP;
    }
  }

  /** For {@link Manner#MIXED}: the segment at an offset in a page, in its place in a record. */
  static long segmentOf(long[] page, int offset) {
    if (Page.isWatched(page, offset)) {
      throw STOP;
    }
    return (long) Page.segment(page, offset) << Words.SEGMENT_SHIFT;
  }

  /** Loads up to 8 bytes. The bits are the record but for its address and segment. */
  long load(long address, int bits) {
    int size = Words.size(bits);
    long[] page = Memory.entry(readable, address);
    if (Page.spans(page, address, Long.BYTES)) {
      append(page, address, size, bits);
      return Page.getAnywhere(page, address) & (-1L >>> (-8 * size));
    }
    admit(address, size, bits, 0);
    return memory.load(address, size);
  }

  void store(long address, long value, int bits) {
    int size = Words.size(bits);
    long[] page = Memory.entry(writable, address);
    if (storesDirectly(page, address, Long.BYTES)) {
      append(page, address, size, bits);
      long mask = -1L >>> (-8 * size);
      Page.setAnywhere(page, address, (Page.getAnywhere(page, address) & ~mask) | (value & mask));
    } else {
      admit(address, size, bits, 0);
      memory.store(address, size, value);
    }
  }

  // For wider accesses the bits hold no size, and the mask has the address bits that must be 0.

  long load10(long address, int bits, int mask) {
    admit(address, 10, bits, mask);
    word1 = memory.load(address + 8, 2);
    return memory.load(address, 8);
  }

  long load16(long address, int bits, int mask) {
    long[] page = Memory.entry(readable, address);
    if (!Page.spans(page, address, 16) || (address & mask) != 0) {
      return unusualLoad(address, 16, bits, mask);
    }
    append(page, address, 16, bits);
    word1 = Page.getAnywhere(page, address + 8);
    return Page.getAnywhere(page, address);
  }

  long load32(long address, int bits, int mask) {
    long[] page = Memory.entry(readable, address);
    if (!Page.spans(page, address, 32) || (address & mask) != 0) {
      return unusualLoad(address, 32, bits, mask);
    }
    append(page, address, 32, bits);
    word1 = Page.getAnywhere(page, address + 8);
    word2 = Page.getAnywhere(page, address + 16);
    word3 = Page.getAnywhere(page, address + 24);
    return Page.getAnywhere(page, address);
  }

  void store10(long address, long a, long b, int bits, int mask) {
    admit(address, 10, bits, mask);
    memory.store(address, 8, a);
    memory.store(address + 8, 2, b);
  }

  void store16(long address, long a, long b, int bits, int mask) {
    long[] page = Memory.entry(writable, address);
    if (!storesDirectly(page, address, 16) || (address & mask) != 0) {
      admit(address, 16, bits, mask);
      memory.storeLongs(address, a, b);
      return;
    }
    append(page, address, 16, bits);
    Page.setAnywhere(page, address, a);
    Page.setAnywhere(page, address + 8, b);
  }

  void store32(long address, long a, long b, long c, long d, int bits, int mask) {
    long[] page = Memory.entry(writable, address);
    if (!storesDirectly(page, address, 32) || (address & mask) != 0) {
      admit(address, 32, bits, mask);
      memory.storeLongs(address, a, b, c, d);
      return;
    }
    append(page, address, 32, bits);
    Page.setAnywhere(page, address, a);
    Page.setAnywhere(page, address + 8, b);
    Page.setAnywhere(page, address + 16, c);
    Page.setAnywhere(page, address + 24, d);
  }

  long loadIf(long guard, long address, int bits) {
    elapsed = guard == 0 ? bits & TIME_BITS : 0;
    return guard == 0 ? 0 : load(address, bits);
  }

  void storeIf(long guard, long address, long value, int bits) {
    elapsed = guard == 0 ? bits & TIME_BITS : 0;
    if (guard != 0) {
      store(address, value, bits);
    }
  }

  void enter(Region region, int number) {
    Block block = region.blocks.get(number);
    hart.pc = block.pc;
    Objects.requireNonNull(sites).enter(hart, block.pc, block.last());
  }

  void site(int position, long pc) {
    hart.pc = pc;
    out.sites[position] = Objects.requireNonNull(sites).site(hart);
  }

  /** Leaves a block to the interpreter if this thread has yet to describe it. */
  void needsDescription(int block) {
    if (!hart.described.get(block)) {
      throw STOP;
    }
  }

  // Only the code of a profiled run calls these three.

  void mark(int position, long pc) {
    Objects.requireNonNull(hart.trail).mark(position, pc);
  }

  void called(long pc, long returnAddress) {
    Objects.requireNonNull(hart.trail).called(pc, returnAddress);
  }

  void returned(long address) {
    Objects.requireNonNull(hart.trail).returned(address);
  }

  /** At the end of a block: writes the time as a record if it is overdue. Returns the new count. */
  static int settle(long[] words, int count, int time) {
    return (time & OVERDUE) == 0 ? count : compute(words, count, time);
  }

  /** The time that {@link #settle} leaves. */
  static int unsettled(int time) {
    return (time & OVERDUE) == 0 ? time : 0;
  }

  private static int compute(long[] words, int count, int time) {
    words[count] = COMPUTE;
    words[count + 1] = Words.cycles(time);
    words[count + 2] = Words.instructions(time);
    return count + 3;
  }

  /** A store that may have to be undone goes through the memory, which keeps a journal. */
  private boolean storesDirectly(long[] page, long address, int sizeBytes) {
    return Page.spans(page, address, sizeBytes) && !hart.speculation.isOpen();
  }

  private void noteStores() {
    hart.speculation.note(Objects.requireNonNull(batch), noted, count);
  }

  private void append(long[] page, long address, int sizeBytes, int bits) {
    if (!silent) {
      put(Page.segment(page, address), address, sizeBytes, bits);
    }
  }

  private void put(int segment, long address, int sizeBytes, int bits) {
    int at = count;
    if (sizeBytes <= Long.BYTES && (address & (sizeBytes - 1)) == 0) {
      words[at] = address << Words.ADDRESS_SHIFT | segment << Words.SEGMENT_SHIFT | bits;
      count = at + 1;
    } else {
      long header = Words.header((bits & Words.WRITE) != 0 ? Kind.WRITE : Kind.READ, sizeBytes, 1);
      words[at + 1] = address;
      words[at] = header | (segment << Words.SEGMENT_SHIFT | (bits & TIME_BITS));
      count = at + 2;
    }
  }

  private long unusualLoad(long address, int sizeBytes, int bits, int mask) {
    admit(address, sizeBytes, bits, mask);
    word1 = memory.load(address + 8, 8);
    if (sizeBytes > 16) {
      word2 = memory.load(address + 16, 8);
      word3 = memory.load(address + 24, 8);
    }
    return memory.load(address, 8);
  }

  /** Writes the record of any access, or leaves the access to the interpreter. */
  private void admit(long address, int sizeBytes, int bits, int mask) {
    boolean write = (bits & Words.WRITE) != 0;
    if ((address & mask) != 0
        || (write && memory.isDecoded(address, sizeBytes))
        || !memory.allows(address, sizeBytes, write)
        || Objects.requireNonNull(watchpoints).cover(address, sizeBytes)) {
      throw STOP;
    }
    // The memory itself notes a store that it is given, so the earlier ones must be noted first.
    noteStores();
    put(
        memory.segment(address, write).ordinal(),
        address,
        sizeBytes,
        silent ? bits & ~TIME_BITS : bits);
    noted = count;
  }
}
