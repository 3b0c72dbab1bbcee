package tandem.analysis.sharing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tandem.analysis.causes.Cause;

class UnitTest {
  /** The plain way: each processor has a flag for every byte that it has yet to be told of. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7, 64, 1024})
  void transfersAreThoseOfAFlagForEachByteAndProcessor(int processors) {
    Random random = new Random(processors);
    for (int trial = 0; trial < 40; trial++) {
      Unit unit = new Unit(0, 6);
      BitSet[] untold = Stream.generate(BitSet::new).limit(processors).toArray(BitSet[]::new);
      Copies[] copies = IntStream.range(0, processors).mapToObj(Copies::new).toArray(Copies[]::new);
      boolean[] stale = new boolean[processors];
      BitSet users = new BitSet();
      long transfers = 0;
      long trueTransfers = 0;
      int writeOneIn = 2 + random.nextInt(30);
      int p = 0;
      for (int step = 0; step < 1500; step++) {
        p = random.nextInt(3) == 0 ? random.nextInt(processors) : p;
        boolean write = random.nextInt(writeOneIn) == 0;
        int size = step < 100 ? 8 : 1 << random.nextInt(4);
        int offset = step < 700 ? size * random.nextInt(64 / size) : random.nextInt(65 - size);
        copies[p].seek(0);
        unit.touch(copies[p], write, offset, size, true, Cause.CONFLICT);

        users.set(p);
        transfers += stale[p] ? 1 : 0;
        stale[p] = false;
        if (!untold[p].get(offset, offset + size).isEmpty()) {
          trueTransfers++;
          untold[p].clear();
        }
        for (int other = 0; write && other < processors; other++) {
          if (other != p) {
            stale[other] = true;
            untold[other].set(offset, offset + size);
          }
        }
      }
      assertEquals(users.cardinality(), unit.users);
      assertEquals(transfers, unit.transfers);
      assertEquals(trueTransfers, unit.trueTransfers);
    }
  }
}
