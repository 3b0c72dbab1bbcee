package tandem.generator.guest.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.memory.Mappings.Area;
import tandem.pipe.Segment;

/**
 * The guest's one memory. A {@link Page} is made when first touched, and is found again through one
 * of two direct-mapped tables. An access that the mappings forbid throws a {@link Fault}.
 */
public final class Memory {
  /** A set of addresses. */
  public interface Ranges {
    boolean overlap(long address, long sizeBytes);
  }

  /** Gives each page its contents when it is first touched, and again after a discard. */
  public interface Pager {
    /** The whole page, or null for zeros. Throws a {@link Fault} if there can be no page. */
    byte @Nullable [] contents(long page);
  }

  public static final int READ = 1;
  public static final int WRITE = 2;
  public static final int EXECUTE = 4;

  /** The end of user addresses, as under Sv39. */
  public static final long LIMIT = 1L << 38;

  public static final int TABLE_ENTRIES = 1 << 17;
  private static final Segment[] SEGMENTS = Segment.values();

  /** Pages lately read, by page number. An entry may be that of another page. */
  public final long[][] readable = new long[TABLE_ENTRIES][];

  /** The same for pages lately written. */
  public final long[][] writable = new long[TABLE_ENTRIES][];

  private final Mappings mappings = new Mappings();
  private final TreeMap<Long, long[]> pages = new TreeMap<>();

  /** The words of code that can be written. Their pages stay out of {@link #writable}. */
  private final TreeSet<Long> decodedWords = new TreeSet<>();

  private final long[] absent = Page.absent();
  private Ranges watched = (address, sizeBytes) -> false;
  private @Nullable Pager pager;
  private @Nullable Journal journal;
  private int codeVersion;

  public Memory() {
    Arrays.fill(readable, absent);
    Arrays.fill(writable, absent);
  }

  /** The entry for an address in {@link #readable} or {@link #writable}. */
  public static long[] entry(long[][] table, long address) {
    return table[(int) (address >>> Page.SHIFT) & (table.length - 1)];
  }

  public Mappings mappings() {
    return mappings;
  }

  public void pageFrom(Pager source) {
    pager = source;
  }

  /** From now on, notes what each {@link #store} overwrites; or with null, no longer. */
  public void keep(@Nullable Journal next) {
    journal = next;
  }

  /** Changes whenever instructions that were decoded earlier may be out of date. */
  public int codeVersion() {
    return codeVersion;
  }

  public void codeChanged() {
    codeVersion++;
    decodedWords.clear();
  }

  /** Instructions have been decoded from a range, so a store to it changes the code. */
  public void decoded(long start, long end) {
    for (long at = start & -Long.BYTES; at < end; at += Long.BYTES) {
      Area area = mappings.at(at);
      if (area == null || (area.protection() & WRITE) == 0) {
        at = Page.floor(at) + Page.BYTES - Long.BYTES;
      } else {
        decodedWords.add(at);
        writable[index(at)] = absent;
      }
    }
  }

  /** Whether a store would change the code. */
  public boolean isDecoded(long address, int sizeBytes) {
    Long word = decodedWords.isEmpty() ? null : decodedWords.ceiling(address & -Long.BYTES);
    return word != null && word < address + sizeBytes;
  }

  /** Maps zeros over whatever was there. */
  public void map(long start, long end, int protection, Segment segment) {
    unmap(start, end);
    mappings.add(new Area(start, end, protection, segment));
  }

  public void unmap(long start, long end) {
    for (Area area : mappings.remove(start, end)) {
      withdraw(area);
    }
    pages.subMap(start, end).clear();
  }

  public void protect(long start, long end, int protection) {
    for (Area area : mappings.remove(start, end)) {
      withdraw(area);
      mappings.add(new Area(area.start(), area.end(), protection, area.segment()));
    }
  }

  /** Makes whole pages read as they did at first. */
  public void discard(long start, long end) {
    forget(start, end);
    pages.subMap(start, end).clear();
  }

  /** Gives the contents of a range to another that has not been touched, and unmaps the first. */
  public void move(long start, long end, long destination) {
    for (Map.Entry<Long, long[]> page : new TreeMap<>(pages.subMap(start, end)).entrySet()) {
      long address = page.getKey() - start + destination;
      Page.move(page.getValue(), address);
      watchWithin(page.getValue(), address);
      pages.put(address, page.getValue());
    }
    unmap(start, end);
  }

  /** Puts a readable range, widened to multiples of 128 bytes, in another segment. */
  public void mark(long start, long end, Segment segment) {
    for (long at = start & -Page.GRAIN_BYTES; at < end; at += Page.GRAIN_BYTES) {
      Page.mark(page(at, false), at, segment);
    }
  }

  /** Watches some addresses, in the pages that there are and in those to come. */
  public void watchWhere(Ranges ranges) {
    watched = ranges;
    pages.forEach((start, page) -> watchWithin(page, start));
  }

  /** Watches an address for as long as its page lasts. */
  public void watch(long address) {
    long[] recent = entry(readable, address);
    long[] page = Page.is(recent, address) ? recent : pages.get(Page.floor(address));
    if (page != null) {
      Page.watch(page, address);
    }
  }

