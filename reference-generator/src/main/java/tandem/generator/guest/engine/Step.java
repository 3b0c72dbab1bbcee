package tandem.generator.guest.engine;

/**
 * Work that the host does for a guest thread. A step writes at most one record, since any record
 * may block the thread, and names the step that follows with {@link Hart#then}.
 */
@FunctionalInterface
public interface Step {
  void run(Hart hart);

  /** A hook that a {@link Speculation} may run, with the steps that follow from it. */
  record Reversible(Step step) implements Step {
    @Override
    public void run(Hart hart) {
      step.run(hart);
    }
  }
}
