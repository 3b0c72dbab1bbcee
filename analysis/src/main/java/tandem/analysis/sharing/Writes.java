package tandem.analysis.sharing;

/**
 * For each byte of a unit, the stamp of its last write, or 0. Bytes are kept in grains, which are
 * as large as the writes so far allow.
 */
final class Writes {
  private long[] stamps;
  private int grainShift;

  /** At first every byte has one stamp. */
  Writes(int unitShift, long stamp) {
    grainShift = unitShift;
    stamps = new long[] {stamp};
  }

  long stampAt(int offset) {
    return stamps[offset >> grainShift];
  }

  void stamp(int offset, int size, long stamp) {
    int finer = grainShift - Integer.numberOfTrailingZeros(offset | size);
    if (finer > 0) {
      long[] coarse = stamps;
      stamps = new long[coarse.length << finer];
      for (int grain = 0; grain < stamps.length; grain++) {
        stamps[grain] = coarse[grain >> finer];
      }
      grainShift -= finer;
    }
    for (int grain = offset >> grainShift; grain < (offset + size) >> grainShift; grain++) {
      stamps[grain] = stamp;
    }
  }
}
