package tandem.generator.guest.engine;

import static tandem.generator.guest.engine.RegionWriter.COUNT;
import static tandem.generator.guest.engine.RegionWriter.ELAPSED;
import static tandem.generator.guest.engine.RegionWriter.PORT;
import static tandem.generator.guest.engine.RegionWriter.PORT_TYPE;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import tandem.generator.guest.code.Statement.Access;
import tandem.generator.guest.code.Subclass;
import tandem.generator.guest.code.Value;
import tandem.generator.guest.memory.Journal;
import tandem.generator.guest.memory.Memory;
import tandem.generator.guest.memory.Page;
import tandem.pipe.Kind;
import tandem.pipe.Order;
import tandem.pipe.Segment;
import tandem.pipe.Words;

/**
 * Writes the bytecode of loads and stores, with their records. The usual one calls nothing:
 *
 * <pre>
 * page = table[address / 4096 % table.length];
 * offset = address ^ page[ADDRESS];
 * if ((offset &amp; mask) != 0 || offset &gt;= page[PLAIN_BYTES]) stop;
 * words[count + k] = address &lt;&lt; 24 | page[PLAIN_SEGMENT] | bits;
 * value = page[offset / 8];
 * </pre>
 *
 * One that has {@link Neighbours} needs only the last two lines, and a check of its offset. These
 * are ordinary arrays, so no address can lead outside the guest's memory.
 */
final class AccessWriter {
  private final Subclass<Region> subclass;
  private final MethodVisitor code;
  private final ValueWriter values;
  private final Memory memory;
  private final Batch batch;

  /** Whether it fast-forwards, and so writes no records. */
  private final boolean silent;

  /** The access in hand lies this many bytes beyond the address of this lookup. */
  private int distance;

  private Lookup lookup = Lookup.of(null);

  AccessWriter(
      Subclass<Region> subclass, ValueWriter values, Memory memory, Batch batch, boolean silent) {
    this.batch = batch;
    this.subclass = subclass;
    code = subclass.code;
    this.values = values;
    this.memory = memory;
    this.silent = silent;
  }

  /** The manner of an access whose instruction has so far needed another. */
  static Manner manner(Access access, Manner needed) {
    boolean odd =
        access.sizeBytes > Long.BYTES
            && (access.sizeBytes % Long.BYTES != 0 || needed != Manner.PLAIN);
    return odd || access.guard != null ? Manner.CALLED : needed;
  }

  /** What an inline access's address must be a multiple of. */
  static int alignment(Access access) {
    return access.aligned ? access.sizeBytes : Math.min(access.sizeBytes, Long.BYTES);
  }

  /**
   * @param elapsed the time before it
   * @param first whether the time in the region's local adds to that
   * @param saved whether what it loads goes to the thread's array too
   */
  void write(
      Access access,
      Manner manner,
      Neighbours.@Nullable Part part,
      int elapsed,
      boolean first,
      boolean saved) {
    boolean write = access.values.length > 0;
    // The first segment's bits are zero, which leaves room for the true one.
    int shortSize = access.sizeBytes > Long.BYTES ? 1 : access.sizeBytes;
    int bits = elapsed | Words.tag(write, shortSize, Segment.TEXT, Order.SYNC);
    if (manner == Manner.CALLED) {
      call(access, bits, first, saved);
      return;
    }
    int size = Math.min(access.sizeBytes, Long.BYTES);
    int words = Access.words(access.sizeBytes);
    lookup = Lookup.of(part);
    distance = part == null ? 0 : part.distance();
    boolean follows = part != null && part.follows();
    if (!follows) {
      findPage(access.address, alignment(access), write);
      describePage(manner);
    }
    checkOffset(manner, follows, distance + access.sizeBytes - size);
    for (int word = 0; write && !silent && word < words; word++) {
      beginWord(batch.overwritten(), Journal.beside(word, batch.words().length));
      pushElement(word);
      code.visitInsn(Opcodes.LALOAD);
      code.visitInsn(Opcodes.LASTORE);
    }
    if (!silent && words > 1) {
      recordWide(Words.header(write ? Kind.WRITE : Kind.READ, access.sizeBytes, 1), elapsed, first);
    } else if (!silent) {
      beginWord(batch.words(), 0);
      code.visitVarInsn(Opcodes.LLOAD, lookup.record());
      endTimedWord(((long) distance << Words.ADDRESS_SHIFT) + bits, first);
    }
    for (int word = 0; word < words; word++) {
      if (write) {
        store(access.values[word], size, word);
      } else {
        load(size, word);
        values.assign(access.register + word, saved);
      }
    }
  }

  /** Writes the record of a block's fetch. */
  void fetch(Block block) {
    long header =
        Words.header(Kind.FETCH, block.sizeBytes(), 1)
            | Segment.TEXT.ordinal() << Words.SEGMENT_SHIFT;
    for (long word : new long[] {header, block.pc}) {
      beginWord(batch.words(), 0);
      values.push(word);
      endWord();
    }
  }

