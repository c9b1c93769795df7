package org.swarmloc.runtime.cluster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.swarmloc.runtime.entity.Shards;
import org.swarmloc.runtime.wire.LoadReport;

/**
 * Decides where shards run: each on the member that takes in most of its rows, unless that member
 * is busy beyond its share. Every member has the counts, and the oldest is asked. Thread-safe.
 */
public final class ShardPlacement {
  /**
   * A shard moves to a member that has had this many times its owner's rows, and so many more. Rows
   * that a balancer spreads evenly do not differ so much by chance.
   */
  private static final int LEAD_FACTOR = 3;

  private static final int LEAD_ROWS = 4;

  /** Rows a second, about a fifth of a core's work, below which no member counts as busy. */
  private static final double BUSY = 2000;

  /** A busy member takes shards up to this many times an even share, and sheds above the second. */
  private static final double FULL = 1.2;

  private static final double OVERFULL = 1.4;

  /** Shards that move at once. Pekko places them one by one, while the rows of all wait. */
  private static final int MOVES = 4;

  /**
   * A move needs every member, and would hang until a crashed one is downed. So none begins while a
   * report is older than this, in seconds.
   */
  private static final double FRESH = 2;

  /** Seconds after which a shard that has moved and has no home is taken to need none. */
  private static final double PLACING = 5;

  private static final class Heard {
    final int[] rows = new int[Shards.COUNT];
    final double time;

    Heard(double time) {
      this.time = time;
    }
  }

  private static final Heard NOTHING = new Heard(Double.NEGATIVE_INFINITY);

  private final Supplier<ClusterView> view;
  private final DoubleSupplier clock;
  private final Map<String, Heard> heard = new HashMap<>();
  private List<Integer> lastMoves = List.of();
  private double movedAt;

  ShardPlacement(Supplier<ClusterView> view, DoubleSupplier clock) {
    this.view = view;
    this.clock = clock;
  }

  synchronized void hear(String member, LoadReport report) {
    var latest = new Heard(clock.getAsDouble());
    for (int i = 0; i < report.getShardsCount(); i++) {
      latest.rows[report.getShards(i)] = report.getShardRows(i);
    }
    heard.values().removeIf(last -> latest.time - last.time > HeardRows.MEMORY);
    heard.put(member, latest);
  }

  /**
   * The member on which a shard with no home is to run.
   *
   * @param asker the member that has mail for it; empty if none has asked
   * @param homes the shards of each member that could run it
   */
  public synchronized String allocate(int shard, String asker, Map<String, List<Integer>> homes) {
    var loads = new Loads(homes);
    return loads
        .hearer(shard)
        .or(() -> Optional.of(asker).filter(loads.staying::contains))
        .filter(member -> loads.hasRoom(member, shard))
        .orElseGet(loads::idlest);
  }

  /** The shards that are to leave their homes now, and be allocated afresh. */
  public synchronized List<Integer> rebalance(Map<String, List<Integer>> homes) {
    double now = clock.getAsDouble();
    if (homes.size() < 2
        || homes.keySet().stream().anyMatch(it -> now - heardOf(it).time > FRESH)) {
      return List.of();
    }
    // Pekko places waiting shards in no order, so later moves could keep an earlier one waiting.
    if (now - movedAt < PLACING
        && !homes.values().stream().flatMap(List::stream).toList().containsAll(lastMoves)) {
      return List.of();
    }
    var loads = new Loads(homes);
    // While a member leaves, only its shards move: it may be the oldest, which sees a move through.
    boolean draining =
        view.get().members().stream().anyMatch(it -> it.status() == Member.Status.LEAVING);
    List<Integer> moves = new ArrayList<>();
    for (var home : new TreeMap<>(homes).entrySet()) {
      String owner = home.getKey();
      for (int shard : home.getValue()) {
        if (moves.size() < MOVES
            && (draining ? !loads.staying.contains(owner) : loads.moveIfBetter(shard, owner))) {
          moves.add(shard);
        }
      }
    }
    lastMoves = moves;
    movedAt = now;
    return moves;
  }

  private Heard heardOf(String member) {
    return heard.getOrDefault(member, NOTHING);
  }

  /** The rows that each member runs, for one decision. */
  private final class Loads {
    final Map<String, List<Integer>> homes;
    final List<String> staying;
    final int[] weights = new int[Shards.COUNT];
    final Map<String, Long> rows = new HashMap<>();
    final double share;

    Loads(Map<String, List<Integer>> homes) {
      this.homes = homes;
      List<String> all = homes.keySet().stream().sorted().toList();
      List<String> going =
          view.get().members().stream()
              .filter(it -> it.status() != Member.Status.UP && it.status() != Member.Status.JOINING)
              .map(Member::address)
              .toList();
      staying =
          going.containsAll(all) ? all : all.stream().filter(it -> !going.contains(it)).toList();
      long total = 0;
      for (String member : all) {
        int[] own = heardOf(member).rows;
        for (int shard = 0; shard < weights.length; shard++) {
          weights[shard] += own[shard];
          total += own[shard];
        }
      }
      homes.forEach(
          (member, shards) -> rows.put(member, shards.stream().mapToLong(it -> weights[it]).sum()));
      share = Math.max(BUSY * HeardRows.MEMORY / FULL, (double) total / staying.size());
    }

    Optional<String> hearer(int shard) {
      return staying.stream()
          .filter(member -> heardOf(member).rows[shard] > 0)
          .max(Comparator.comparingInt(member -> heardOf(member).rows[shard]));
    }

    boolean hasRoom(String member, int shard) {
      return rowsOf(member) + weights[shard] <= FULL * share;
    }

    String idlest() {
      return Collections.min(
          staying,
          Comparator.comparingLong(this::rowsOf)
              .thenComparingInt(it -> homes.getOrDefault(it, List.of()).size()));
    }

    /** Says whether the shard has a better home, and if so counts its rows there. */
    boolean moveIfBetter(int shard, String owner) {
      if (weights[shard] == 0) {
        return false;
      }
      int own = heardOf(owner).rows[shard];
      Optional<String> better =
          hearer(shard)
              .filter(it -> heardOf(it).rows[shard] >= LEAD_FACTOR * own + LEAD_ROWS)
              .filter(it -> hasRoom(it, shard));
      if (better.isEmpty() && rowsOf(owner) > OVERFULL * share) {
        better = Optional.of(idlest()).filter(it -> hasRoom(it, shard));
      }
      better.ifPresent(
          to -> {
            rows.merge(owner, (long) -weights[shard], Long::sum);
            rows.merge(to, (long) weights[shard], Long::sum);
          });
      return better.isPresent();
    }

    long rowsOf(String member) {
      return rows.getOrDefault(member, 0L);
    }
  }
}
