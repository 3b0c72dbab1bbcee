package tandem.generator.guest.engine;

import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.memory.Memory;
import tandem.pipe.FastForward;
import tandem.pipe.Generator;
import tandem.pipe.Order;
import tandem.pipe.Watch;

/** Runs a thread until it is blocked: its steps, its translated regions, and the interpreter. */
public final class Engine {
  /** How often a block is interpreted before it is worth translating. */
  public static final int HOT_RUNS = 3000;

  private final BooleanSupplier undisturbed;
  private final Batch batch;
  private final Watchpoints watchpoints;
  private final @Nullable Tracker sites;
  private final Code code;
  private final Interpreter interpreter;
  private final Translator translator;
  private final Translator silentTranslator;
  private final @Nullable FastForward fastForward;

  /** Whether the regions are those for fast-forwarding. */
  private boolean silent;

  private final int hotRuns;
  private final Trail.@Nullable Root root;

  /**
   * What the host adds to the guest's code.
   *
   * @param undisturbed whether no signal is to be expected, so that threads may speculate
   * @param hooks by the address of a function's first instruction
   * @param racy accepts the pcs of code that shares data without a lock
   * @param suspicion is asked about the accesses that are not to a thread's own frame
   * @param sites numbers each access's place in the code, if a watch wants that
   * @param watch the generator's, in terms of this memory's addresses
   * @param root where a profile has its threads begin, if there is one
   */
  public record Host(
      Step systemCall,
      BooleanSupplier undisturbed,
      LongFunction<@Nullable Step> hooks,
      LongPredicate racy,
      Suspicion suspicion,
      @Nullable Tracker sites,
      @Nullable Watch watch,
      Trail.@Nullable Root root) {}

  /** A {@code hotRuns} of {@link Integer#MAX_VALUE} leaves everything to the interpreter. */
  public Engine(
      Generator generator, InstructionSet instructionSet, Memory memory, Host host, int hotRuns) {
    Order order = generator.terms().order();
    Watch watch = host.watch();
    undisturbed = host.undisturbed();
    batch = new Batch(generator.batch());
    sites = host.sites();
    watchpoints = new Watchpoints(memory, watch);
    code =
        new Code(
            instructionSet.newLifter(memory),
            memory,
            generator.terms(),
            host.hooks(),
            host.racy(),
            watchpoints);
    interpreter = new Interpreter(memory, generator, instructionSet, host, watchpoints);
    root = host.root();
    translator =
        new Translator(
            code,
            memory,
            batch,
            hotRuns,
            new Translator.Extras(
                generator.fetches(), generator.describes(), sites != null, root != null, false));
    silentTranslator = new Translator(code, memory, batch, hotRuns, Translator.Extras.SILENT);
    fastForward = generator.fastForward();
    if (watch != null) {
      watch.onNewSource(code::withdraw);
    }
    boolean everyAccess = watch != null && watch.thorough();
    // Beside a round trip for each shared access, interpreting costs nothing.
    this.hotRuns = order == Order.SYNC && !everyAccess ? hotRuns : Integer.MAX_VALUE;
  }

  public void run(Hart hart) {
    if (root != null && hart.trail == null) {
      hart.trail = new Trail(root, hart);
    }
    hart.speculation.begin(undisturbed);
    try {
      runUntilBlocked(hart);
    } finally {
      hart.speculation.end();
    }
  }

  private void runUntilBlocked(Hart hart) {
    while (!hart.out.blocked()) {
      Step step = hart.pending;
      if (hart.speculation.isDue()) {
        hart.speculation.checkpoint();
      } else if (step != null) {
        hart.pending = null;
        step.run(hart);
      } else if (hart.block != null) {
        interpreter.resume(hart, hart.block);
      } else if (hart.speculation.isOpen() && endsSpeculation(hart)) {
        hart.out.pause();
      } else if (hart.pc == hart.watchedPc && hart.hasReturned()) {
        hart.takeReturn();
      } else if (hart.interruption != null) {
        hart.pending = hart.interruption;
        hart.interruption = null;
      } else {
        if (fastForward != null && fastForward.isOn() != silent) {
          silent = !silent;
          code.dropRegions();
        }
        code.refresh();
        enter(hart, code.at(hart.pc));
      }
    }
  }

  /** Whether the host has something to do first, or the next block would not log its stores. */
  private boolean endsSpeculation(Hart hart) {
    return hart.returnsForGood()
        || hart.interruption != null
        || (fastForward != null && fastForward.isOn());
  }

  private void enter(Hart hart, Block block) {
    if (!block.canBeUndone() && hart.speculation.pauses()) {
      return;
    }
    if (block.region == null
        && block.translatable
        && hotRuns != Integer.MAX_VALUE
        && block.countRun() >= hotRuns) {
      (silent ? silentTranslator : translator).translate(block).prime(hart);
    }
    if (block.region == null || hart.mayTrap()) {
      hart.block = block;
      hart.index = -1;
      hart.step = -1;
      hart.pending = block.hook;
      executed(block.instructions.length);
      if (hart.trail != null) {
        hart.trail.mark(hart.out.count, block.pc);
      }
    } else {
      runRegions(hart, block);
    }
  }

  private void runRegions(Hart hart, Block first) {
    Port port = hart.port;
    port.open(batch, watchpoints, sites, silent);
    try {
      Block block = first;
      for (Region region = block.region; region != null; region = block.region) {
        long pc = region.run(hart, block.entry);
        if (region.stoppedAt >= 0) {
          stop(hart, region.stop());
          return;
        }
        hart.pc = pc;
        if (port.count >= port.limit || pc == hart.watchedPc) {
          break;
        }
        block = code.at(pc);
      }
    } finally {
      executed(port.close());
    }
    hart.out.sendIfFull();
  }

  /** Has the interpreter go on at the statement that translated code could not finish. */
  private void stop(Hart hart, Region.Place place) {
    hart.block = place.block();
    hart.index = place.index();
    hart.step = place.step();
    hart.port.count += place.uncounted();
    hart.port.elapsed = place.elapsed() + (place.first() ? hart.port.elapsed : 0);
    executed(place.block().instructions.length);
  }

  private void executed(long instructions) {
    if (fastForward != null) {
      fastForward.executed(instructions);
    }
  }
}
