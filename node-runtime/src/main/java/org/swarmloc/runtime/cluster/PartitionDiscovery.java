package org.swarmloc.runtime.cluster;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.swarmloc.runtime.wire.Probe;

/**
 * Looks for other sides in one actor system's life, and decides which to join. Of two sides the
 * larger stays, or else the one with the lowest address. Times are in seconds. Thread-safe.
 */
final class PartitionDiscovery {
  /** A probe says what is so for this long. */
  private static final double FRESH = 2;

  /** How long a server looks for a cluster before it founds one. Twice that if another should. */
  static final double SEARCH = 5;

  /** A better side must be in view for this long, since probes that were held up come in a rush. */
  private static final double CONFIRM = 0.5;

  /**
   * A listed member must say for this long that it is elsewhere, which outlasts any stale probe.
   */
  private static final double ELSEWHERE = 2 * FRESH;

  private static final Comparator<List<String>> BEST_FIRST =
      Comparator.<List<String>>comparingInt(side -> -side.size())
          .thenComparing(side -> Collections.min(side));

  private record Heard(Probe probe, double time) {}

  private final String self;
  private final Map<String, Heard> heard = new TreeMap<>();
  private final Map<String, ProbeSchedule> calls = new HashMap<>();
  private final Map<String, Double> elsewhereSince = new HashMap<>();
  private double outrankedSince = Double.NaN;

  PartitionDiscovery(String self) {
    this.self = self;
  }

  synchronized void hear(String from, Probe probe, double now) {
    heard.put(from, new Heard(probe, now));
    calls.computeIfAbsent(from, name -> new ProbeSchedule(now)).noteProbe(probe, now);
  }

  /**
   * The probes to send in this round.
   *
   * @param side the members that this one reaches, itself included; empty until it has joined
   * @param absent servers that it knows of, and that are not in its cluster
   */
  synchronized Map<String, Probe> probes(List<String> side, Set<String> absent, double now) {
    heard.values().removeIf(last -> now - last.time() > FRESH);
    Set<String> targets = new TreeSet<>(absent);
    targets.addAll(heard.keySet());
    heard.values().forEach(last -> targets.addAll(last.probe().getSideList()));
    targets.removeIf(name -> name.equals(self) || !isOutside(name, side));
    calls
        .entrySet()
        .removeIf(call -> !targets.contains(call.getKey()) && call.getValue().isStranger(now));
    Map<String, Probe> probes = new TreeMap<>();
    for (String to : targets) {
      boolean talking = heard.containsKey(to);
      if (side.isEmpty()
          || calls.computeIfAbsent(to, name -> new ProbeSchedule(now)).isDue(talking, now)) {
        probes.put(to, Probe.newBuilder().addAllSide(side).setHearsYou(talking).build());
      }
    }
    return probes;
  }

  /** A member that has started again is outside, though its earlier system is still listed. */
  private boolean isOutside(String name, List<String> side) {
    Heard last = heard.get(name);
    return !side.contains(name) || (last != null && !last.probe().getSideList().contains(self));
  }

  /**
   * The members of this side that are in another cluster. One that gave up on its welcome is such:
   * it answers heartbeats but no gossip, and so would keep everyone else from joining.
   */
  synchronized List<String> inOtherClusters(List<String> side, double now) {
    List<String> elsewhere =
        heard.keySet().stream()
            .filter(name -> side.contains(name) && isOutside(name, side) && hasJoined(name, now))
            .toList();
    elsewhereSince.keySet().retainAll(elsewhere);
    return elsewhere.stream()
        .filter(name -> now - elsewhereSince.computeIfAbsent(name, it -> now) >= ELSEWHERE)
        .toList();
  }

  private boolean hasJoined(String name, double now) {
    Heard last = heard.get(name);
    return last != null && now - last.time() <= FRESH && last.probe().getSideCount() > 0;
  }

  /** Whom a server that has not joined is to join: itself to found a cluster; empty to wait. */
  synchronized Optional<String> choose(Set<String> absent, double waited) {
    Optional<String> member =
        joinable()
            .min(BEST_FIRST)
            .flatMap(side -> side.stream().filter(it -> !it.equals(self)).sorted().findFirst());
    if (member.isPresent()) {
      return member;
    }
    boolean defers =
        heard.keySet().stream().anyMatch(name -> name.compareTo(self) < 0 && isSearching(name));
    boolean founds =
        defers
            ? waited >= 2 * SEARCH
            : waited >= SEARCH || absent.stream().allMatch(this::isSearching);
    return founds ? Optional.of(self) : Optional.empty();
  }

  /** Whether there is a better side that this member could join. */
  synchronized boolean isOutranked(List<String> side, double now) {
    boolean better =
        joinable()
            .anyMatch(
                other -> Collections.disjoint(other, side) && BEST_FIRST.compare(other, side) < 0);
    if (!better) {
      outrankedSince = Double.NaN;
    } else if (Double.isNaN(outrankedSince)) {
      outrankedSince = now;
    }
    return now - outrankedSince >= CONFIRM;
  }

  /** A side with a member that this one cannot talk to would throw one of the two out again. */
  private Stream<List<String>> joinable() {
    return heard.entrySet().stream()
        .filter(last -> answers(last.getKey()))
        .<List<String>>map(last -> last.getValue().probe().getSideList())
        .filter(side -> !side.isEmpty())
        .filter(side -> side.stream().allMatch(name -> name.equals(self) || answers(name)));
  }

  private boolean answers(String name) {
    Heard last = heard.get(name);
    return last != null && last.probe().getHearsYou();
  }

  private boolean isSearching(String name) {
    Heard last = heard.get(name);
    return last != null && last.probe().getHearsYou() && last.probe().getSideCount() == 0;
  }
}
