package org.swarmloc.estimators.world;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * A seeded team on a flat field: the truth, noisy measurements of it, and the messages between the
 * filters. The same seed and calls give the same measurements, whatever the filter and the network.
 *
 * <pre>{@code
 * var world = new World(factory, seed).anchor("A", 0, 0).lossy(0.2, 0.3);
 * world.join("a", Gait.DRIVING, 3, 4).fix("a", 0.1).join("b", Gait.STILL, 6, 1).fix("b", 1);
 * world.advance(0.2).range("a", "A").range("a", "b");
 * score.add(world, "a", "b");
 * }</pre>
 */
public final class World {
  private record Delivery(double time, long order, Runnable action) {}

  private static final class Life {
    Filter filter;
    long id;
    long offers;
  }

  private final FilterFactory factory;
  private final Site site;
  private final Random nature;
  private final Random network;
  private final Random lifeIds;
  private final Map<String, AnchorSummary> anchors = new LinkedHashMap<>();
  private final Map<String, Body> bodies = new LinkedHashMap<>();
  private final Map<String, Life> lives = new HashMap<>();
  private final Map<String, Double> offsets = new HashMap<>();
  private final PriorityQueue<Delivery> inFlight =
      new PriorityQueue<>(
          Comparator.comparingDouble(Delivery::time).thenComparingLong(Delivery::order));
  private double time;
  private double rangeSigma = 0.1;
  private boolean statesSigma = true;
  private double loss;
  private double maxDelay;
  private long sent;

  public World(FilterFactory factory, long seed) {
    this(factory, Site.empty(), seed);
  }

  /** The site is only passed to the filters, for what it says of the nodes' kinds. */
  public World(FilterFactory factory, Site site, long seed) {
    this.factory = factory;
    this.site = site;
    var seeds = new Random(seed);
    nature = new Random(seeds.nextLong());
    network = new Random(seeds.nextLong());
    lifeIds = new Random(seeds.nextLong());
  }

  public World anchor(String id, double x, double y) {
    anchors.put(id, Rows.anchor(id, x, y));
    return this;
  }

  /** Adds a node whose filter knows nothing. */
  public World join(String node, Body.Gait gait, double x, double y) {
    bodies.put(node, new Body(gait, x, y, 2 * Math.PI * nature.nextDouble()));
    var life = new Life();
    life.id = lifeIds.nextLong();
    life.filter = factory.create(site, node, life.id);
    lives.put(node, life);
    return this;
  }

  /** Sets the noise of ranges (0.1 m at first), and whether rows state it (they do at first). */
  public World rangeNoise(double sigma, boolean stated) {
    rangeSigma = sigma;
    statesSigma = stated;
    return this;
  }

  /** Makes a node's or an anchor's radio add this much to each of its ranges. */
  public World offset(String radio, double metres) {
    offsets.put(radio, metres);
    return this;
  }

  /** Loses that share of offers and replies, and delays each of the rest, so reordering them. */
  public World lossy(double share, double maxDelaySeconds) {
    loss = share;
    maxDelay = maxDelaySeconds;
    return this;
  }

  /** Gives a node a fix with honest noise; one that drives is told its heading too. */
  public World fix(String node, double sigma) {
    Body body = truth(node);
    double x = body.x() + sigma * nature.nextGaussian();
    double y = body.y() + sigma * nature.nextGaussian();
    var row = Rows.fix(time, node, x, y, sigma).toBuilder();
    if (body.gait == Body.Gait.DRIVING) {
      row.getFixBuilder().setHeading(body.heading() + 0.03 * nature.nextGaussian());
    }
    filter(node).update(row.build());
    return this;
  }

  /** Delivers the messages that are due, moves everyone, and feeds in their odometry. */
  public World advance(double seconds) {
    double end = time + seconds;
    while (!inFlight.isEmpty() && inFlight.peek().time() <= end) {
      Delivery next = inFlight.remove();
      time = next.time();
      next.action().run();
    }
    time = end;
    bodies.forEach(
        (node, body) -> {
          Measurement.Odometry odometry = body.move(seconds, nature);
          if (body.gait == Body.Gait.DRIVING) {
            filter(node).update(Rows.at(time, node).setOdometry(odometry).build());
          }
        });
    return this;
  }

  /** Measures a range to an anchor, or to another node by an offer and a reply. */
  public World range(String node, String other) {
    return range(node, other, 0);
  }

  /** A range with a further error, such as that of a blocked path. */
  public World range(String node, String other, double extra) {
    AnchorSummary anchor = anchors.get(other);
    double dx = truth(node).x() - (anchor == null ? truth(other).x() : anchor.getX());
    double dy = truth(node).y() - (anchor == null ? truth(other).y() : anchor.getY());
    double bias = offsets.getOrDefault(node, 0.0) + offsets.getOrDefault(other, 0.0) + extra;
    double range = Math.max(0, Math.hypot(dx, dy) + bias + rangeSigma * nature.nextGaussian());
    var row = Rows.range(time, node, other, range, rangeSigma).toBuilder();
    if (!statesSigma) {
      row.getRangeBuilder().clearSigma();
    }
    if (anchor == null) {
      exchange(node, other, row.build());
    } else {
      filter(node).rangeToAnchor(row.build(), anchor);
    }
    return this;
  }

  public World rangeToAnchors(String node) {
    anchors.keySet().forEach(anchor -> range(node, anchor));
    return this;
  }

  /** One range between each two nodes. */
  public World rangeAllPairs() {
    List<String> nodes = nodes();
    for (int i = 0; i < nodes.size(); i++) {
      for (String other : nodes.subList(i + 1, nodes.size())) {
        range(nodes.get(i), other);
      }
    }
    return this;
  }

  /** Replaces a node's filter with one restored from its saved state: a clean handover. */
  public World handOver(String node) {
    lives.get(node).filter = factory.restore(site, filter(node).save());
    return this;
  }

  /** Begins a new life from the node's saved state, as after a crash. */
  public World resume(String node) {
    var life = new Life();
    life.id = lifeIds.nextLong();
    life.filter = factory.resume(site, filter(node).saveBrief(), life.id);
    lives.put(node, life);
    return this;
  }

  public double time() {
    return time;
  }

  public List<String> nodes() {
    return new ArrayList<>(bodies.keySet());
  }

  public Body truth(String node) {
    return bodies.get(node);
  }

  public Filter filter(String node) {
    return lives.get(node).filter;
  }

  public Estimate estimate(String node) {
    return filter(node).estimate(time).orElseThrow();
  }

  /** How far the node's estimate is from the truth, in metres. */
  public double error(String node) {
    Estimate estimate = estimate(node);
    return Math.hypot(estimate.getX() - truth(node).x(), estimate.getY() - truth(node).y());
  }

  private void exchange(String node, String peer, Measurement row) {
    Life offering = lives.get(node);
    offering.offers++;
    PeerRange range =
        PeerRange.newBuilder().setRow(row).setLife(offering.id).setNumber(offering.offers).build();
    PeerSummary offer = offering.filter.summarize(range);
    send(
        () -> {
          PeerSummary reply = filter(peer).summarize(range);
          filter(peer).fuse(range, offer);
          // A reply to a life that has ended goes to its filter, which nobody asks any more.
          send(() -> offering.filter.fuse(range, reply));
        });
  }

  private void send(Runnable arrival) {
    if (network.nextDouble() < loss) {
      return;
    }
    if (maxDelay == 0) {
      arrival.run();
    } else {
      inFlight.add(new Delivery(time + maxDelay * network.nextDouble(), sent++, arrival));
    }
  }
}
