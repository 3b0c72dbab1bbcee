package tandem.generator.guest.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Segment;
import tandem.pipe.Words;

/**
 * The layout of a page, which is a {@code long[]} so that one comparison and one cache line serve a
 * whole translation.
 *
 * <pre>
 * [0 to 511]    4096 bytes, little-endian
 * [512]         the page's guest address
 * [513]         how many of its first bytes are <i>plain</i>: in one segment, and not watched
 * [514]         that segment, in its place in a record
 * [515]         a bit for each 64 bytes that are all plain, lowest first
 * [516]         a {@link Segment} in two bits for each 128 bytes, lowest first
 * [517]         1 if any of it is watched
 * [518 to 525]  a bit for each 8 bytes that are watched, lowest first
 * </pre>
 */
public final class Page {
  public static final int SHIFT = 12;
  public static final int BYTES = 1 << SHIFT;

  // Translated code reads these four.
  public static final int ADDRESS = BYTES / Long.BYTES;
  public static final int PLAIN_BYTES = ADDRESS + 1;
  public static final int PLAIN_SEGMENT = ADDRESS + 2;
  public static final int PLAIN_LINES = ADDRESS + 3;

  public static final int LINE_SHIFT = 6;

  static final int GRAIN_BYTES = 128;

  private static final int SEGMENTS = ADDRESS + 4;
  private static final int ANY_WATCHED = ADDRESS + 5;
  private static final int WATCHED = ADDRESS + 6;
  private static final int WORDS = WATCHED + BYTES / Long.BYTES / Long.SIZE;

  private static final long EVERY_GRAIN = 0x5555555555555555L;

  private Page() {}

  public static long floor(long address) {
    return address & -BYTES;
  }

  public static long ceiling(long address) {
    return floor(address + BYTES - 1);
  }

  /** The bits in which an aligned access's address must equal its page's. */
  public static long mask(int sizeBytes) {
    return sizeBytes - 1L - BYTES;
  }

  /** Whether an access is among this page's plain bytes, and aligned to its size or a word. */
  public static boolean isPlainFor(long[] page, long address, int sizeBytes) {
    long offset = page[ADDRESS] ^ address;
    return (offset & mask(Math.min(sizeBytes, Long.BYTES))) == 0
        && offset + sizeBytes <= page[PLAIN_BYTES];
  }

  /** Whether this is the address's page, and the access is aligned and not watched. */
  public static boolean holds(long[] page, long address, int sizeBytes) {
    return ((page[ADDRESS] ^ address) & mask(sizeBytes)) == 0 && !isWatched(page, address);
  }

  /** Whether all 64 bytes round an address of this page are plain. */
  public static boolean isInPlainLine(long[] page, long address) {
    return (page[PLAIN_LINES] >>> (address >>> LINE_SHIFT) & 1) != 0;
  }

  /** The ordinal of the address's segment. */
  public static int segment(long[] page, long address) {
    return (int) (page[SEGMENTS] >>> (((int) address >>> 6) & 62)) & 3;
  }

  /** Whether the page holds all of an access of any alignment, and none of it is watched. */
  public static boolean spans(long[] page, long address, int sizeBytes) {
    return is(page, address)
        && page[ANY_WATCHED] == 0
        && ((int) address & (BYTES - 1)) <= BYTES - sizeBytes;
  }

  /** Eight bytes that the page {@link #spans}. */
  public static long getAnywhere(long[] page, long address) {
    int index = ((int) address >>> 3) & 511;
    int shift = (int) address << 3 & 63;
    return shift == 0 ? page[index] : page[index] >>> shift | page[index + 1] << -shift;
  }

  public static void setAnywhere(long[] page, long address, long value) {
    int index = ((int) address >>> 3) & 511;
    int shift = (int) address << 3 & 63;
    if (shift == 0) {
      page[index] = value;
    } else {
      long upper = -1L << shift;
      page[index] = (page[index] & ~upper) | value << shift;
      page[index + 1] = (page[index + 1] & upper) | value >>> -shift;
    }
  }

  /** An aligned value, extended with zeros. */
  public static long get(long[] page, long address, int sizeBytes) {
    long word = page[((int) address >>> 3) & 511];
    return sizeBytes == Long.BYTES
        ? word
        : (word >>> ((int) address << 3)) & ((1L << (sizeBytes << 3)) - 1);
  }

  /** Stores the lowest bytes of a value at an aligned address. */
  public static void set(long[] page, long address, int sizeBytes, long value) {
    int index = ((int) address >>> 3) & 511;
    if (sizeBytes == Long.BYTES) {
      page[index] = value;
    } else {
      int shift = (int) address << 3;
      long mask = ((1L << (sizeBytes << 3)) - 1) << shift;
      page[index] = (page[index] & ~mask) | ((value << shift) & mask);
    }
  }

  /** Whether this is the address's page. */
  static boolean is(long[] page, long address) {
    return page[ADDRESS] == floor(address);
  }

  static void watch(long[] page, long address) {
    page[PLAIN_BYTES] = Math.min(page[PLAIN_BYTES], address & (BYTES - Long.BYTES));
    page[PLAIN_LINES] &= ~(1L << (address >>> LINE_SHIFT));
    page[ANY_WATCHED] = 1;
    page[WATCHED + (((int) address >>> 9) & 7)] |= 1L << (address >>> 3);
  }

  public static boolean isWatched(long[] page, long address) {
    return (page[WATCHED + (((int) address >>> 9) & 7)] >>> (address >>> 3) & 1) != 0;
  }

  static long[] create(long address, Segment segment, byte @Nullable [] contents) {
    long[] page = new long[WORDS];
    page[SEGMENTS] = segment.ordinal() * EVERY_GRAIN;
    page[PLAIN_SEGMENT] = (long) segment.ordinal() << Words.SEGMENT_SHIFT;
    move(page, address);
    if (contents != null) {
      ByteBuffer.wrap(contents)
          .order(ByteOrder.LITTLE_ENDIAN)
          .asLongBuffer()
          .get(page, 0, BYTES / Long.BYTES);
    }
    return page;
  }

  /** The page of no address. All of it is watched, since one address in 2^52 looks like its own. */
  static long[] absent() {
    long[] page = new long[WORDS];
    page[ADDRESS] = -1;
    Arrays.fill(page, WATCHED, WORDS, -1);
    return page;
  }

  /** Gives it another address, at which nothing is watched yet. */
  static void move(long[] page, long address) {
    Arrays.fill(page, ANY_WATCHED, WORDS, 0);
    page[ADDRESS] = address;
    long others = page[SEGMENTS] ^ (page[PLAIN_SEGMENT] >>> Words.SEGMENT_SHIFT) * EVERY_GRAIN;
    page[PLAIN_BYTES] = Long.numberOfTrailingZeros(others) / 2 * (long) GRAIN_BYTES;
    // A grain has two bits in both words.
    page[PLAIN_LINES] = ~(3 * ((others | others >>> 1) & EVERY_GRAIN));
  }

  static void mark(long[] page, long address, Segment segment) {
    int shift = ((int) address >>> 6) & 62;
    page[SEGMENTS] = (page[SEGMENTS] & ~(3L << shift)) | ((long) segment.ordinal() << shift);
    page[PLAIN_BYTES] = Math.min(page[PLAIN_BYTES], address & (BYTES - GRAIN_BYTES));
    page[PLAIN_LINES] &= ~(3L << shift);
  }
}
