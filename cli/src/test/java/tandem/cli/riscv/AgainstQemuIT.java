package tandem.cli.riscv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tandem.cli.Tools;
import tandem.cli.riscv.Bench.Outcome;

/** Programs print what they print under QEMU, and give one result however they are run. */
class AgainstQemuIT {
  private Bench bench;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    bench = new Bench(folder);
  }

  @Test
  void theCLibraryWorksAndTheExitStatusReachesTheUser() throws Exception {
    bench.build("library.c", "");
    assertEquals(
        42, sameAsQemu("./library a -b", "run ./library --transport fifo -- a -b").status());
  }

  @Test
  void pthreadsGiveOneResultUnderEveryOrderAndWhenReplayed() throws Exception {
    bench.build("threads.c", "");
    Outcome plain = sameAsQemu("./threads", "run ./threads --transport chronicle");
    assertEquals(4 * 50, plain.count("barriers"));
    assertTrue(plain.count("locks") >= 5 * 4 * 50, "five locks in each round of each thread");
    assertEquals(plain, bench.tandem("run ./threads --order all"));
    assertEquals(plain, bench.tandem("run ./threads --order shared --record threads.trace"));
    assertEquals(plain.result(), bench.tandem("replay threads.trace").result());
  }

  @Test
  void aStrippedProgramSynchronizesByAtomicsAndFutexes() throws Exception {
    bench.build("threads.c", "-s");
    Outcome plain = sameAsQemu("./threads", "run ./threads");
    assertEquals(0, plain.count("locks"));
    assertEquals(plain, bench.tandem("run ./threads --order all"));
  }

  @Test
  void fourThreadsShareOneProcessor() throws Exception {
    bench.build("threads.c", "");
    sameAsQemu("./threads", "run ./threads -p 1 --set scheduler.quantum=10us");
  }

  @Test
  void anOpenMpSourceIsCompiledAndUsesEveryProcessor() throws Exception {
    bench.build("openmp.c", "-fopenmp");
    Outcome plain = sameAsQemu("./openmp", "run openmp.c");
    assertEquals(plain.out(), bench.tandem("run ./openmp --order all").out());
  }

  @Test
  void theCppLibraryWorks() throws Exception {
    bench.build("standard.cpp", "-O0");
    sameAsQemu("./standard", "run ./standard");
  }

  @Test
  void theMacrosMakeTrueBarriers() throws Exception {
    Tools.needForC("m4");
    List<String> m4 =
        List.of(
            "m4",
            Bench.EXAMPLES.resolve("parmacs.m4").toString(),
            Bench.SOURCES.resolve("macros.c.in").toString());
    Files.writeString(bench.folder().resolve("macros.c"), bench.run(m4, "-Uindex").out());
    bench.build("macros.c", "");
    Outcome outcome = sameAsQemu("./macros", "run ./macros");
    assertEquals("total 60\n", outcome.out());
    assertEquals(2 * 4 * 10, outcome.count("barriers"));
  }

  private Outcome sameAsQemu(String qemu, String tandem) throws Exception {
    Outcome expected = bench.qemu(qemu);
    Outcome actual = bench.tandem(tandem);
    assertFalse(expected.out().isEmpty());
    assertEquals(expected.err(), actual.err());
    assertEquals(expected.out(), actual.out());
    assertEquals(expected.status(), actual.status());
    return actual;
  }
}