  /** Writes the time in the region's local as a record if it is overdue. */
  void settle() {
    values.count();
    subclass.pushConstant(batch.words());
    code.visitVarInsn(Opcodes.ILOAD, COUNT);
    code.visitVarInsn(Opcodes.ILOAD, ELAPSED);
    values.callPortStatic("settle", "([JII)I");
    code.visitVarInsn(Opcodes.ISTORE, COUNT);
    code.visitVarInsn(Opcodes.ILOAD, ELAPSED);
    values.callPortStatic("unsettled", "(I)I");
    code.visitVarInsn(Opcodes.ISTORE, ELAPSED);
  }

  /** Pushes some time, with that in the region's local if {@code first}. */
  void pushTime(int time, boolean first) {
    values.pushInt(time);
    if (first) {
      code.visitVarInsn(Opcodes.ILOAD, ELAPSED);
      code.visitInsn(Opcodes.IADD);
    }
  }

  private void findPage(Value address, int sizeBytes, boolean write) {
    subclass.pushConstant(write ? memory.writable : memory.readable);
    values.push(address);
    code.visitInsn(Opcodes.DUP2);
    code.visitVarInsn(Opcodes.LSTORE, lookup.address());
    code.visitInsn(Opcodes.L2I);
    applyInt(Opcodes.IUSHR, Page.SHIFT);
    applyInt(Opcodes.IAND, Memory.TABLE_ENTRIES - 1);
    code.visitInsn(Opcodes.AALOAD);
    code.visitVarInsn(Opcodes.ASTORE, lookup.page());
    // The highest index comes first, so that its check covers the others.
    pushHeader(Page.PLAIN_LINES);
    code.visitInsn(Opcodes.POP2);
    pushHeader(Page.ADDRESS);
    code.visitVarInsn(Opcodes.LLOAD, lookup.address());
    code.visitInsn(Opcodes.LXOR);
    code.visitInsn(Opcodes.DUP2);
    code.visitVarInsn(Opcodes.LSTORE, lookup.offset());
    apply(Opcodes.LAND, Page.mask(sizeBytes));
    values.push(0);
    values.callPortStatic("stopUnlessEqual", "(JJ)V");
  }

  /** Sets the rest of the lookup, once it has its page. */
  private void describePage(Manner manner) {
    code.visitVarInsn(Opcodes.LLOAD, lookup.address());
    applyInt(Opcodes.LSHL, Words.ADDRESS_SHIFT);
    if (manner != Manner.MIXED) {
      pushHeader(manner == Manner.PLAIN ? Page.PLAIN_BYTES : Page.PLAIN_LINES);
      code.visitVarInsn(Opcodes.LSTORE, lookup.plain());
      pushHeader(Page.PLAIN_SEGMENT);
    } else {
      code.visitVarInsn(Opcodes.ALOAD, lookup.page());
      pushOffset();
      values.callPortStatic("segmentOf", "([JI)J");
    }
    code.visitInsn(Opcodes.LOR);
    code.visitVarInsn(Opcodes.LSTORE, lookup.record());
  }

  /** {@code reach} is how far beyond the lookup's address the access's last word begins. */
  private void checkOffset(Manner manner, boolean follows, int reach) {
    if (distance < 0) {
      values.push(-distance - 1);
      code.visitVarInsn(Opcodes.LLOAD, lookup.offset());
      values.callPortStatic("stopUnlessLess", "(JJ)V");
    }
    // Whatever lies before a leader is in its page, and among the plain bytes if the leader is.
    if (reach > 0 || (manner == Manner.PLAIN && !follows)) {
      code.visitVarInsn(Opcodes.LLOAD, lookup.offset());
      add(reach);
      if (manner == Manner.PLAIN) {
        code.visitVarInsn(Opcodes.LLOAD, lookup.plain());
      } else {
        values.push(Page.BYTES);
      }
      values.callPortStatic("stopUnlessLess", "(JJ)V");
    }
    if (manner == Manner.LINES) {
      code.visitVarInsn(Opcodes.LLOAD, lookup.plain());
      pushOffset();
      addInt(distance);
      applyInt(Opcodes.IUSHR, Page.LINE_SHIFT);
      code.visitInsn(Opcodes.LUSHR);
      apply(Opcodes.LAND, 1);
      values.push(0);
      values.callPortStatic("stopIfEqual", "(JJ)V");
    }
  }

  private void recordWide(long header, int elapsed, boolean first) {
    beginWord(batch.words(), 0);
    pushHeader(Page.PLAIN_SEGMENT);
    endTimedWord(header + elapsed, first);
    beginWord(batch.words(), 0);
    code.visitVarInsn(Opcodes.LLOAD, lookup.address());
    add(distance);
    endWord();
  }

