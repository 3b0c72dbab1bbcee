package tandem.generator.guest.engine;

import org.jspecify.annotations.Nullable;

/**
 * The locals in which translated code keeps what it has found out about an address.
 *
 * @param offset of the address in its page
 * @param plain that page's plain bytes or plain lines, by the {@link Manner}
 * @param record the address and the segment, in their places in a short record
 */
record Lookup(int page, int address, int offset, int plain, int record) {
  static final int LOCALS = 9;

  /** Those of an access that stands alone, or else of a {@linkplain Neighbours leader}. */
  static Lookup of(Neighbours.@Nullable Part part) {
    int first = RegionWriter.FIRST_LOOKUP + (part == null ? 0 : 1 + part.leader()) * LOCALS;
    return new Lookup(first, first + 1, first + 3, first + 5, first + 7);
  }
}
