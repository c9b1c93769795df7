package org.swarmloc.runtime.live;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.wire.NodeStatus.Presence;

/**
 * The nodes that have a place in a live swarm. When it is full, those that are gone make room, and
 * then those of a lower rank than the newcomer's.
 */
final class Roster {
  /** A node's claim to a place, from the weakest. It only ever rises. */
  enum Rank {
    /** The site does not name it, and it is known by its signal strength alone. */
    OVERHEARD,
    ORDINARY,
    /** The site names it, or it has sent an SOS. */
    ESSENTIAL
  }

  /** Callers that get a place beyond the limit. Further ones are raised with no position. */
  private static final int EXTRA_CALLERS = 1000;

  /** Seconds for which an essential node that has fallen silent keeps its place. */
  private static final double SEARCH = 86_400;

  private final int limit;
  private final int overheardLimit;
  private final Predicate<String> isNamed;
  private final Consumer<String> evicted;
  private final Map<String, Rank> ranks = new HashMap<>();

  /** When a row last named each node, the longest silent first. */
  private final Map<Rank, Map<String, Double>> lastNamed = new EnumMap<>(Rank.class);

  /** Those that have left, or that their owner has found silent. */
  private final Set<String> left = new LinkedHashSet<>();

  private long turnedAway;

  /** Of the limit of nodes, at most {@code overheardLimit} go to the lowest rank. */
  Roster(int limit, int overheardLimit, Predicate<String> isNamed, Consumer<String> evicted) {
    this.limit = limit;
    this.overheardLimit = overheardLimit;
    this.isNamed = isNamed;
    this.evicted = evicted;
    for (Rank rank : Rank.values()) {
      lastNamed.put(rank, new LinkedHashMap<>());
    }
  }

  boolean has(String node) {
    return ranks.containsKey(node);
  }

  boolean hasRoom() {
    return ranks.size() < limit;
  }

  /** How often a node that was present has been refused a place, or has lost its own. */
  long turnedAway() {
    return turnedAway;
  }

  /** Gives each of the nodes a place, and says whether there was room for all. */
  boolean admit(List<String> nodes, Rank claim, double now) {
    for (String node : nodes) {
      if (has(node)) {
        place(node, claim, now);
      }
    }
    for (String node : nodes) {
      if (!has(node)) {
        if (!makeRoom(node, claim, nodes, now)) {
          turnedAway++;
          return false;
        }
        place(node, claim, now);
      }
    }
    return true;
  }

  /**
   * Notes a node that is already running somewhere. Members that fill the last places at once may
   * each admit a node, so one that is present gets a place even beyond the limit.
   *
   * @return false if it has left, and there is no room for it
   */
  boolean enrol(String node, double lastHeard, Presence presence) {
    Rank rank = ranks.get(node);
    if (rank != null && of(rank).getOrDefault(node, lastHeard) > lastHeard) {
      return true;
    }
    while (rank == null && ranks.size() >= limit) {
      Optional<String> gone = gone(lastHeard);
      if (gone.isEmpty()) {
        if (presence == Presence.LEFT) {
          return false;
        }
        break;
      }
      evict(gone.get());
    }
    place(node, rank == null ? Rank.ORDINARY : rank, lastHeard);
    // Word of a silence comes late, and so puts the node behind those that are being heard.
    if (presence == Presence.LEFT
        || (presence == Presence.SILENT && ranks.get(node) != Rank.ESSENTIAL)) {
      left.add(node);
    }
    return true;
  }

  /** Raises the nodes that a changed site has come to name. */
  void promote(Set<String> named) {
    for (String node : named) {
      Rank rank = ranks.get(node);
      if (rank != null && rank != Rank.ESSENTIAL) {
        ranks.put(node, Rank.ESSENTIAL);
        of(Rank.ESSENTIAL).put(node, of(rank).remove(node));
      }
    }
  }

  void noteLeft(String node) {
    if (has(node)) {
      left.add(node);
    }
  }

  void evict(String node) {
    if (withdraw(node)) {
      evicted.accept(node);
    }
  }

  /** Frees the node's place and tells nobody. False if it had none. */
  boolean withdraw(String node) {
    Rank rank = ranks.remove(node);
    if (rank != null) {
      of(rank).remove(node);
      left.remove(node);
    }
    return rank != null;
  }

  private void place(String node, Rank claim, double time) {
    Rank held = ranks.get(node);
    Rank rank = held;
    if (rank == null || claim.compareTo(rank) > 0) {
      rank = isNamed.test(node) ? Rank.ESSENTIAL : claim;
      ranks.put(node, rank);
      if (held != null) {
        of(held).remove(node);
      }
    }
    of(rank).remove(node);
    of(rank).put(node, time);
    if (!left.isEmpty()) {
      left.remove(node);
    }
  }

  private boolean makeRoom(String node, Rank claim, List<String> spared, double now) {
    boolean named = isNamed.test(node);
    Rank rank = named ? Rank.ESSENTIAL : claim;
    if (rank == Rank.OVERHEARD && of(rank).size() >= overheardLimit) {
      Optional<String> gone = silent(rank, NodeMachine.SILENCE, now);
      gone.ifPresent(this::evict);
      return gone.isPresent();
    }
    while (ranks.size() >= limit) {
      Optional<String> gone = gone(now);
      if (gone.isEmpty()) {
        Optional<String> lower = below(rank, spared);
        lower.ifPresent(this::evict);
        turnedAway += lower.isPresent() ? 1 : 0;
        return lower.isPresent()
            || named
            || (rank == Rank.ESSENTIAL && ranks.size() - limit < EXTRA_CALLERS);
      }
      evict(gone.get());
    }
    return true;
  }

  /** A node that is gone, and yields to any newcomer. */
  private Optional<String> gone(double now) {
    return silent(Rank.OVERHEARD, NodeMachine.SILENCE, now)
        .or(() -> silent(Rank.ORDINARY, NodeMachine.SILENCE, now))
        .or(() -> left.isEmpty() ? Optional.empty() : Optional.of(left.iterator().next()))
        .or(() -> silent(Rank.ESSENTIAL, SEARCH, now));
  }

  private Optional<String> silent(Rank rank, double seconds, double now) {
    var longestSilent = of(rank).entrySet().iterator();
    return Optional.ofNullable(longestSilent.hasNext() ? longestSilent.next() : null)
        .filter(it -> now - it.getValue() > seconds)
        .map(Map.Entry::getKey);
  }

  /** The longest silent node of the lowest rank, if that is below the given one. */
  private Optional<String> below(Rank rank, List<String> spared) {
    for (Rank lower : EnumSet.complementOf(EnumSet.range(rank, Rank.ESSENTIAL))) {
      for (String node : of(lower).keySet()) {
        if (!spared.contains(node)) {
          return Optional.of(node);
        }
      }
    }
    return Optional.empty();
  }

  private Map<String, Double> of(Rank rank) {
    return Objects.requireNonNull(lastNamed.get(rank));
  }
}
