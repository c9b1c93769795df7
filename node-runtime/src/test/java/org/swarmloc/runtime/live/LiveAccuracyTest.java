package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.swarmloc.estimators.Filters;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.Replay;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.TraceFilter;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.AnchorSummaries;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Notice;

/** Five nodes circle among three anchors, live in virtual time, with the default filter. */
class LiveAccuracyTest {
  private static final int NODES = 5;
  private static final int SECONDS = 60;

  private final Map<Address, Stage> stages = new TreeMap<>();
  private final Queue<Envelope> network = new ArrayDeque<>();
  private final List<Estimate> live = new ArrayList<>();
  private double now;
  private final EntityEnvironment environment =
      new EntityEnvironment(
          () -> TestRows.SITE, Filters.standard(), new AnchorSummaries(), () -> now);

  @Test
  void batchesTenTimesASecondAreWithinAFifthOfTheReplaysError() {
    Queue<Measurement> log = log();
    List<Estimate> replayed = new ArrayList<>();
    Replay.builder().site(TestRows.SITE).every(0.1).build().run(log, replayed::add);

    var intake = new Intake(TestRows.SITE, TraceFilter.FACTORY, NODES, network::add);
    for (int step = 0; step < SECONDS * 50; step++) {
      now = step / 50.0;
      List<Measurement> batch = new ArrayList<>();
      while (step % 5 == 0 && !log.isEmpty() && log.peek().getTime() <= now) {
        batch.add(log.remove());
      }
      intake.submit(batch, now, false);
      List.copyOf(stages.keySet()).forEach(entity -> run(entity, List.of()));
      while (!network.isEmpty()) {
        Envelope mail = network.remove();
        run(Address.of(mail), List.of(mail));
      }
    }

    assertThat(live).hasSizeGreaterThan(5 * NODES * SECONDS);
    assertThat(rmse(replayed)).isLessThan(0.5);
    assertThat(rmse(live)).isLessThan(1.2 * rmse(replayed));
  }

  private void run(Address entity, List<Envelope> batch) {
    Stage stage =
        stages.computeIfAbsent(
            entity,
            it ->
                it.isAnchor()
                    ? new LiveAnchor(it.id(), environment)
                    : new LiveNode(it.id(), environment, 1));
    var effects = new Effects(entity.id());
    stage.run(batch, effects);
    network.addAll(effects.mail());
    for (Notice notice : effects.notices()) {
      environment.anchorSummaries().pin(notice.getAnchor());
      if (notice.getNode().hasEstimate()) {
        live.add(notice.getNode().getEstimate());
      }
    }
  }

  /** The last node never hears an anchor. */
  private static Queue<Measurement> log() {
    var random = new Random(1);
    Queue<Measurement> log = new ArrayDeque<>();
    for (int node = 0; node < NODES; node++) {
      log.add(TestRows.fix(0, "" + node, x(node, 0), y(node, 0)));
    }
    for (int i = 1; i < SECONDS * 100; i++) {
      double time = i / 100.0;
      int node = random.nextInt(NODES);
      String peer;
      double dx = x(node, time);
      double dy = y(node, time);
      if (node < NODES - 1 && random.nextBoolean()) {
        var anchor = TestRows.SITE.anchors().get(random.nextInt(3));
        peer = anchor.id();
        dx -= anchor.position().orElseThrow().x();
        dy -= anchor.position().orElseThrow().y();
      } else {
        int other = (node + 1 + random.nextInt(NODES - 1)) % NODES;
        peer = "" + other;
        dx -= x(other, time);
        dy -= y(other, time);
      }
      log.add(
          TestRows.range(time, "" + node, peer, Math.hypot(dx, dy) + 0.1 * random.nextGaussian()));
    }
    return log;
  }

  private static double x(int node, double time) {
    return (node == 4 ? 5.5 : 2 + 7 * (node % 2)) + Math.cos(0.3 * time + node);
  }

  private static double y(int node, double time) {
    return (node == 4 ? 5.5 : node < 2 ? 2 : 9) + Math.sin(0.3 * time + node);
  }

  private static double rmse(List<Estimate> estimates) {
    double sum = 0;
    for (Estimate at : estimates) {
      int node = Integer.parseInt(at.getNode());
      double error =
          Math.hypot(at.getX() - x(node, at.getTime()), at.getY() - y(node, at.getTime()));
      sum += error * error;
    }
    return Math.sqrt(sum / estimates.size());
  }
}
