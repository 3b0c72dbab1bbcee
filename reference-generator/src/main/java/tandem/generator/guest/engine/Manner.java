package tandem.generator.guest.engine;

import tandem.generator.guest.memory.Memory;
import tandem.generator.guest.memory.Page;

/**
 * How translated code makes an instruction's accesses. Each manner is slower than the one before,
 * and copes with more. The interpreter sees which one an instruction needs.
 */
enum Manner {
  /** Inline, for an aligned access to a plain page. */
  PLAIN,
  /** Inline, for an aligned access to a page that has several segments or some watched words. */
  MIXED,
  /** By a call of the {@link Port}. */
  CALLED;

  /** What an access of up to eight bytes needs. Every manner leaves a page's first use alone. */
  static Manner of(Memory memory, long address, int sizeBytes, boolean write) {
    long[] page = Memory.entry(write ? memory.writable : memory.readable, address);
    if (Page.isPlainFor(page, address, sizeBytes)) {
      return PLAIN;
    }
    if (Page.obstacles(page, address, sizeBytes) == 0) {
      return MIXED;
    }
    return memory.hasPage(address) ? CALLED : PLAIN;
  }
}
