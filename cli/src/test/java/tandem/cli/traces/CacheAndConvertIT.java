package tandem.cli.traces;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tandem.cli.Launcher;

class CacheAndConvertIT {
  /** With two lines of 16 bytes, 0 and 20 share a set unless there is only one. */
  private static final String TRACE = "==1== Lackey\n L 0,4\n S 20,4\n L 0,4\nI  e,4\n";

  @TempDir Path folder;

  @Test
  void everyCombinationThatIsACacheComesOutAsCsv() throws Exception {
    Launcher.Outcome outcome =
        new Launcher(folder)
            .run(
                "cache - --size 32 --ways 1,3,full --line 16 --refs data --classify --csv -",
                TRACE);
    assertEquals(
        """
        size,ways,line,policy,accesses,hits,misses,miss_ratio,evictions,bytes_from_memory,bytes_to_memory,compulsory,capacity,conflict
        32,1,16,lru,3,0,3,1.0,2,48,16,2,0,1
        32,2,16,lru,3,1,2,0.6666666666666666,0,32,16,2,0,0
        """,
        outcome.out());
    assertTrue(
        outcome.err().contains("sets of 3 lines of 16 bytes, so that cache is left out"),
        outcome.err());
  }

  @Test
  void aStudyOfSeveralProcessorsSaysWhose() throws Exception {
    Launcher tandem = new Launcher(folder);
    String trace = "0 r a0\n1 w a0\n1 r f0\n";
    assertTrue(
        tandem.run("cache -", trace).out().contains("3 references of all 2 processors, merged"));
    assertTrue(
        tandem
            .run("cache - --processor 1", trace)
            .out()
            .contains("2 references of processor 1 alone"));
  }

  @Test
  void aConversionTakesAWindowAndAFailedOneLosesNothing() throws Exception {
    Launcher tandem = new Launcher(folder);
    assertEquals(0, tandem.run("trace convert - --skip 1 --out t", TRACE).status());
    assertEquals(
        "w 20 4\nr 0 4\n", tandem.run("trace convert t --to xdin --limit 2").succeeded().out());
    assertEquals("1 20\n0 0\n2 e\n", tandem.run("trace convert t --to din").succeeded().out());

    byte[] before = Files.readAllBytes(folder.resolve("t"));
    Launcher.Outcome failed = tandem.run("trace convert - --out t", TRACE + " L 1g,4\n");
    assertEquals(2, failed.status());
    assertTrue(
        failed.err().startsWith("tandem: standard input, line 6: expected a hexadecimal address"),
        failed.err());
    assertArrayEquals(before, Files.readAllBytes(folder.resolve("t")));
    assertFalse(Files.exists(folder.resolve("t.partial")));
  }
}
