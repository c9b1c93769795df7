package org.swarmloc.chaos.virtual;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A model of membership. Members that cannot hear each other part after a while; of two sides that
 * can, the lesser starts afresh and joins the other. Times are seconds, drawn anew for each event.
 */
final class Sides {
  private static final double ROUND = 0.25;

  /** From falling silent to being written off: the failure detector's pause, then the downing. */
  private static final double QUICKEST_VERDICT = 5.5;

  private static final double SLOWEST_VERDICT = 9;

  /** To find another side, and again to join it with a new actor system. */
  private static final double QUICKEST_STEP = 1;

  private static final double SLOWEST_STEP = 4;

  private static final Comparator<Side> BEST_FIRST =
      Comparator.<Side>comparingInt(side -> -side.members().size())
          .thenComparingInt(
              side -> side.members().stream().mapToInt(VirtualProcess::number).min().orElseThrow());

  private final VirtualNetwork network;
  private final Supplier<List<VirtualProcess>> running;
  private final int founders;

  /** When each side that has a silent member will split. */
  private final Map<Side, Double> verdicts = new HashMap<>();

  /** When each side that sees a better one will give up, and each loner will join. */
  private final Map<Object, Double> steps = new HashMap<>();

  Sides(VirtualNetwork network, Supplier<List<VirtualProcess>> running) {
    this.network = network;
    this.running = running;
    founders = new Side(running.get()).members().size();
    running.get().forEach(VirtualProcess::open);
    network.events().after(ROUND, this::round);
  }

  int up(VirtualProcess member) {
    return (int)
        member.side().stream()
            .flatMap(side -> side.members().stream())
            .filter(it -> areInTouch(member, it))
            .count();
  }

  boolean isIsland(VirtualProcess member) {
    return 2 * up(member) <= founders;
  }

  private void round() {
    sides().forEach(this::judge);
    sides().forEach(this::yieldToBetter);
    for (VirtualProcess member : running.get()) {
      if (isDue(
          steps,
          member,
          member.isAwake() && member.side().isEmpty(),
          QUICKEST_STEP,
          SLOWEST_STEP)) {
        join(member);
      }
    }
    sides().forEach(Side::rebalance);
    network.events().after(ROUND, this::round);
  }

  private List<Side> sides() {
    return running.get().stream().flatMap(member -> member.side().stream()).distinct().toList();
  }

  private void judge(Side side) {
    List<VirtualProcess> members = side.members();
    boolean whole = members.stream().allMatch(member -> reachesAll(member, members));
    if (whole && verdicts.containsKey(side)) {
      members.forEach(member -> meet(member, members));
    }
    boolean torn = !whole && members.size() > 1 && !network.isBroken(ModelMessage.DOWNING);
    if (isDue(verdicts, side, torn, QUICKEST_VERDICT, SLOWEST_VERDICT)) {
      List<List<VirtualProcess>> parts = new ArrayList<>();
      for (VirtualProcess member : members) {
        parts.stream()
            .filter(part -> reachesAll(member, part))
            .findFirst()
            .ifPresentOrElse(
                part -> part.add(member), () -> parts.add(new ArrayList<>(List.of(member))));
      }
      parts.forEach(side::splitOff);
      parts.forEach(part -> part.forEach(member -> meet(member, part)));
    }
  }

  private void yieldToBetter(Side side) {
    List<VirtualProcess> members = side.members();
    boolean outranked =
        sides().stream()
            .anyMatch(
                other ->
                    BEST_FIRST.compare(other, side) < 0
                        && members.stream().allMatch(it -> reachesAll(it, other.members())));
    if (isDue(
        steps,
        side,
        outranked && !network.isBroken(ModelMessage.PROBE),
        QUICKEST_STEP,
        SLOWEST_STEP)) {
      members.forEach(VirtualProcess::beginAgain);
    }
  }

  /** Members that are dead but not yet written off hold up a join, as they do in Pekko. */
  private void join(VirtualProcess member) {
    Optional<Side> best =
        sides().stream()
            .filter(side -> side.members().stream().anyMatch(it -> areInTouch(member, it)))
            .min(BEST_FIRST);
    if (best.isPresent() && reachesAll(member, best.get().members())) {
      List<VirtualProcess> others = best.get().members();
      best.get().add(member);
      meet(member, others);
      others.forEach(other -> other.meet(member));
      member.greet();
    } else if (best.filter(verdicts::containsKey).isEmpty()) {
      var unused = new Side(List.of(member));
      member.open();
    }
  }

  private static void meet(VirtualProcess member, List<VirtualProcess> others) {
    others.stream().filter(other -> other != member && member.isAwake()).forEach(member::meet);
  }

  /** Whether something has held for its time, which is drawn when it first holds. */
  private <K> boolean isDue(
      Map<K, Double> deadlines, K key, boolean holds, double least, double most) {
    double now = network.events().now();
    boolean due =
        holds && now >= deadlines.computeIfAbsent(key, it -> now + network.between(least, most));
    if (due || !holds) {
      deadlines.remove(key);
    }
    return due;
  }

  private boolean reachesAll(VirtualProcess member, List<VirtualProcess> others) {
    return others.stream().allMatch(other -> areInTouch(member, other));
  }

  private boolean areInTouch(VirtualProcess a, VirtualProcess b) {
    return a.isAwake() && b.isAwake() && !network.isCut(a, b) && !network.isCut(b, a);
  }
}
