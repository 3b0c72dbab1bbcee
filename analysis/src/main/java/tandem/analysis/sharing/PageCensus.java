package tandem.analysis.sharing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;
import tandem.analysis.csv.Csv;
import tandem.pipe.failure.Failure;
import tandem.simulator.memory.Access;
import tandem.simulator.memory.ForwardingMemory;
import tandem.simulator.memory.MemorySystem;
import tandem.simulator.memory.PageCounts;
import tandem.simulator.memory.Parts;
import tandem.simulator.memory.Probe;
import tandem.simulator.statistics.Statistics;
import tandem.simulator.time.Stall;

/** DSMSim's statistics for every page of a cluster: its accesses, and what the protocol did. */
public final class PageCensus implements Probe {
  private static final class Use {
    final long firstAddress;
    final BitSet readers = new BitSet();
    final BitSet writers = new BitSet();
    long reads;
    long writes;

    Use(long firstAddress) {
      this.firstAddress = firstAddress;
    }
  }

  private final Map<Long, Use> uses = new HashMap<>();
  private @Nullable Statistics statistics;
  private @Nullable PageCounts counts;

  @Override
  public void attach(Parts parts) {
    statistics = parts.statistics();
    statistics.watch(
        (reading, afresh) -> {
          if (afresh) {
            uses.clear();
          }
        });
  }

  @Override
  public void pages(PageCounts kept) {
    counts = kept;
  }

  @Override
  public MemorySystem wrap(MemorySystem memory) {
    if (counts == null) {
      throw Failure.input("--pages needs a cluster, such as -m now; this machine shares no pages.");
    }
    return new Watched(memory, Objects.requireNonNull(statistics), counts.pageBytes());
  }

  /** A row for each page that was used or moved, in order of address. */
  public String toCsv() {
    PageCounts protocol = Objects.requireNonNull(counts);
    Map<Long, long[]> byPage = protocol.byPage();
    Set<Long> pages = new TreeSet<>(Long::compareUnsigned);
    pages.addAll(byPage.keySet());
    pages.addAll(uses.keySet());
    StringBuilder text = new StringBuilder();
    try (CSVPrinter csv = Csv.printer(text)) {
      csv.printRecord(
          Stream.concat(
              Stream.of("page", "region", "reads", "writes", "readers", "writers"),
              protocol.columns().stream()));
      for (long page : pages) {
        Use use = uses.getOrDefault(page, new Use(page));
        String region = Objects.requireNonNull(statistics).regions().nameOf(use.firstAddress);
        List<Object> row =
            new ArrayList<>(List.of("0x" + Long.toHexString(page), Csv.inert(region)));
        row.addAll(
            List.of(use.reads, use.writes, use.readers.cardinality(), use.writers.cardinality()));
        LongStream.of(byPage.getOrDefault(page, new long[protocol.columns().size()]))
            .forEach(row::add);
        csv.printRecord(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** It offers no lookahead, so that it sees every access. */
  private final class Watched extends ForwardingMemory {
    private final Statistics counted;
    private final int pageBytes;

    Watched(MemorySystem memory, Statistics counted, int pageBytes) {
      super(memory);
      this.counted = counted;
      this.pageBytes = pageBytes;
    }

    @Override
    public long access(
        int processor, Access access, long address, int size, long time, Stall stall) {
      if (access != Access.FETCH && counted.counting()) {
        Use use = uses.computeIfAbsent(address & -pageBytes, page -> new Use(address));
        if (access != Access.WRITE) {
          use.reads++;
          use.readers.set(processor);
        }
        if (access != Access.READ) {
          use.writes++;
          use.writers.set(processor);
        }
      }
      return memory.access(processor, access, address, size, time, stall);
    }
  }
}
