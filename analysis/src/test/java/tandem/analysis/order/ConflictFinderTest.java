package tandem.analysis.order;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import tandem.pipe.Kind;
import tandem.pipe.Order;
import tandem.pipe.Reference;
import tandem.pipe.Segment;
import tandem.pipe.Words;

/** The finder, against a list of every access that is searched byte by byte. */
class ConflictFinderTest implements ConflictFinder.Listener {
  private static final int THREADS = 3;

  private record Access(int thread, long position, long address, int size, boolean write) {}

  private final Set<Long> found = new TreeSet<>();
  private final Set<Long> expected = new TreeSet<>();
  private final List<Access> outstanding = new ArrayList<>();
  private final List<Deque<Long>> unlocks = new ArrayList<>();
  private final long[] positions = new long[THREADS];
  private final Access[] held = new Access[THREADS];

  @Override
  public void conflict(long key, long words, long since) {
    for (int word = 0; word < Long.SIZE; word++) {
      if ((words >>> word & 1) != 0) {
        found.add(Footprint.address(key, word));
      }
    }
  }

  @Override
  public void event(Reference record) {}

  @Test
  void findsJustTheWordsOnWhichAccessesThatTimeHasNotPassedConflict() {
    int conflicting = 0;
    int turns = 0;
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(seed);
      ConflictFinder finder = begin();
      // The last seeds have turns long enough to overflow the finder's tables.
      int longest = seed < 22 ? 40 : 4000;
      int span = seed < 22 ? 300 << seed % 8 : 1 << 22;
      for (int turn = 0; turn < (seed < 22 ? 100 : 8); turn++, turns++) {
        takeTurn(finder, random, 1 + random.nextInt(longest), span);
        assertEquals(expected, found, "seed " + seed + ", turn " + turn);
        conflicting += found.isEmpty() ? 0 : 1;
        expected.clear();
        found.clear();
      }
    }
    assertTrue(conflicting > turns / 5 && conflicting < turns * 4 / 5, conflicting + " turns");
  }

  private ConflictFinder begin() {
    outstanding.clear();
    unlocks.clear();
    for (int thread = 0; thread < THREADS; thread++) {
      unlocks.add(new ArrayDeque<>());
      positions[thread] = 0;
      held[thread] = null;
    }
    ConflictFinder finder = new ConflictFinder(this);
    finder.begin(THREADS);
    return finder;
  }

  private void takeTurn(ConflictFinder finder, Random random, int records, int span) {
    int other = random.nextInt(THREADS);
    if (!unlocks.get(other).isEmpty()) {
      long position = unlocks.get(other).remove();
      finder.reach(other, position);
      pass(other, position);
    }
    int thread = random.nextInt(THREADS);
    finder.resume(thread, held[thread] != null);
    if (held[thread] != null) {
      pass(thread, positions[thread]);
      compare(held[thread]);
      held[thread] = null;
    }
    long[] words = new long[2 * records];
    int count = 0;
    for (int i = 0; i < records; i++) {
      if (random.nextInt(records) == 0) {
        words[count++] = Words.header(Kind.UNLOCK, 0, 0);
        unlocks.get(thread).add(positions[thread] + count);
        continue;
      }
      boolean odd = random.nextInt(6) == 0;
      int size = odd ? 1 + random.nextInt(40) : 1 << random.nextInt(4);
      long address =
          odd
              ? random.nextInt(span) + (random.nextInt(4) == 0 ? 1L << 50 : 0)
              : random.nextInt(span) & -size;
      Access access =
          new Access(thread, positions[thread] + count, address, size, random.nextInt(4) == 0);
      boolean ordered = i == records - 1 && random.nextBoolean();
      count = write(access, odd, ordered, words, count);
      if (ordered) {
        held[thread] = access;
      } else {
        compare(access);
        outstanding.add(access);
      }
    }
    finder.read(words, count, true);
    finder.pause();
    positions[thread] += count;
  }

  private static int write(Access access, boolean odd, boolean ordered, long[] words, int at) {
    int waits = ordered ? Words.ORDERED : 0;
    if (odd) {
      words[at] = Words.header(access.write ? Kind.WRITE : Kind.READ, access.size, 1) | waits;
      words[at + 1] = access.address;
      return at + 2;
    }
    int tag = Words.tag(access.write, access.size, Segment.SHARED, Order.SYNC);
    words[at] = access.address << Words.ADDRESS_SHIFT | tag | waits | 5 << Words.CYCLES_SHIFT;
    return at + 1;
  }

  private void pass(int thread, long position) {
    outstanding.removeIf(access -> access.thread == thread && access.position < position);
  }

  private void compare(Access access) {
    for (Access other : outstanding) {
      if (other.thread != access.thread && (other.write || access.write)) {
        long end = Math.min(access.address + access.size, other.address + other.size);
        for (long at = Math.max(access.address, other.address); at < end; at++) {
          expected.add(at & -4);
        }
      }
    }
  }
}
