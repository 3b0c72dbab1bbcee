package tandem.generator.guest.engine;

import tandem.pipe.BatchWriter;

/**
 * The arrays that translated code writes its records to. The length of each is a power of two, and
 * {@link Port#MAX_UNCHECKED_WORDS} more.
 *
 * @param overwritten beside each store of a {@link Speculation}, the word of memory as it was.
 *     Other stores leave theirs anywhere.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Batch(long[] words, long[] overwritten) {
  Batch(long[] words) {
    this(words, new long[2 * BatchWriter.PRESUMING_WORDS + Port.MAX_UNCHECKED_WORDS]);
  }
}
