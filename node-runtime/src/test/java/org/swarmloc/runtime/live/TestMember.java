package org.swarmloc.runtime.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.TestRows;
import org.swarmloc.runtime.TraceFilter;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatus;

/** A live swarm for tests, with what it has heard, and a store that outlasts it. */
final class TestMember implements SwarmListener, CheckpointStore, AutoCloseable {
  final Map<String, NodeStatus> nodes = new ConcurrentHashMap<>();
  final Map<String, String> owners = new ConcurrentHashMap<>();
  final Map<String, AnchorStatus> anchors = new ConcurrentHashMap<>();
  final Map<String, String> failures = new ConcurrentHashMap<>();
  final Map<String, ByteString> disk = new ConcurrentHashMap<>();
  LiveSettings settings;
  Site site = TestRows.SITE;
  FilterFactory filter = TraceFilter.FACTORY;
  Consumer<NodeStatus> ownStatuses = status -> {};
  volatile LiveSwarm swarm;

  TestMember(LiveSettings settings) {
    this.settings = settings;
  }

  static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Fails after that many seconds, and else gives how many it took. */
  static double await(String what, double seconds, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      assertThat((System.nanoTime() - start) / 1e9).as("seconds until " + what).isLessThan(seconds);
      LockSupport.parkNanos(20_000_000);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  static void await(String what, BooleanSupplier condition) {
    await(what, 60, condition);
  }

  TestMember start() {
    nodes.clear();
    owners.clear();
    anchors.clear();
    swarm = LiveSwarm.start(site, filter, settings.withCheckpoints(this), this);
    return this;
  }

  /** The rows are dated now. */
  List<Verdict> submit(Measurement... rows) {
    return swarm.submit(Arrays.stream(rows).map(it -> it.toBuilder().clearTime().build()).toList());
  }

  NodeStatus status(String node) {
    return nodes.getOrDefault(node, NodeStatus.getDefaultInstance());
  }

  ClusterView view() {
    return swarm.members().view();
  }

  long up() {
    return view().members().stream().filter(it -> it.status() == Member.Status.UP).count();
  }

  boolean sees(int members) {
    return up() == members;
  }

  int load() {
    ClusterView view = view();
    return view.members().stream()
        .filter(it -> it.address().equals(view.self()))
        .findAny()
        .orElseThrow()
        .load()
        .nodes();
  }

  @Override
  public void node(NodeStatus status) {
    nodeElsewhere(status, "here");
    ownStatuses.accept(status);
  }

  @Override
  public void nodeElsewhere(NodeStatus status, String owner) {
    owners.put(status.getId(), owner);
    nodes.put(status.getId(), status);
  }

  @Override
  public void anchor(AnchorStatus status) {
    anchors.put(status.getId(), status);
  }

  @Override
  public void failed(String node, String cause) {
    failures.put(node, cause);
  }

  @Override
  public void put(String name, ByteString value) {
    disk.put(name, value);
  }

  @Override
  public void delete(String name) {
    disk.remove(name);
  }

  @Override
  public Map<String, ByteString> loadAll() {
    return Map.copyOf(disk);
  }

  @Override
  public void close() {
    if (swarm != null) {
      swarm.close();
    }
  }
}
