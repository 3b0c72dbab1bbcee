package tandem.generator.guest.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tandem.generator.guest.code.RegisterFile;
import tandem.generator.guest.code.Statement;
import tandem.generator.guest.memory.Memory;

/** Chooses the blocks round a hot one that make a region, and loads the class written for them. */
final class Translator {
  /**
   * Whether translated code also records each block's fetch, each access's site, and a profile's
   * marks.
   */
  record Extras(boolean fetches, boolean describes, boolean sites, boolean marks, boolean silent) {
    /** For fast-forwarding, which records none of that, and no access either. */
    static final Extras SILENT = new Extras(false, false, false, false, true);
  }

  /** A region's budget, in accesses and floating-point operations. The JIT is slow on more. */
  private static final int MAX_INLINED = 40;

  /** What a block weighs apart from its statements. */
  private static final int EDGES_WEIGHT = 12;

  /** How far to look for a use of the condition codes. */
  private static final int LOOKAHEAD_BLOCKS = 4;

  /** A block is taken along if it has run this fraction as often as a hot one. */
  private static final int WARM_DIVISOR = 16;

  private final Code code;
  private final Memory memory;
  private final Batch batch;
  private final int warmRuns;
  private final Extras extras;

  Translator(Code code, Memory memory, Batch batch, int hotRuns, Extras extras) {
    this.batch = batch;
    this.code = code;
    this.memory = memory;
    warmRuns = hotRuns / WARM_DIVISOR;
    this.extras = extras;
  }

  Region translate(Block hot) {
    RegionPlan plan = new RegionPlan(hot, gather(hot));
    Region region =
        new RegionWriter(plan, memory, batch, extras)
            .write(block -> neededAfter(block, LOOKAHEAD_BLOCKS));
    plan.blocks.forEach(block -> block.join(region));
    for (int i = 0; i < plan.entries.size(); i++) {
      plan.entries.get(i).region = region;
      plan.entries.get(i).entry = i;
    }
    return region;
  }

  /** The warmest blocks that follow a hot one, as far as other regions' entries, by address. */
  private Map<Long, Block> gather(Block hot) {
    Map<Long, Block> chosen = new HashMap<>();
    List<Block> frontier = new ArrayList<>(List.of(hot));
    int inlined = 0;
    int weight = 0;
    while (!frontier.isEmpty()) {
      Block block = Collections.max(frontier, Comparator.comparingInt(one -> one.runs));
      frontier.remove(block);
      boolean fits =
          inlined + inlined(block) <= MAX_INLINED && weight + weight(block) <= Block.MAX_WEIGHT;
      if ((!fits && !chosen.isEmpty()) || chosen.putIfAbsent(block.pc, block) != null) {
        continue;
      }
      inlined += inlined(block);
      weight += weight(block);
      for (long pc : block.likelySuccessors()) {
        Block next = code.reached(pc);
        if (next != null && next.translatable && next.region == null && next.runs >= warmRuns) {
          frontier.add(next);
        }
      }
    }
    return chosen;
  }

  /** The condition codes that may be read after a block, looking so many blocks ahead. */
  private long neededAfter(Block block, int depth) {
    List<Long> successors = block.successors();
    long needed = successors.isEmpty() ? RegisterFile.CONDITIONS : 0;
    for (long pc : successors) {
      Block next = depth == 0 ? null : code.reached(pc);
      if (next == null) {
        needed = RegisterFile.CONDITIONS;
      } else if (next.needs(RegisterFile.CONDITIONS) != 0) {
        needed |= next.needs(neededAfter(next, depth - 1));
      }
    }
    return needed;
  }

  private static int inlined(Block block) {
    int count = 0;
    for (Statement[] statements : block.statements) {
      for (Statement statement : statements) {
        count += statement instanceof Statement.Assign assign ? assign.unitCalls() : 1;
      }
    }
    return count;
  }

  private static int weight(Block block) {
    int weight = EDGES_WEIGHT;
    for (Statement[] statements : block.statements) {
      for (Statement statement : statements) {
        weight += statement.weight;
      }
    }
    return weight;
  }
}