  /** Whether an access, which must be allowed, is at or near a watched address. */
  public boolean isWatched(long address, int sizeBytes) {
    for (long at = address & -Long.BYTES; at < address + sizeBytes; at += Long.BYTES) {
      if (Page.isWatched(page(at, false), at)) {
        return true;
      }
    }
    return false;
  }

  /** Whether an address's page has been touched. */
  public boolean hasPage(long address) {
    return Page.is(entry(readable, address), address) || pages.containsKey(Page.floor(address));
  }

  /** Whether the mappings allow an access. */
  public boolean allows(long address, int sizeBytes, boolean write) {
    return allows(address, write) && allows(address + sizeBytes - 1, write);
  }

  /** The segment of an access, which must be allowed. */
  public Segment segment(long address, boolean write) {
    return SEGMENTS[Page.segment(page(address, write), address)];
  }

  /** Loads 1, 2, 4 or 8 bytes at any alignment, and extends them with zeros. */
  public long load(long address, int sizeBytes) {
    if ((address & (sizeBytes - 1)) == 0) {
      return Page.get(page(address, false), address, sizeBytes);
    }
    int half = sizeBytes / 2;
    return load(address, half) | load(address + half, half) << (8 * half);
  }

  public void store(long address, int sizeBytes, long value) {
    if ((address & (sizeBytes - 1)) == 0) {
      long[] page = page(address, true);
      if (journal != null) {
        journal.add(address, sizeBytes, Page.get(page, address, Long.BYTES));
      }
      Page.set(page, address, sizeBytes, value);
    } else {
      int half = sizeBytes / 2;
      store(address, half, value);
      store(address + half, half, value >>> (8 * half));
    }
  }

  /** Stores consecutive 64-bit values. */
  public void storeLongs(long address, long... values) {
    for (int i = 0; i < values.length; i++) {
      store(address + (long) Long.BYTES * i, Long.BYTES, values[i]);
    }
  }

  public byte[] read(long address, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    while (bytes.remaining() >= Long.BYTES) {
      bytes.putLong(load(address + bytes.position(), Long.BYTES));
    }
    while (bytes.hasRemaining()) {
      bytes.put((byte) load(address + bytes.position(), 1));
    }
    return bytes.array();
  }

  /** Stores what remains in a buffer. */
  public void write(long address, ByteBuffer source) {
    ByteBuffer bytes = source.slice().order(ByteOrder.LITTLE_ENDIAN);
    while (bytes.remaining() >= Long.BYTES) {
      store(address + bytes.position(), Long.BYTES, bytes.getLong());
    }
    while (bytes.hasRemaining()) {
      store(address + bytes.position(), 1, bytes.get());
    }
  }

  public boolean isExecutable(long address) {
    Area area = mappings.at(address);
    return area != null && (area.protection() & EXECUTE) != 0;
  }

  private boolean allows(long address, boolean write) {
    if (Page.is(entry(write ? writable : readable, address), address)) {
      return true;
    }
    try {
      find(address, write);
      return true;
    } catch (Fault forbidden) {
      return false;
    }
  }

  private static boolean allows(Area area, boolean write) {
    return (area.protection() & (write ? WRITE : READ | WRITE | EXECUTE)) != 0;
  }

  private long[] page(long address, boolean write) {
    long[] page = entry(write ? writable : readable, address);
    return Page.is(page, address) ? page : find(address, write);
  }

  private long[] find(long address, boolean write) {
    Area area = mappings.at(address);
    if (area == null || !allows(area, write)) {
      throw Fault.segmentation(
          address,
          (write ? "it wrote to " : "it read from ")
              + Fault.hex(address)
              + ", which is "
              + describe(area));
    }
    long start = Page.floor(address);
    long[] page = pages.get(start);
    if (page == null) {
      page = Page.create(start, area.segment(), pager == null ? null : pager.contents(start));
      pages.put(start, page);
      watchWithin(page, start);
    }
    readable[index(start)] = page;
    if (write && isDecoded(address, 1)) {
      codeChanged();
    }
    if ((area.protection() & WRITE) != 0 && !isDecoded(start, Page.BYTES)) {
      writable[index(start)] = page;
    }
    return page;
  }

  private void watchWithin(long[] page, long start) {
    if (watched.overlap(start, Page.BYTES)) {
      for (long at = start; at < start + Page.BYTES; at += Long.BYTES) {
        if (watched.overlap(at, Long.BYTES)) {
          Page.watch(page, at);
        }
      }
    }
  }

  private static String describe(@Nullable Area area) {
    if (area == null) {
      return "not mapped";
    }
    if (area.protection() != 0) {
      return "read-only";
    }
    return area.segment() == Segment.STACK ? "beyond the end of a stack" : "protected";
  }

  private void withdraw(Area area) {
    forget(area.start(), area.end());
    if ((area.protection() & EXECUTE) != 0) {
      codeChanged();
    }
  }

  private void forget(long start, long end) {
    for (long address : pages.subMap(start, end).keySet()) {
      readable[index(address)] = absent;
      writable[index(address)] = absent;
    }
  }

  private static int index(long address) {
    return (int) (address >>> Page.SHIFT) & (TABLE_ENTRIES - 1);
  }
}
