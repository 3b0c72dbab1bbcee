package tandem.pipe;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/**
 * Numbers the places that a profiled program reaches, each with the calls that led there. A node is
 * a location, such as a pc, below the node of the call that it is in. Node 0 is no place.
 *
 * <p>Recursion is folded, so the tree's size follows the program's text and not its run.
 */
public final class CallTree {
  /** Beyond this many nodes, a new place counts as the call that it is in. */
  private static final int MOST_NODES = 1 << 20;

  private static final int MEMOS = 1 << 13;
  private static final int LOCATION_BITS = 40;
  private static final long LOCATION_MASK = (1L << LOCATION_BITS) - 1;

  /** Marks the keys of calls. */
  private static final long CALL = Long.MIN_VALUE;

  private record Node(int parent, long location, Meanings meanings) {}

  /** What one program's locations mean. */
  private record Meanings(LongFunction<List<Frame>> frames, Map<Long, List<Frame>> known) {
    List<Frame> of(long location) {
      return location == 0 ? List.of() : known.computeIfAbsent(location, frames::apply);
    }
  }

  private final List<Node> nodes = new ArrayList<>();

  // A hash table with linear probing, from a parent and a location to a node.
  private long[] keys = new long[1024];
  private int[] values = new int[keys.length];
  private int entries;

  /** By location, the latest key and its node. Callers give constants, so the index is one too. */
  private final long[] memos = new long[2 * MEMOS];

  CallTree() {
    root(location -> List.of());
  }

  /** Adds the node in which a program's threads begin. Its locations are from 1 to 2^40 - 1. */
  public int root(LongFunction<List<Frame>> frames) {
    nodes.add(new Node(0, 0, new Meanings(frames, new HashMap<>())));
    return nodes.size() - 1;
  }

  /** The node of a location within a call. */
  public int at(int parent, long location) {
    long key = key(parent, location);
    int memo = memo(location);
    return memos[memo] == key
        ? (int) memos[memo + 1]
        : remember(memo, key, findAt(key, parent, location));
  }

  /** The node of a call that is made at a location: that of an outer one, if it is recursive. */
  public int call(int parent, long location) {
    long key = key(parent, location) | CALL;
    int memo = memo(~location);
    return memos[memo] == key
        ? (int) memos[memo + 1]
        : remember(memo, key, findCall(key, parent, location));
  }

  private static int memo(long location) {
    return 2 * ((int) location & (MEMOS - 1));
  }

  private int remember(int memo, long key, int node) {
    memos[memo] = key;
    memos[memo + 1] = node;
    return node;
  }

  private int findAt(long key, int parent, long location) {
    int node = values[slot(key)];
    return node != 0 ? node : add(key, parent, location);
  }

  private int findCall(long key, int parent, long location) {
    int node = values[slot(key)];
    if (node != 0) {
      return node;
    }
    node = parent;
    while (node != 0 && nodes.get(node).location != location) {
      node = nodes.get(node).parent;
    }
    node = node != 0 ? node : at(parent, location);
    if (nodes.size() < MOST_NODES) {
      put(key, node);
    }
    return node;
  }

  CodeMap toMap() {
    return new CodeMap(
        nodes.stream()
            .map(node -> new CodeMap.Node(node.parent, node.meanings.of(node.location)))
            .toList());
  }

  private int add(long key, int parent, long location) {
    if (nodes.size() >= MOST_NODES) {
      return parent;
    }
    nodes.add(new Node(parent, location, nodes.get(parent).meanings));
    put(key, nodes.size() - 1);
    return nodes.size() - 1;
  }

  private static long key(int parent, long location) {
    return (long) parent << LOCATION_BITS | (location & LOCATION_MASK);
  }

  private int slot(long key) {
    int mask = keys.length - 1;
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> LOCATION_BITS) & mask;
    while (keys[slot] != key && values[slot] != 0) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void put(long key, int node) {
    int slot = slot(key);
    keys[slot] = key;
    values[slot] = node;
    if (2 * ++entries > keys.length) {
      long[] oldKeys = keys;
      int[] oldValues = values;
      keys = new long[2 * oldKeys.length];
      values = new int[keys.length];
      entries = 0;
      for (int i = 0; i < oldKeys.length; i++) {
        if (oldValues[i] != 0) {
          put(oldKeys[i], oldValues[i]);
        }
      }
    }
  }
}
