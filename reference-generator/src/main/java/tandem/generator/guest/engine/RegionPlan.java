package tandem.generator.guest.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.Instruction;
import tandem.generator.guest.code.Instruction.Flow;

/**
 * Cuts a region into trees. A tree's root is an <i>entry</i>, where control may come from anywhere.
 * Each of its other blocks has one way in, and so inherits its parent's registers in locals.
 */
final class RegionPlan {
  /** In reverse postorder, so that only the edges that close a loop go backwards. */
  final List<Block> blocks = new ArrayList<>();

  /** In the same order. */
  final List<Block> entries = new ArrayList<>();

  private final Map<Long, Block> chosen;

  /** For each block, the most words that can have been appended since the batch was checked. */
  private final Map<Block, Integer> wordsBefore = new HashMap<>();

  /** {@code chosen} has the region's blocks by address. Each can be reached from the hot one. */
  RegionPlan(Block hot, Map<Long, Block> chosen) {
    this.chosen = chosen;
    visit(hot);
    Set<Block> reached = new HashSet<>();
    Set<Block> roots = new HashSet<>(List.of(hot));
    for (Block from : blocks) {
      // Other callers, and other callees, come to the same places.
      boolean open = from.last().flow() == Flow.CALL || from.successors().isEmpty();
      for (Block to : successors(from)) {
        if (!reached.add(to) || open || checksBatch(from, to)) {
          roots.add(to);
        }
        if (!checksBatch(from, to)) {
          wordsBefore.merge(to, wordsAfter(from), Math::max);
        }
      }
    }
    entries.addAll(blocks);
    entries.retainAll(roots);
  }

  /** The region's block at an address, if it has one. */
  @Nullable Block at(long pc) {
    return chosen.get(pc);
  }

  /** The region's blocks that may follow one. */
  List<Block> successors(Block block) {
    List<Block> inside = new ArrayList<>();
    for (long pc : block.likelySuccessors()) {
      Block next = chosen.get(pc);
      if (next != null) {
        inside.add(next);
      }
    }
    return inside;
  }

  /** Whether an edge must look if the batch is full: it goes backwards, or ends a long path. */
  boolean checksBatch(Block from, Block to) {
    return blocks.indexOf(to) <= blocks.indexOf(from)
        || wordsAfter(from) + mostWords(to) > Port.MAX_UNCHECKED_WORDS;
  }

  private void visit(Block block) {
    if (wordsBefore.putIfAbsent(block, 0) == null) {
      for (Block next : successors(block)) {
        visit(next);
      }
      blocks.add(0, block);
    }
  }

  private int wordsAfter(Block block) {
    return wordsBefore.getOrDefault(block, 0) + mostWords(block);
  }

  /** A fetch, every access misaligned, and overdue time. */
  private static int mostWords(Block block) {
    int words = 2 + 3;
    for (Instruction instruction : block.instructions) {
      words += 2 * instruction.accesses();
    }
    return words;
  }
}
