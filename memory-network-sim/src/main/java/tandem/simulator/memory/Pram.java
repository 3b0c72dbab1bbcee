package tandem.simulator.memory;

import tandem.pipe.Words;
import tandem.simulator.time.Lookahead;
import tandem.simulator.time.SimThread;
import tandem.simulator.time.Stall;

/** The parallel random-access machine: every access takes the same time, and none conflicts. */
public final class Pram implements MemorySystem, Lookahead {
  private final long accessCycles;

  public Pram(Parts parts) {
    this(parts.machine().cycles("memory.latency", 1, 1 << 30));
  }

  public Pram(long accessCycles) {
    this.accessCycles = accessCycles;
  }

  @Override
  public long access(int processor, Access access, long address, int size, long time, Stall stall) {
    return time + accessCycles;
  }

  @Override
  public Lookahead lookahead() {
    return this;
  }

  @Override
  public void run(SimThread thread) {
    long[] words = thread.words;
    long clock = thread.clock;
    long counts = 0;
    int end = thread.runLimit();
    int at = thread.position;
    for (; at < end; at++) {
      long word = words[at];
      if (!Words.isPlain(word)) {
        break;
      }
      clock += Words.cycles(word) + accessCycles;
      counts += word & SimThread.COUNTS;
    }
    thread.ranThrough(this, at, clock, counts, accessCycles);
  }

  @Override
  public void undo(SimThread thread, long word, int position) {}
}
