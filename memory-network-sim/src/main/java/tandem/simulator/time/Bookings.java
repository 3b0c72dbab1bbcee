package tandem.simulator.time;

/** The times for which each of many resources is taken. Its two forms give the same answers. */
public interface Bookings {
  /** The faster form for bookings of about this length. */
  static Bookings of(Timeline timeline, int resources, long usualCycles) {
    return usualCycles <= 16
        ? new CycleMap(timeline, resources)
        : new Calendars(timeline, resources);
  }

  /** Books the first free stretch of {@code cycles} at or after {@code time}; returns its start. */
  long reserve(int resource, long time, long cycles);

  /**
   * A short cut: books some of a chain's resources from the first on, each a step later than the
   * last, but none that is not free at once. Returns the index of the first that it has not booked.
   */
  default int reserveWhileFree(
      int[] chain, int from, int to, long time, long stepCycles, long cycles) {
    return from;
  }

  /** Where {@link #reserve} would start, with nothing booked. */
  long firstFree(int resource, long time, long cycles);

  /** The earliest time in an interval from which the rest of it is free. */
  long freeFrom(int resource, long from, long until);

  /** Books an interval, whether or not some of it is booked already. */
  void hold(int resource, long from, long until);
}
