package tandem.simulator.memory;

import tandem.simulator.statistics.Holdup;
import tandem.simulator.time.SimThread;

/** A probe that follows each thread through the program's code, by its batches' marks. */
public interface Follower extends Probe {
  /** A thread's event is next: its step if it has one, or else its next record or batch. */
  void event(SimThread thread);

  /** A processor's caches are about to lose a line, or to hear of another's request for one. */
  void snooped(int processor, long address);

  /** A thread has a new batch, with these marks. */
  void took(SimThread thread, long[] marks);

  /** On an out-of-order core: some of the cycles that the latest event's record has taken. */
  void held(int processor, Holdup holdup, long cycles);
}
