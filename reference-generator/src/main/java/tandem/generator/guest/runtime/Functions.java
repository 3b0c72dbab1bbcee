package tandem.generator.guest.runtime;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.elf.Symbols;
import tandem.generator.guest.elf.Symbols.Symbol;
import tandem.generator.guest.engine.Step;

/**
 * The functions of one loaded object, which can be hooked by name.
 *
 * @param prefixes what may stand before a name
 * @param wrapper gives the step that is installed for each hook
 */
record Functions(Symbols symbols, Hooks hooks, List<String> prefixes, UnaryOperator<Step> wrapper) {
  Functions(Symbols symbols, Hooks hooks) {
    this(symbols, hooks, List.of(""), UnaryOperator.identity());
  }

  /** Only glibc has these aliases, so a static program's own {@code sem_wait} is left alone. */
  Functions underGlibcAliases() {
    return new Functions(symbols, hooks, List.of("___", "__", "__new_"), wrapper);
  }

  Functions wrapped(UnaryOperator<Step> wrap) {
    return new Functions(symbols, hooks, prefixes, wrap);
  }

  @Nullable Long address(String function) {
    for (String prefix : prefixes) {
      Symbol symbol = symbols.named(prefix + function);
      if (symbol != null) {
        return symbol.address();
      }
    }
    return null;
  }

  /** Does nothing if the object has no such function. */
  void hook(String function, Step step) {
    Long address = address(function);
    if (address != null) {
      hooks.put(address, wrapper.apply(step));
    }
  }

  /** The same for a step that tells the thread's speculation how to undo what it changes. */
  void hookReversibly(String function, Step step) {
    wrapped(hook -> new Step.Reversible(wrapper.apply(hook))).hook(function, step);
  }

  void hookReversibly(List<String> functions, Step step) {
    for (String function : functions) {
      hookReversibly(function, step);
    }
  }

  void hook(List<String> functions, Step step) {
    for (String function : functions) {
      hook(function, step);
    }
  }
}
