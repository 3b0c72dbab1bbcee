package tandem.generator.guest.engine;

/**
 * The arrays that translated code writes to.
 *
 * @param words the records. Its length is a power of two, and {@link Port#MAX_UNCHECKED_WORDS}
 *     more.
 * @param overwritten {@linkplain Journal#beside beside} each store, the words of memory as they
 *     were
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Batch(long[] words, long[] overwritten) {
  Batch(long[] words) {
    this(words, new long[2 * words.length]);
  }
}
