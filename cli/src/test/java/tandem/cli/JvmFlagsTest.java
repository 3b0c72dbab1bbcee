package tandem.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class JvmFlagsTest {
  /** The JVM ignores a command for a method that has been renamed, and the run is only slower. */
  @Test
  void everyCompileCommandNamesAMethodThatExists() throws IOException, ClassNotFoundException {
    String flags = Files.readString(Path.of("src/main/dist/jvm.flags"));
    List<MatchResult> commands =
        Pattern.compile("CompileCommand=\\w+,(\\S+)::(\\S+)").matcher(flags).results().toList();

    assertFalse(commands.isEmpty());
    for (MatchResult command : commands) {
      String owner = command.group(1).replace("generator.*", "generator.x86.units.FloatLane");
      Class<?> type = Class.forName(owner, false, getClass().getClassLoader());
      String names = command.group(2).replace("*", ".*");
      assertTrue(
          Arrays.stream(type.getDeclaredMethods())
              .anyMatch(method -> method.getName().matches(names)),
          command.group());
    }
  }
}
