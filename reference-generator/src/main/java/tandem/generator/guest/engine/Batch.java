package tandem.generator.guest.engine;

/**
 * The arrays that translated code writes its records to. The length of each is a power of two, and
 * {@link Port#MAX_UNCHECKED_WORDS} more.
 *
 * @param overwritten beside each store, the word of memory as it was, for a {@link Speculation}
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Batch(long[] words, long[] overwritten) {
  Batch(long[] words) {
    this(words, new long[words.length]);
  }
}
