package org.swarmloc.gateway.outputs;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.swarmloc.gateway.outputs.wire.Claim;
import org.swarmloc.gateway.outputs.wire.Verdict;
import org.swarmloc.gateway.sharing.Peers;
import org.swarmloc.gateway.situation.NodeTable;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Presence;

/**
 * Takes the latest positions to one destination. Nothing is queued, so a slow one gets fewer. Of
 * the members that reach it, the one with the lowest address speaks for all.
 */
final class PositionSender {
  static final Peers.Topic<Claim, Verdict> SPEAKER =
      new Peers.Topic<>("outputs.speaker", Claim.parser(), Verdict.parser());

  private static final Duration ANSWER_TIME = Duration.ofSeconds(1);

  private final Claim claim;
  private final OutputChannel.Live channel;
  private final NodeTable nodes;
  private final Peers peers;
  private final Map<String, NodeView> shown = new HashMap<>();
  private volatile boolean connected;

  /** The connection over which all up to {@link #version} has gone, if there is one. */
  private OptionalLong told = OptionalLong.empty();

  private long version;

  PositionSender(String key, OutputChannel.Live channel, NodeTable nodes, Peers peers) {
    this.claim = Claim.newBuilder().setDestination(key).build();
    this.channel = channel;
    this.nodes = nodes;
    this.peers = peers;
  }

  void turn() throws IOException, InterruptedException {
    OptionalLong before = told;
    told = OptionalLong.empty();
    try {
      var connection = OptionalLong.of(channel.connect());
      connected = true;
      if (peers.askAll(SPEAKER, claim, ANSWER_TIME).join().stream().noneMatch(Verdict::getWait)) {
        speak(connection.equals(before));
        told = connection;
      }
    } catch (IOException e) {
      connected = false;
      throw e;
    }
  }

  /** A new connection or speaker begins with every node: a broker may have lost what it kept. */
  private void speak(boolean goesOn) throws IOException, InterruptedException {
    NodeTable.Changes changes = nodes.since(version).orElseGet(nodes::all);
    if (!goesOn) {
      shown.clear();
    }
    List<NodeView> changed = goesOn ? changes.nodes() : nodes.all().nodes();
    changes.removed().forEach(shown::remove);
    channel.show(changed.stream().filter(this::isNews).toList(), changes.removed());
    version = changes.version();
  }

  /** A silent node's predictions are not, or an island would contradict the side that hears it. */
  private boolean isNews(NodeView node) {
    NodeView before = shown.put(node.id(), node);
    return before == null
        || node.presence() == Presence.LIVE
        || node.presence() != before.presence()
        || node.overdue() != before.overdue()
        || !node.measured().equals(before.measured());
  }

  Verdict answer(String from) {
    return Verdict.newBuilder().setWait(connected && peers.self().compareTo(from) < 0).build();
  }
}
