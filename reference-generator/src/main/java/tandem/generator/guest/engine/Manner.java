package tandem.generator.guest.engine;

import tandem.generator.guest.memory.Memory;
import tandem.generator.guest.memory.Page;

/**
 * How translated code makes an instruction's accesses. Each manner is slower than the one before,
 * and copes with more. The interpreter sees which one an instruction needs.
 */
enum Manner {
  /**
   * Inline, for an aligned access to the plain bytes of a page. A vector need lie only at a word.
   */
  PLAIN,
  /** Inline, for an aligned word or less in any plain line of a page. */
  LINES,
  /** Inline, for an aligned word or less among any of a page's bytes that are not watched. */
  MIXED,
  /** By a call of the {@link Port}. */
  CALLED;

  /** What an access needs. Every manner leaves a page's first use alone. */
  static Manner of(Memory memory, long address, int sizeBytes, boolean write) {
    long[] page = Memory.entry(write ? memory.writable : memory.readable, address);
    if (Page.isPlainFor(page, address, sizeBytes)) {
      return PLAIN;
    }
    if (sizeBytes <= Long.BYTES && Page.holds(page, address, sizeBytes)) {
      return Page.isInPlainLine(page, address) ? LINES : MIXED;
    }
    return memory.hasPage(address) ? CALLED : PLAIN;
  }
}
