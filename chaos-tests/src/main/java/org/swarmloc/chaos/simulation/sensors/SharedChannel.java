package org.swarmloc.chaos.simulation.sensors;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.air.Medium;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/**
 * The UWB radios of all nodes and anchors, which range whenever LocSpeck's medium access lets them.
 * Every node carries the same instance.
 */
public final class SharedChannel implements Sensor {
  private final UwbChannel channel;
  private final Random random;
  private final int nodes;

  /** The nodes, and then the anchors. */
  private final List<Body> radios;

  private final Medium medium;
  private final Map<String, List<Measurement.Builder>> unsent = new HashMap<>();

  public SharedChannel(List<Body> nodes, List<Body> anchors, UwbChannel channel, long seed) {
    this.channel = channel;
    this.nodes = nodes.size();
    random = new Random(seed);
    List<Body> all = new ArrayList<>(nodes);
    all.addAll(anchors);
    radios = all;
    medium =
        new Medium(all.size(), (a, b) -> channel.hears(all.get(a), all.get(b)), random.nextLong());
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    medium.runUntil(world.time()).forEach(this::measure);
    List<Measurement.Builder> own = unsent.remove(body.id());
    if (own != null) {
      own.forEach(out);
    }
  }

  /** One end reports it. Two anchors use up the air like any pair, but report nothing. */
  private void measure(Medium.Exchange exchange) {
    int reporter = exchange.tag() < nodes ? exchange.tag() : exchange.anchor();
    if (reporter < nodes) {
      Body node = radios.get(reporter);
      Body peer = radios.get(exchange.tag() + exchange.anchor() - reporter);
      channel
          .undisturbedRange(node, peer, random)
          .ifPresent(
              range ->
                  unsent
                      .computeIfAbsent(node.id(), id -> new ArrayList<>())
                      .add(RangingTag.row(peer, range)));
    }
  }
}
