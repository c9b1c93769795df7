package org.swarmloc.estimators.maps.roads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The ways of an extract, cut into edges that meet at junctions, in flat arrays. An edge is also
 * cut where it has grown long or has turned far, so that a point is near one part of it at most.
 */
final class Graph {
  private static final int MOST_SEGMENTS = 16;
  private static final double MOST_TURN = Math.PI / 2;

  /** Edge e has the points from firstPoint[e] up to, but not with, firstPoint[e + 1]. */
  final int[] firstPoint;

  /** Of each point, as {@link Extract#place} packs it. */
  final long[] places;

  /** The junction at which each arc starts, and its road. */
  final int[] tail;

  final List<Road> roads = new ArrayList<>();

  /** The arcs that leave junction j are those of exits from firstExit[j] to firstExit[j + 1]. */
  final int[] firstExit;

  final int[] exits;

  /** The turns that cars must not take, and the arcs from which they begin. */
  private final Set<Long> banned = new HashSet<>();

  private final BitSet restricted = new BitSet();

  Graph(Extract extract) {
    var cutter = new Cutter(extract);
    extract.ways.forEach(cutter::cut);
    firstPoint = cutter.firsts.add(cutter.points).build().toArray();
    places = cutter.placed.build().toArray();
    tail = cutter.tails.build().toArray();
    firstExit = new int[cutter.junctions + 1];
    for (int junction : tail) {
      firstExit[junction + 1]++;
    }
    for (int junction = 0; junction < cutter.junctions; junction++) {
      firstExit[junction + 1] += firstExit[junction];
    }
    exits = new int[tail.length];
    int[] next = firstExit.clone();
    for (int arc = 0; arc < tail.length; arc++) {
      exits[next[tail[arc]]++] = arc;
    }
    long[] wayOfEdge = cutter.wayIds.build().toArray();
    for (Restriction restriction : extract.restrictions) {
      int via = extract.index(restriction.via());
      if (via >= 0 && cutter.junctionOf[via] >= 0) {
        restrict(restriction, cutter.junctionOf[via], wayOfEdge);
      }
    }
  }

  boolean bans(int from, int to) {
    return restricted.get(from) && banned.contains(turn(from, to));
  }

  private static long turn(int from, int to) {
    return ((long) from << Integer.SIZE) | to;
  }

  /** A way that goes on through the junction leaves the turn in doubt, so it bans nothing. */
  private void restrict(Restriction rule, int junction, long[] wayOfEdge) {
    int[] out = Arrays.copyOfRange(exits, firstExit[junction], firstExit[junction + 1]);
    int[] back = IntStream.of(out).filter(arc -> wayOfEdge[arc / 2] == rule.from()).toArray();
    int[] named = IntStream.of(out).filter(arc -> wayOfEdge[arc / 2] == rule.to()).toArray();
    if (back.length == 1 && named.length == 1) {
      int from = back[0] ^ 1;
      restricted.set(from);
      IntStream.of(out)
          .filter(to -> (to == named[0]) != rule.only())
          .forEach(to -> banned.add(turn(from, to)));
    }
  }

  private final class Cutter {
    private final Extract extract;
    private final BitSet shared = new BitSet();
    private final int[] junctionOf;
    private final IntStream.Builder firsts = IntStream.builder();
    private final IntStream.Builder tails = IntStream.builder();
    private final LongStream.Builder placed = LongStream.builder();
    private final LongStream.Builder wayIds = LongStream.builder();
    private int points;
    private int junctions;

    Cutter(Extract extract) {
      this.extract = extract;
      junctionOf = new int[extract.size()];
      Arrays.fill(junctionOf, -1);
      var seen = new BitSet();
      for (Extract.Way way : extract.ways) {
        for (int node : nodes(way)) {
          if (node >= 0) {
            (seen.get(node) ? shared : seen).set(node);
          }
        }
      }
    }

    private int[] nodes(Extract.Way way) {
      long[] ids = way.nodes();
      return IntStream.range(0, ids.length)
          .filter(i -> i == 0 || ids[i] != ids[i - 1])
          .map(i -> extract.index(ids[i]))
          .toArray();
    }

    void cut(Extract.Way way) {
      int[] nodes = nodes(way);
      int start = 0;
      double turned = 0;
      for (int i = 1; i < nodes.length; i++) {
        if (nodes[i - 1] < 0 || nodes[i] < 0) {
          start = i;
          continue;
        }
        boolean ends = i + 1 == nodes.length || nodes[i + 1] < 0;
        if (!ends) {
          double turn = heading(nodes[i], nodes[i + 1]) - heading(nodes[i - 1], nodes[i]);
          turned += Math.abs(Math.IEEEremainder(turn, 2 * Math.PI));
        }
        if (ends || shared.get(nodes[i]) || i - start == MOST_SEGMENTS || turned > MOST_TURN) {
          edge(way, Arrays.copyOfRange(nodes, start, i + 1));
          start = i;
          turned = 0;
        }
      }
    }

    private double heading(int from, int to) {
      long a = extract.place(from);
      long b = extract.place(to);
      double east =
          Math.IEEEremainder(Extract.lon(b) - Extract.lon(a), 360)
              * Math.cos(Math.toRadians(Extract.lat(a)));
      return Math.atan2(Extract.lat(b) - Extract.lat(a), east);
    }

    private void edge(Extract.Way way, int[] nodes) {
      firsts.add(points);
      wayIds.add(way.id());
      points += nodes.length;
      IntStream.of(nodes).forEach(node -> placed.add(extract.place(node)));
      tails.add(junction(nodes[0])).add(junction(nodes[nodes.length - 1]));
      roads.add(way.forward());
      roads.add(way.backward());
    }

    private int junction(int node) {
      if (junctionOf[node] < 0) {
        junctionOf[node] = junctions++;
      }
      return junctionOf[node];
    }
  }
}
