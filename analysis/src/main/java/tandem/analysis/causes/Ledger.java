package tandem.analysis.causes;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Every cycle that is counted, by its place in the code, and every lost one by its cause too. */
final class Ledger {
  final Phases phases;

  private final Map<Loss.Key, Loss> losses = new LinkedHashMap<>();
  private @Nullable Site[] sites = new Site[1024];

  Ledger(int processors) {
    phases = new Phases(processors);
  }

  Collection<Loss> losses() {
    return losses.values();
  }

  List<Site> sites() {
    return Arrays.stream(sites).filter(Objects::nonNull).toList();
  }

  void clear() {
    losses.clear();
    Arrays.fill(sites, null);
  }

  Site site(int node) {
    Site site = node < sites.length ? sites[node] : null;
    return site != null ? site : add(node);
  }

  void work(int processor, Site site, long cycles) {
    workAt(site, cycles);
    phases.worked(processor, site.node, cycles);
  }

  /** The site's part of {@link #work}. */
  void workAt(Site site, long cycles) {
    site.workCycles += cycles;
    phases.blame(site, cycles);
  }

  /** Charges cycles that hold up an active thread. */
  Loss lose(int processor, Loss.Key key, long cycles) {
    Loss loss = loss(key);
    if (cycles > 0) {
      loss.cycles += cycles;
      phases.lost(processor, site(key.node()), loss, cycles);
    }
    return loss;
  }

  @SuppressWarnings("ReferenceEquality") // Data are interned.
  Loss loss(Loss.Key key) {
    Site site = site(key.node());
    Loss loss = site.latestLosses[key.cause().ordinal()];
    if (loss == null || loss.key.datum() != key.datum() || loss.key.origin() != key.origin()) {
      loss = losses.computeIfAbsent(key, Loss::new);
      site.latestLosses[key.cause().ordinal()] = loss;
    }
    return loss;
  }

  private Site add(int node) {
    sites = node < sites.length ? sites : Arrays.copyOf(sites, 2 * node);
    Site site = new Site(node);
    sites[node] = site;
    return site;
  }
}
