package tandem.generator.guest.engine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tandem.generator.guest.code.Operator;
import tandem.generator.guest.code.Statement;
import tandem.generator.guest.code.Statement.Access;
import tandem.generator.guest.code.Value;

/**
 * Finds the accesses of a block that lie a known distance from an earlier one, such as the fields
 * of a structure or the registers that a function saves. Such a <em>follower</em> uses the page
 * that its <em>leader</em> has looked up, if the interpreter has always seen the two in one page.
 */
final class Neighbours {
  /** A block's leaders, each of which keeps what it has found in locals of its own. */
  static final int MOST_LEADERS = 4;

  /**
   * An access's part: it leads, or follows at a distance in bytes.
   *
   * @param leader from 0
   */
  record Part(int leader, boolean follows, int distance) {}

  /** A value that is not known, by a number, plus a constant. The one numbered 0 is 0. */
  private record Sum(int unknown, long constant) {}

  private static final class Leader {
    final Access access;
    final Manner manner;
    final Sum address;
    int number = -1;

    Leader(Access access, Manner manner, Sum address) {
      this.manner = manner;
      this.access = access;
      this.address = address;
    }
  }

  private final Block block;
  private final IdentityHashMap<Access, Part> parts = new IdentityHashMap<>();
  private final List<Leader> candidates = new ArrayList<>();
  private final Map<Integer, Sum> registers = new HashMap<>();
  private final Map<List<Object>, Sum> results = new HashMap<>();
  private int unknowns;
  private int leaders;

  Neighbours(Block block) {
    this.block = block;
    for (int index = 0; index < block.statements.length; index++) {
      for (Statement statement : block.statements[index]) {
        if (statement instanceof Statement.Assign assign) {
          registers.put(assign.register, sum(assign.value));
        } else if (statement instanceof Access access) {
          Manner manner = AccessWriter.manner(access, block.manners[index]);
          if (manner == Manner.PLAIN || manner == Manner.LINES) {
            place(index, access, manner, sum(access.address));
          }
          for (int i = 0; access.values.length == 0 && i < Access.words(access.sizeBytes); i++) {
            registers.remove(access.register + i);
          }
        }
      }
    }
  }

  /** Null if the access stands alone. */
  @Nullable Part of(Access access) {
    return parts.get(access);
  }

  private void place(int index, Access access, Manner manner, Sum address) {
    for (Leader leader : candidates) {
      long distance = address.constant - leader.address.constant;
      if (address.unknown == leader.address.unknown
          && manner == leader.manner
          && block.staysInPage(index, distance)
          && mayFollow(access, leader.access, distance)
          && (leader.number >= 0 || leaders < MOST_LEADERS)) {
        leader.number = leader.number < 0 ? leaders++ : leader.number;
        parts.put(leader.access, new Part(leader.number, false, 0));
        parts.put(access, new Part(leader.number, true, (int) distance));
        return;
      }
    }
    candidates.add(new Leader(access, manner, address));
  }

  /** Whether the leader's checks of permission and alignment hold for the other too. */
  private static boolean mayFollow(Access access, Access leader, long distance) {
    int alignment = AccessWriter.alignment(access);
    return (access.values.length == 0 || leader.values.length > 0)
        && alignment <= AccessWriter.alignment(leader)
        && distance % alignment == 0;
  }

  private Sum sum(Value value) {
    if (value instanceof Value.Constant constant) {
      return new Sum(0, constant.number);
    }
    if (value instanceof Value.Register register) {
      return registers.computeIfAbsent(register.index, unused -> unknown());
    }
    if (!(value instanceof Value.Binary binary)) {
      return unknown();
    }
    Sum left = sum(binary.left);
    Sum right = sum(binary.right);
    if (binary.operator != Operator.ADD) {
      return result(binary.operator, left, right);
    }
    boolean simple = left.unknown == 0 || right.unknown == 0;
    return new Sum(
        simple ? left.unknown + right.unknown : result(left.unknown, right.unknown).unknown,
        left.constant + right.constant);
  }

  /** The same unknown for the same operation. */
  private Sum result(Object... operation) {
    return results.computeIfAbsent(List.of(operation), unused -> unknown());
  }

  private Sum unknown() {
    return new Sum(++unknowns, 0);
  }
}
