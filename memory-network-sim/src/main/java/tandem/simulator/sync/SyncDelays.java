package tandem.simulator.sync;

import tandem.simulator.memory.Access;
import tandem.simulator.memory.ForwardingMemory;
import tandem.simulator.memory.MemorySystem;
import tandem.simulator.statistics.Statistics;
import tandem.simulator.time.Stall;

/**
 * The memory as locks, barriers and flags use it. Their time counts as waiting, so this also counts
 * how much of it their accesses, and each poll of a spin, spend in the network.
 */
public final class SyncDelays extends ForwardingMemory {
  private final long[] latency;
  private final long[] contention;

  public SyncDelays(MemorySystem memory, Statistics statistics) {
    super(memory);
    latency = statistics.counter("sync_latency");
    contention = statistics.counter("sync_contention");
  }

  @Override
  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    stall.clear();
    long done = memory.access(processor, access, address, size, time, stall);
    latency[processor] += stall.latency;
    contention[processor] += stall.contention;
    return done;
  }
}
