package tandem.pipe.channel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import tandem.pipe.Window;
import tandem.pipe.failure.Failure;

/**
 * Where batches wait to be read: for each thread, a ring of as many slots as its window.
 *
 * <p>Between two JVMs the rings lie in one mapped file. They are used again and again, so a
 * reference costs two copies between warm pages, where a queue would touch fresh ones.
 */
final class BatchSlots implements AutoCloseable {
  static final String FILE = "batches";

  private final Window window;
  private final @Nullable FileChannel file;
  private final @Nullable LongBuffer[] rings = new LongBuffer[Window.MAX_THREADS];

  private BatchSlots(Window window, @Nullable FileChannel file) {
    this.window = window;
    this.file = file;
  }

  static BatchSlots onHeap(Window window) {
    return new BatchSlots(window, null);
  }

  static BatchSlots mapped(Window window, Path folder) {
    try {
      return new BatchSlots(
          window,
          FileChannel.open(
              folder.resolve(FILE),
              StandardOpenOption.CREATE,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE));
    } catch (IOException e) {
      throw Failure.host("cannot open the channel in " + folder, e);
    }
  }

  /**
   * Gives a thread's ring its disk space, before its first batch. A store to a mapped page that the
   * file system has no room for would kill the JVM, whereas a write reports it.
   */
  void reserve(int thread) {
    if (file == null || rings[thread] != null) {
      return;
    }
    try {
      ByteBuffer zeros = ByteBuffer.allocate(ringWords(thread) * Long.BYTES);
      while (zeros.hasRemaining()) {
        file.write(zeros, offsetBytes(thread) + zeros.position());
      }
    } catch (IOException e) {
      throw Failure.host("there is no room left for the channel", e);
    }
    ring(thread);
  }

  void put(int thread, int slot, long[] words, int from, int count) {
    ring(thread).put(slot * window.slotWords(), words, from, count);
  }

  void get(int thread, int slot, int from, long[] into, int count) {
    ring(thread).get(slot * window.slotWords() + from, into, 0, count);
  }

  void putMarks(int thread, int slot, long[] marks, int count) {
    ring(thread).put(slot * window.slotWords() + window.batchWords(), marks, 0, count);
  }

  void getMarks(int thread, int slot, int from, long[] into, int count) {
    ring(thread).get(slot * window.slotWords() + window.batchWords() + from, into, 0, count);
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw Failure.host("cannot close the channel", e);
    }
  }

  private LongBuffer ring(int thread) {
    LongBuffer ring = rings[thread];
    if (ring == null) {
      ring = file == null ? LongBuffer.allocate(ringWords(thread)) : map(file, thread);
      rings[thread] = ring;
    }
    return ring;
  }

  private LongBuffer map(FileChannel file, int thread) {
    try {
      long sizeBytes = (long) ringWords(thread) * Long.BYTES;
      return file.map(FileChannel.MapMode.READ_WRITE, offsetBytes(thread), sizeBytes)
          .order(ByteOrder.nativeOrder())
          .asLongBuffer();
    } catch (IOException e) {
      throw Failure.host("cannot map the channel", e);
    }
  }

  private int ringWords(int thread) {
    return window.batches(thread) * window.slotWords();
  }

  private long offsetBytes(int thread) {
    return (long) window.wordsBelow(thread) * Long.BYTES;
  }
}