  /** Adds the rest of a record to the part of it that is on the stack. */
  private void endTimedWord(long rest, boolean first) {
    add(rest);
    if (first) {
      code.visitVarInsn(Opcodes.ILOAD, ELAPSED);
      code.visitInsn(Opcodes.I2L);
      code.visitInsn(Opcodes.LADD);
    }
    endWord();
  }

  /** Pushes an array, and the index there that lies so far beyond the batch's next word. */
  private void beginWord(long[] array, int beyond) {
    subclass.pushConstant(array);
    code.visitVarInsn(Opcodes.ILOAD, COUNT);
    // This changes no count, and shows the JIT that the index needs no check.
    applyInt(Opcodes.IAND, Integer.highestOneBit(batch.words().length) - 1);
    addInt(values.uncounted + beyond);
  }

  private void endWord() {
    code.visitInsn(Opcodes.LASTORE);
    values.uncounted++;
  }

  private void pushHeader(int index) {
    code.visitVarInsn(Opcodes.ALOAD, lookup.page());
    values.pushInt(index);
    code.visitInsn(Opcodes.LALOAD);
  }

  /** That of the lookup's address. */
  private void pushOffset() {
    code.visitVarInsn(Opcodes.LLOAD, lookup.offset());
    code.visitInsn(Opcodes.L2I);
  }

  private void load(int sizeBytes, int word) {
    pushElement(word);
    code.visitInsn(Opcodes.LALOAD);
    if (sizeBytes < Long.BYTES) {
      shiftByOffset(Opcodes.LUSHR);
      apply(Opcodes.LAND, -1L >>> (-Byte.SIZE * sizeBytes));
    }
  }

  private void store(Value value, int sizeBytes, int word) {
    pushElement(word);
    if (sizeBytes == Long.BYTES) {
      values.push(value);
    } else {
      // Flips the bits of the word that differ from the value's.
      code.visitInsn(Opcodes.DUP2);
      code.visitInsn(Opcodes.LALOAD);
      code.visitInsn(Opcodes.DUP2);
      shiftByOffset(Opcodes.LUSHR);
      values.push(value);
      code.visitInsn(Opcodes.LXOR);
      apply(Opcodes.LAND, -1L >>> (-Byte.SIZE * sizeBytes));
      shiftByOffset(Opcodes.LSHL);
      code.visitInsn(Opcodes.LXOR);
    }
    code.visitInsn(Opcodes.LASTORE);
  }

  /** Pushes the page, and the index there of one of the words from the address on. */
  private void pushElement(int word) {
    code.visitVarInsn(Opcodes.ALOAD, lookup.page());
    pushOffset();
    // Whole words are added last, so that the JIT can share an index and its check.
    addInt(distance & (Long.BYTES - 1));
    applyInt(Opcodes.IUSHR, 3);
    addInt((distance >> 3) + word);
  }

  /** Shifts by the bits that come before the address in its word. */
  private void shiftByOffset(int opcode) {
    pushOffset();
    addInt(distance);
    applyInt(Opcodes.ISHL, 3);
    code.visitInsn(opcode);
  }

  private void add(long operand) {
    if (operand != 0) {
      apply(Opcodes.LADD, operand);
    }
  }

  private void addInt(int operand) {
    if (operand != 0) {
      applyInt(Opcodes.IADD, operand);
    }
  }

  private void apply(int opcode, long operand) {
    values.push(operand);
    code.visitInsn(opcode);
  }

  private void applyInt(int opcode, int operand) {
    values.pushInt(operand);
    code.visitInsn(opcode);
  }

  private void call(Access access, int bits, boolean first, boolean saved) {
    boolean write = access.values.length > 0;
    boolean wide = access.sizeBytes > Long.BYTES;
    values.toPort(COUNT, "count");
    code.visitVarInsn(Opcodes.ALOAD, PORT);
    if (access.guard != null) {
      values.push(access.guard);
    }
    values.push(access.address);
    for (Value value : access.values) {
      values.push(value);
    }
    pushTime(bits, first);
    if (wide) {
      values.pushInt(access.aligned ? access.sizeBytes - 1 : 0);
    }
    int longs = access.values.length + (access.guard == null ? 1 : 2);
    values.callPort(
        (write ? "store" : "load") + (access.guard != null ? "If" : wide ? access.sizeBytes : ""),
        "(" + "J".repeat(longs) + (wide ? "II)" : "I)") + (write ? "V" : "J"));
    for (int word = 0; !write && word < Access.words(access.sizeBytes); word++) {
      if (word > 0) {
        code.visitVarInsn(Opcodes.ALOAD, PORT);
        code.visitFieldInsn(Opcodes.GETFIELD, PORT_TYPE, "word" + word, "J");
      }
      values.assign(access.register + word, saved);
    }
    values.fromPort("count", COUNT);
  }
}
