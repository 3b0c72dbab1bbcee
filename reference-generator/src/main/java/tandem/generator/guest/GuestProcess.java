package tandem.generator.guest;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.elf.Executable;
import tandem.generator.guest.elf.Image;
import tandem.generator.guest.elf.Isa;
import tandem.generator.guest.elf.LoadedObject;
import tandem.generator.guest.elf.Symbols.Symbol;
import tandem.generator.guest.engine.Engine;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.engine.InstructionSet;
import tandem.generator.guest.engine.Step;
import tandem.generator.guest.engine.Trail;
import tandem.generator.guest.linux.Binary;
import tandem.generator.guest.linux.Kernel;
import tandem.generator.guest.linux.Processes;
import tandem.generator.guest.memory.Fault;
import tandem.generator.guest.memory.Mappings.Area;
import tandem.generator.guest.memory.Memory;
import tandem.generator.guest.runtime.Library;
import tandem.generator.guest.runtime.StreamOwners;
import tandem.generator.riscv.Riscv;
import tandem.generator.x86.X86;
import tandem.pipe.CallTree;
import tandem.pipe.Generator;
import tandem.pipe.Sites;
import tandem.pipe.Watch;
import tandem.pipe.failure.Failure;

/** One running executable: its memory, its kernel, and the engine that runs its threads. */
final class GuestProcess {
  final Kernel kernel;

  private final Binary binary;
  private final Memory memory = new Memory();
  private final Engine engine;
  private final Library library;

  GuestProcess(
      Processes all,
      Generator generator,
      @Nullable Watch watch,
      GuestProgram.Job job,
      int hotRuns) {
    binary = job.binary();
    Executable executable = binary.executable();
    InstructionSet instructionSet = instructionSet(executable.isa());
    kernel = new Kernel(all, generator, watch, instructionSet, memory, binary, job.launch());
    library = Library.of(kernel, memory, watch != null && watch.wantsSites());
    if (watch != null) {
      StreamOwners owners = new StreamOwners(memory);
      kernel.image().listen(owners);
      watch.exempt(owners);
    }
    CallTree calls = generator.calls();
    Trail.Root root = calls == null ? null : new Trail.Root(calls, calls.root(library::frames));
    Engine.Host host =
        new Engine.Host(
            kernel,
            kernel.signals()::areQuiet,
            library::hookAt,
            library::isRacy,
            library.suspicion(),
            library.tracker(),
            watch,
            root);
    engine = new Engine(generator, instructionSet, memory, host, hotRuns);
    Iterator<Symbol> variables = executable.symbols().objects().iterator();
    kernel.firstThread().then(hart -> nameNext(hart, variables));
  }

  /** Runs one of its threads until that is blocked. */
  void run(int thread) {
    Hart hart = kernel.threads().hart(thread);
    kernel.beforeTurn(hart);
    while (!hart.out.blocked()) {
      try {
        engine.run(hart);
      } catch (Fault fault) {
        Step fatal =
            h -> {
              throw Failure.workload(fault.sentence(place(hart)));
            };
        // A thread that speculates may have come to it by mistake.
        hart.then(h -> kernel.signals().raise(h, fault, fatal));
        hart.speculation.pauses();
      }
    }
  }

  Sites sites() {
    return library.sites();
  }

  private static InstructionSet instructionSet(Isa isa) {
    return switch (isa) {
      case RISCV -> new Riscv();
      case X86_64 -> new X86();
    };
  }

  private void nameNext(Hart hart, Iterator<Symbol> variables) {
    if (!variables.hasNext()) {
      kernel.nameLoaderAndStack(hart);
      return;
    }
    Symbol variable = variables.next();
    Area area = memory.mappings().at(variable.address());
    if (area != null) {
      hart.out.name(variable.address(), variable.sizeBytes(), area.segment(), variable.name());
    }
    hart.then(h -> nameNext(h, variables));
  }

  private String place(Hart hart) {
    Image image = kernel.image();
    String thread = "thread " + hart.number + " of " + binary.name();
    Symbol function = image.functionAt(hart.pc);
    LoadedObject object = image.objectAt(hart.pc);
    if (object != null && !object.isProgram()) {
      String name = function == null ? "" : function.name() + " of ";
      return thread + ", in " + name + object.name() + " (pc " + Fault.hex(hart.pc) + ")";
    }
    if (function != null) {
      return thread + ", in " + function.name() + " (pc " + Fault.hex(hart.pc) + ")";
    }
    boolean hasStack = memory.allows(hart.stackPointer(), Long.BYTES, false);
    Symbol caller = hasStack ? image.functionAt(hart.returnAddress() - 1) : null;
    return thread
        + ", at pc "
        + Fault.hex(hart.pc)
        + (caller == null ? "" : ", called from " + caller.name());
  }
}
