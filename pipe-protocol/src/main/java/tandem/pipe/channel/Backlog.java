package tandem.pipe.channel;

import tandem.pipe.Window;

/**
 * What one thread has sent and the simulator has not taken. It gives that out in <em>pieces</em>: a
 * batch is cut after each record whose reply is presumed, so that the simulator sees the same
 * stream as if the thread had waited there.
 */
final class Backlog {
  /** No completion has this value. */
  private static final long RETRACTED = Long.MIN_VALUE;

  private final int thread;
  private final Window limits;
  private final BatchSlots slots;

  // For each slot.
  private final int[] lengths;
  private final boolean[] pauses;

  private int first;
  private int size;

  /** The words of the first batch that have been taken. */
  private int offset;

  /** From {@link #nextCut} to {@link #cutsEnd}: a position and a presumed reply, in turn. */
  private long[] cuts = new long[16];

  private int nextCut;
  private int cutsEnd;
  private int window;
  private int takenSinceCredit;
  private boolean presumedSinceCredit;

  /** The words of its stream before the piece taken last, and up to that piece's end. */
  long pieceStart;

  long pieceEnd;

  /** Those of that piece. */
  final long[] marks;

  /** Whether the generator has yet to follow a completion with a batch. */
  boolean unanswered;

  /** A {@link Progress} word that the generator has yet to hear, or 0. */
  long untold;

  /** Whether the generator is owed a credit, and for how many batches. */
  boolean owesCredit;

  int credit;

  Backlog(int thread, Window limits, BatchSlots slots) {
    this.thread = thread;
    this.limits = limits;
    this.slots = slots;
    window = limits.firstBatches(thread);
    lengths = new int[limits.batches(thread)];
    pauses = new boolean[lengths.length];
    marks = new long[limits.marked() ? limits.batchWords() : 0];
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Takes in the message of a batch. */
  void add(long[] message, int length) {
    long header = message[0];
    int count = Messages.count(header);
    boolean small = Messages.type(header) == Messages.SMALL_BATCH;
    boolean paused = (header & Messages.PAUSES) != 0;
    int end = small ? 1 + count : 1;
    if (count < (paused ? 0 : 1)
        || count > limits.batchWords()
        || length < end
        || (length - end) % 2 != 0
        || size == lengths.length) {
      throw Messages.damaged(header);
    }
    int slot = (first + size++) % lengths.length;
    lengths[slot] = count;
    pauses[slot] = paused;
    if (small) {
      slots.put(thread, slot, message, 1, count);
    }
    addCuts(message, end, length - end);
  }

  /** Copies the next piece, and returns its length, which may be 0. */
  int take(long[] into) {
    int rest = lengths[first] - offset;
    boolean cut = nextCut < cutsEnd && cuts[nextCut] - pieceEnd <= rest;
    int count = cut ? (int) (cuts[nextCut] - pieceEnd) : rest;
    slots.get(thread, first, offset, into, count);
    if (limits.marked()) {
      slots.getMarks(thread, first, offset, marks, count);
    }
    pieceStart = pieceEnd;
    pieceEnd += count;
    offset += count;
    if (!cut) {
      release();
    }
    return count;
  }

  /** Whether the thread has run past the end of the piece taken last. */
  boolean isAtCut() {
    return nextCut < cutsEnd && cuts[nextCut] == pieceEnd;
  }

  /** Goes on past that cut if the reply is the one presumed, and returns whether it is. */
  boolean passCut(long reply) {
    if (cuts[nextCut + 1] != reply) {
      return false;
    }
    nextCut += 2;
    presumedSinceCredit = true;
    return true;
  }

  /** Returns whether there is a cut at a position, which can now not be passed. */
  boolean retract(long position) {
    for (int at = nextCut; at < cutsEnd; at += 2) {
      if (cuts[at] == position) {
        cuts[at + 1] = RETRACTED;
        return true;
      }
    }
    return false;
  }

  /** The thread is being sent a completion, so all that it has sent since that record is void. */
  void restart() {
    first = 0;
    size = 0;
    offset = 0;
    nextCut = 0;
    cutsEnd = 0;
    window = limits.firstBatches(thread);
    takenSinceCredit = 0;
    presumedSinceCredit = false;
    unanswered = true;
  }

  private void addCuts(long[] words, int from, int count) {
    if (cutsEnd + count > cuts.length) {
      int kept = cutsEnd - nextCut;
      long[] roomy = 2 * (kept + count) > cuts.length ? new long[2 * (kept + count)] : cuts;
      System.arraycopy(cuts, nextCut, roomy, 0, kept);
      cuts = roomy;
      nextCut = 0;
      cutsEnd = kept;
    }
    System.arraycopy(words, from, cuts, cutsEnd, count);
    cutsEnd += count;
  }

  private void release() {
    owesCredit = pauses[first];
    credit = 0;
    first = first + 1 == lengths.length ? 0 : first + 1;
    size--;
    offset = 0;
    if (++takenSinceCredit == window / 2) {
      int grown = limits.grown(thread, window, presumedSinceCredit);
      owesCredit = true;
      credit = grown - window / 2;
      window = grown;
      takenSinceCredit = 0;
      presumedSinceCredit = false;
    }
  }
}
