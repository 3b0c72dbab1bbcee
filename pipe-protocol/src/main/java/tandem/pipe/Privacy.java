package tandem.pipe;

import org.jspecify.annotations.Nullable;

/**
 * Guesses which ordered accesses no other thread is about to meet, and so are worth presuming:
 * those to a word that one thread has used many times in a row, and those of an instruction that
 * has not lately come to a word after another thread. A wrong guess costs only the host's time.
 */
final class Privacy {
  private static final int WORD_BITS = 13;
  private static final int SOURCE_BITS = 10;
  private static final int WORD_STREAK = 4;
  private static final int SOURCE_STREAK = 64;

  /** A word's streak must be twice as long after each wrong guess, up to so many. */
  private static final int MOST_MISTAKES = 12;

  /** The latest word to have come to a place in the table. */
  private static final class Word {
    long address = -1;
    int user;
    int streak;
    int mistakes;
  }

  private final @Nullable Word[] words = new Word[1 << WORD_BITS];
  private final int[] sourceStreaks = new int[1 << SOURCE_BITS];

  /** Notes an ordered access from a {@linkplain Watch source}, and returns the guess. */
  boolean use(int thread, long source, long address) {
    Word word = word(address);
    boolean known = word.address == Claims.word(address);
    boolean met = known && word.user != thread;
    word.address = Claims.word(address);
    word.user = thread;
    word.mistakes = known ? word.mistakes : 0;
    word.streak = known && !met ? Math.min(word.streak + 1, WORD_STREAK << MOST_MISTAKES) : 0;
    int at = Claims.hash(source, SOURCE_BITS);
    sourceStreaks[at] = met ? 0 : Math.min(sourceStreaks[at] + 1, SOURCE_STREAK);
    return word.streak >= WORD_STREAK << word.mistakes
        || (sourceStreaks[at] == SOURCE_STREAK && word.mistakes == 0);
  }

  void provedWrong(long address) {
    Word word = word(address);
    word.mistakes = Math.min(MOST_MISTAKES, word.mistakes + 1);
  }

  private Word word(long address) {
    int at = Claims.hash(Claims.word(address), WORD_BITS);
    Word word = words[at];
    if (word == null) {
      word = new Word();
      words[at] = word;
    }
    return word;
  }
}
