package tandem.cli.runtime;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tandem.pipe.failure.Failure;

@Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WildJumpTest {
  @Test
  void translatedCodeFaultsWhereverItJumps(@TempDir Path folder) {
    Built built = Built.of(folder, Toolchain.STATIC_RISCV, "wild.c");

    String sentence = assertThrows(Failure.class, () -> built.run("pram")).getMessage();

    assertTrue(sentence.contains("it jumped to 0x8000000000000000, which is not code"), sentence);
  }
}
