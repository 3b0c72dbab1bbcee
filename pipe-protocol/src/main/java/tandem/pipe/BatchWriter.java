package tandem.pipe;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Packs one thread's references into batches and sends them.
 *
 * <p>Each method that writes a record returns whether the thread is now {@link #blocked}. It must
 * then write nothing more until {@link Generator#next} names it. The effect of an ordered reference
 * takes place only then.
 *
 * <p>A program that can undo what a thread does may instead {@link #presume} the reply, and go on.
 */
public final class BatchWriter {
  /** The simulator is idle from a completion until the next batch, so that one is short. */
  private static final int FIRST_BATCH_WORDS = 256;

  private static final int VALUE_WORDS = 3;

  /** Processing cycles since the last record. The program adds to it. */
  public long cycles;

  /** Instructions since the last record. The program adds to it. */
  public long instructions;

  /**
   * The batch. A program may itself append up to half of {@link Window#SLACK_WORDS} plain short
   * records at {@link #count}, and then call {@link #sendIfFull}.
   */
  public final long[] words;

  public int count;

  /** If a watch wants sites: beside each word, the site of the accesses from there on, or 0. */
  public final long[] sites;

  /** Added to every address as a batch is sent, so that several programs keep apart. */
  public long addressBase;

  public final Presumptions presumptions;

  final int thread;

  /** How far simulated time is known to have come through its stream. */
  long reached;

  private final Generator generator;
  private final Window window;
  private final Order order;

  /** In a profiled run, beside each word: its mark, or 0 if that is the one before. */
  private final long[] marks;

  private long latestMark;
  private int limit;
  private int credits;

  /** The words of its stream before the batch. */
  private long start;

  /** Whether it is to run past its next ordered record, with {@link #reply} as that record's. */
  private boolean eager;

  /** Whether it waits for all its presumptions to be confirmed. */
  private boolean paused;

  private long unrecorded;
  private boolean waiting = true;
  private long reply;
  private final boolean staleValues;

  /** The count while the latest record is the one that was last completed. */
  private int valuesEnd;

  /** The instructions that have been sent since they were first asked for, or -1 before that. */
  private long retired = -1;

  BatchWriter(Generator generator, int thread) {
    this.generator = generator;
    this.thread = thread;
    window = generator.terms().window();
    presumptions = new Presumptions(window.batches(thread));
    order = generator.terms().order();
    staleValues = generator.terms().stale();
    Watch watch = generator.watch();
    words = generator.batch();
    sites = new long[watch != null && watch.wantsSites() ? window.batchWords() : 0];
    marks = new long[window.marked() ? window.batchWords() : 0];
  }

  /** Whether the thread awaits a completion, or has used up its window. */
  public boolean blocked() {
    return waiting || credits <= 0 || paused;
  }

  /**
   * Has the thread run past its next record, if it may: an ordered one at an address, which is no
   * access. The program must be able to undo all that it does while {@link #presumptions} are open.
   */
  public void presume(long address, long value) {
    // A presumed record fills no batch, since its effect must follow at once.
    eager =
        count < limit
            && retired < 0
            && presumptions.haveRoom()
            && generator.presumes()
            && generator.referee.claims.claim(this, addressBase + address);
    reply = value;
  }

  /** The same for an access from a {@linkplain Watch source}, if its word seems to be private. */
  public void presumeAccess(long source, long address, int sizeBytes) {
    if (generator.referee.privacy.use(thread, source, addressBase + address)
        && Claims.word(address) == Claims.word(address + sizeBytes - 1)) {
      presume(address, 0);
    }
  }

  /** Blocks a thread until its open presumptions are confirmed, or one is withdrawn. */
  public void pause() {
    paused = true;
    send();
  }

  /** The words of its stream so far. */
  public long position() {
    return start + count;
  }

  /** Whether simulated time is known to have come to a position of its stream. */
  public boolean hasReached(long position) {
    return reached >= position;
  }

  /** Whether the thread has sent a batch since its latest completion. */
  public boolean ranAhead() {
    return limit > FIRST_BATCH_WORDS;
  }

  /** The value of the latest completion. */
  public long reply() {
    return reply;
  }

  /** The instructions sent since the first call of this. A program that never asks pays nothing. */
  public long retired() {
    retired = Math.max(0, retired);
    return retired;
  }

  /** The count at which the batch is full. It changes only when a batch is sent or completed. */
  public int limit() {
    return limit;
  }

  /** Says where in the program the next accesses are made. Only if a watch wants sites. */
  public void site(long site) {
    sites[count] = site;
  }

  /** Gives the records from a position on a mark, as {@link Marks} packs it. Only if profiled. */
  public void mark(int position, long mark) {
    marks[position] = mark;
  }

  /**
   * Writes a {@linkplain Words#isPlain plain} record, given all of it but the elapsed fields,
   * unless those do not fit or it would fill the batch. Returns whether it did. This is the hot
   * path.
   */
  public boolean tryPlain(long record) {
    int at = count;
    long scaledCycles = cycles >>> (Words.CYCLES_BITS - Words.INSTRUCTIONS_BITS);
    if ((scaledCycles | instructions) > Words.MAX_INSTRUCTIONS || at + 1 >= limit) {
      return false;
    }
    words[at] = record | instructions << Words.INSTRUCTIONS_SHIFT | cycles << Words.CYCLES_SHIFT;
    count = at + 1;
    cycles = 0;
    instructions = 0;
    return true;
  }

  /** Writes an aligned load or store, given its {@link Words#tag}. */
  public boolean access(long address, int tag) {
    boolean plain = Words.isPlain(tag) && address >>> Words.ADDRESS_BITS == 0;
    return !(plain && tryPlain(address << Words.ADDRESS_SHIFT | tag)) && anyAccess(address, tag);
  }

  /** Writes a read, write, atomic or fetch of any size and alignment. */
  public boolean access(Kind kind, long address, int sizeBytes, Segment segment) {
    return access(kind, address, sizeBytes, segment, false);
  }

  /** The same; a read or a write waits under every order if {@code waits}. */
  public boolean access(Kind kind, long address, int sizeBytes, Segment segment, boolean waits) {
    boolean loadOrStore = kind == Kind.READ || kind == Kind.WRITE;
    boolean aligned = Integer.bitCount(sizeBytes) == 1 && (address & (sizeBytes - 1)) == 0;
    if (loadOrStore && aligned && sizeBytes <= Long.BYTES) {
      return access(
          address, Words.tag(kind == Kind.WRITE, sizeBytes, segment, waits ? Order.ALL : order));
    }
    boolean ordered = loadOrStore ? waits || order.orders(segment) : kind.alwaysOrdered();
    header(kind, flags(segment, ordered), sizeBytes, 1);
    words[count++] = address;
    return ordered ? await(kind, address, sizeBytes) : sendIfFull();
  }

  /** Writes a record that is neither an access, a name nor {@link Kind#COMPUTE}. */
  public boolean event(Kind kind, long address, int operand, long value) {
    FastForward fastForward = generator.fastForward();
    if (fastForward != null) {
      fastForward.passed(kind);
    }
    header(kind, flags(Segment.SHARED, kind.alwaysOrdered()), operand, 2);
    words[count++] = address;
    words[count++] = value;
    return (kind.alwaysOrdered() || kind == Kind.EXIT) ? await(kind, address, 0) : sendIfFull();
  }

  /** Writes one step of a block's description. It leaves the elapsed time for the next record. */
  public boolean describe(long block, int index, long step) {
    words[count++] = Words.header(Kind.DESCRIBE, index, 2) | flags(Segment.SHARED, false);
    words[count++] = block;
    words[count++] = step;
    return sendIfFull();
  }

  /** Names a region. A name longer than {@link Words#MAX_NAME_BYTES} is cut. */
  public boolean name(long address, long sizeBytes, Segment segment, String name) {
    byte[] text = name.getBytes(StandardCharsets.UTF_8);
    text = Arrays.copyOf(text, Math.min(text.length, Words.MAX_NAME_BYTES));
    header(Kind.NAME, flags(segment, false), text.length, 2 + (text.length + 7) / 8);
    words[count++] = address;
    words[count++] = sizeBytes;
    count = Words.putText(text, words, count);
    return sendIfFull();
  }

  /**
   * Whether the latest access was ordered, on a machine with stale values. The program must then
   * pass what it loads through {@link #loaded}, and tell {@link #stored} what it stores, in pieces
   * of at most eight bytes.
   */
  public boolean wantsValues() {
    return staleValues && count == valuesEnd && !ranAhead();
  }

  /**
   * What a read returns, given the latest value.
   *
   * @param source as a {@link Watch} knows it
   * @param offset of this piece from the read's address
   */
  public long loaded(long source, long address, int offset, int sizeBytes, long latest) {
    StaleBytes stale = generator.reply.stale;
    long held = stale.mask == 0 ? latest : stale.over(latest, offset, sizeBytes);
    return held != latest
            && generator.readsStale(addressBase + source, addressBase + address + offset)
        ? held
        : latest;
  }

  public void stored(long address, int sizeBytes, long before, long after) {
    if (count + 2 * VALUE_WORDS <= Window.SLACK_WORDS / 2) {
      putValue(address, sizeBytes + Kind.BEFORE, before);
      putValue(address, sizeBytes, after);
    }
  }

  /** Writes the cycles and instructions so far as a record of their own. */
  public boolean compute() {
    putCompute();
    return sendIfFull();
  }

  /** Writes time whose loads and stores are left out. A batch holds only so much of that. */
  public void unrecorded(long passedCycles, long passedInstructions) {
    words[count++] = Words.header(Kind.COMPUTE, Kind.UNRECORDED, 2);
    words[count++] = passedCycles;
    words[count++] = passedInstructions;
    unrecorded += passedInstructions;
    limit = unrecorded >= FastForward.BATCH_INSTRUCTIONS ? 0 : limit;
  }

  public boolean sendIfFull() {
    return count >= limit && send();
  }

  /** Sends the batch whatever its length. Only that of a thread which pauses may be empty. */
  public boolean send() {
    if (retired >= 0) {
      Reference record = new Reference();
      for (int at = 0; at < count; retired += record.instructions) {
        at = record.read(words, at);
      }
    }
    if (addressBase != 0) {
      Words.relocate(words, count, addressBase);
    }
    if (marks.length > 0) {
      sendMarks();
    }
    generator.referee.send(this, waiting, paused);
    start += count;
    count = 0;
    unrecorded = 0;
    credits--;
    limit = fullLimit();
    return blocked();
  }

  void complete(long value) {
    reached = start;
    credits = window.firstBatches(thread);
    reply = value;
    valuesEnd = 0;
    waiting = false;
    limit = Math.min(FIRST_BATCH_WORDS, fullLimit());
  }

  void credit(int batches) {
    credits += batches;
    paused &= presumptions.areOpen();
  }

  /** Goes back to wait at the record of an open presumption, and returns that record. */
  Awaited withdraw(long number) {
    presumptions.withdrawFrom(number);
    start = presumptions.awaited().end;
    cycles = 0;
    instructions = 0;
    waiting = true;
    paused = false;
    return presumptions.awaited();
  }

  private int fullLimit() {
    return window.batchWords() - Window.SLACK_WORDS;
  }

  private void sendMarks() {
    for (int at = 0; at <= count; at++) {
      latestMark = marks[at] == 0 ? latestMark : marks[at];
      marks[at] = latestMark;
    }
    generator.mark(thread, marks, count);
    Arrays.fill(marks, 0, count + 1, 0);
  }

  private boolean anyAccess(long address, int tag) {
    Kind kind = (tag & Words.WRITE) == 0 ? Kind.READ : Kind.WRITE;
    if (address >>> Words.ADDRESS_BITS == 0) {
      long elapsed = takeElapsed();
      words[count++] = (address << Words.ADDRESS_SHIFT) | elapsed | tag;
    } else {
      header(kind, tag & (Words.ORDERED | (3 << Words.SEGMENT_SHIFT)), Words.size(tag), 1);
      words[count++] = address;
    }
    return (tag & Words.ORDERED) != 0 ? await(kind, address, Words.size(tag)) : sendIfFull();
  }

  private boolean await(Kind kind, long address, int sizeBytes) {
    Awaited awaited = presumptions.awaited();
    awaited.kind = kind;
    awaited.address = addressBase + address;
    awaited.sizeBytes = sizeBytes;
    awaited.end = position();
    if (eager) {
      eager = false;
      presumptions.make(reply);
      return false;
    }
    waiting = true;
    return send();
  }

  private static int flags(Segment segment, boolean ordered) {
    return (segment.ordinal() << Words.SEGMENT_SHIFT) | (ordered ? Words.ORDERED : 0);
  }

  private void header(Kind kind, int flags, int operand, int payloadWords) {
    if (operand < 0 || operand > Words.MAX_OPERAND) {
      throw new IllegalArgumentException(kind + " cannot carry the operand " + operand);
    }
    long elapsed = takeElapsed();
    words[count++] = Words.header(kind, operand, payloadWords) | elapsed | flags;
  }

  /** The elapsed fields of the next record, after a record of their own if they do not fit. */
  private long takeElapsed() {
    if (cycles > Words.MAX_CYCLES || instructions > Words.MAX_INSTRUCTIONS) {
      putCompute();
    }
    long elapsed = (instructions << Words.INSTRUCTIONS_SHIFT) | (cycles << Words.CYCLES_SHIFT);
    cycles = 0;
    instructions = 0;
    return elapsed;
  }

  private void putValue(long address, int operand, long value) {
    words[count++] = Words.header(Kind.VALUE, operand, VALUE_WORDS - 1);
    words[count++] = address;
    words[count++] = value;
    valuesEnd = count;
  }

  private void putCompute() {
    words[count++] = Words.header(Kind.COMPUTE, 0, 2);
    words[count++] = cycles;
    words[count++] = instructions;
    cycles = 0;
    instructions = 0;
  }
}
