package tandem.protocol;

import tandem.failure.Failure;

/** A program that is another, but for what a subclass adds. */
public abstract class ForwardingProgram implements Program {
  protected final Program program;

  protected ForwardingProgram(Program program) {
    this.program = program;
  }

  @Override
  public Hello hello() {
    return program.hello();
  }

  @Override
  public void run() {
    program.run();
  }

  @Override
  public void finish() {
    program.finish();
  }

  @Override
  public Failure explain(Failure failure) {
    return program.explain(failure);
  }

  @Override
  public void close() {
    program.close();
  }
}
