package tandem.generator.guest.memory;

import java.util.Arrays;
import tandem.pipe.Words;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Segment;

/**
 * The layout of a page, which is a {@code long[]} so that one comparison and one cache line serve a
 * whole translation.
 *
 * <pre>
 * [0]          its guest address if it is <i>plain</i>, in one segment and unwatched; else -1
 * [1]          that segment, in its place in a record
 * [2]          its guest address, and a flag if any of it is watched
 * [3]          a {@link Segment} in two bits for each 128 bytes, lowest first
 * [4 to 11]    a bit for each 8 bytes that are watched, lowest first
 * [12 to 523]  4096 bytes, little-endian
 * </pre>
 */
public final class Page {
  public static final int SHIFT = 12;
  public static final int BYTES = 1 << SHIFT;

  // Translated code reads these three.
  public static final int PLAIN_ADDRESS = 0;
  public static final int PLAIN_SEGMENT = 1;
  public static final int DATA = 12;

  static final int GRAIN_BYTES = 128;

  private static final int ADDRESS = 2;
  private static final int SEGMENTS = 3;
  private static final int WATCHED = 4;
  private static final long EVERY_GRAIN = 0x5555555555555555L;
  private static final long NOT_PLAIN = -1;
  private static final long ANY_WATCHED = BYTES / 2;

  private Page() {}

  public static long floor(long address) {
    return address & -BYTES;
  }

  public static long ceiling(long address) {
    return floor(address + BYTES - 1);
  }

  /** An address, masked by this, is its page's if an access of so many bytes is aligned there. */
  public static long mask(int sizeBytes) {
    return sizeBytes - 1 - BYTES;
  }

  /** Whether this is the address's page, it is plain, and the access is aligned. */
  public static boolean isPlainFor(long[] page, long address, int sizeBytes) {
    return page[PLAIN_ADDRESS] == (address & mask(sizeBytes));
  }

  /** Zero only if this is the address's page, and the access is aligned and not watched. */
  public static long obstacles(long[] page, long address, int sizeBytes) {
    return ((page[ADDRESS] & ~ANY_WATCHED) ^ (address & mask(sizeBytes))) | watched(page, address);
  }

  /** The ordinal of the address's segment. */
  public static int segment(long[] page, long address) {
    return (int) (page[SEGMENTS] >>> (((int) address >>> 6) & 62)) & 3;
  }

  /** Whether the page holds all of an access of any alignment, and none of it is watched. */
  public static boolean spans(long[] page, long address, int sizeBytes) {
    return page[ADDRESS] == floor(address) && ((int) address & (BYTES - 1)) <= BYTES - sizeBytes;
  }

  /** Eight bytes that the page {@link #spans}. */
  public static long getAnywhere(long[] page, long address) {
    int index = DATA + (((int) address >>> 3) & 511);
    int shift = (int) address << 3 & 63;
    return shift == 0 ? page[index] : page[index] >>> shift | page[index + 1] << -shift;
  }

  public static void setAnywhere(long[] page, long address, long value) {
    int index = DATA + (((int) address >>> 3) & 511);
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
    long word = page[DATA + (((int) address >>> 3) & 511)];
    return sizeBytes == Long.BYTES
        ? word
        : (word >>> ((int) address << 3)) & ((1L << (sizeBytes << 3)) - 1);
  }

  /** Stores the lowest bytes of a value at an aligned address. */
  public static void set(long[] page, long address, int sizeBytes, long value) {
    int index = DATA + (((int) address >>> 3) & 511);
    if (sizeBytes == Long.BYTES) {
      page[index] = value;
    } else {
      int shift = (int) address << 3;
      long mask = ((1L << (sizeBytes << 3)) - 1) << shift;
      page[index] = (page[index] & ~mask) | ((value << shift) & mask);
    }
  }

  /** Whether this is the address's page, watched or not. */
  static boolean is(long[] page, long address) {
    return (page[ADDRESS] & ~ANY_WATCHED) == floor(address);
  }

  static void watch(long[] page, long address) {
    page[PLAIN_ADDRESS] = NOT_PLAIN;
    page[ADDRESS] |= ANY_WATCHED;
    page[WATCHED + (((int) address >>> 9) & 7)] |= 1L << (address >>> 3);
  }

  /** 1 if the address's eight bytes are watched, and else 0. */
  static long watched(long[] page, long address) {
    return page[WATCHED + (((int) address >>> 9) & 7)] >>> (address >>> 3) & 1;
  }

  static long[] create(long address, Segment segment, byte @Nullable [] contents) {
    long[] page = new long[DATA + BYTES / Long.BYTES];
    page[PLAIN_SEGMENT] = segment.ordinal() << Words.SEGMENT_SHIFT;
    page[SEGMENTS] = segment.ordinal() * EVERY_GRAIN;
    move(page, address);
    if (contents != null) {
      ByteBuffer.wrap(contents)
          .order(ByteOrder.LITTLE_ENDIAN)
          .asLongBuffer()
          .get(page, DATA, BYTES / Long.BYTES);
    }
    return page;
  }

  /** The page of no address. */
  static long[] absent() {
    long[] page = new long[DATA];
    page[PLAIN_ADDRESS] = NOT_PLAIN;
    page[ADDRESS] = -1;
    return page;
  }

  static void move(long[] page, long address) {
    Arrays.fill(page, WATCHED, DATA, 0);
    page[ADDRESS] = address;
    boolean oneSegment = page[SEGMENTS] == (page[PLAIN_SEGMENT] >>> Words.SEGMENT_SHIFT) * EVERY_GRAIN;
    page[PLAIN_ADDRESS] = oneSegment ? address : NOT_PLAIN;
  }

  static void mark(long[] page, long address, Segment segment) {
    page[PLAIN_ADDRESS] = NOT_PLAIN;
    int shift = ((int) address >>> 6) & 62;
    page[SEGMENTS] = (page[SEGMENTS] & ~(3L << shift)) | ((long) segment.ordinal() << shift);
  }
}
