package org.swarmloc.devices.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.core.ConditionFactory;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.mqtt.EmbeddedBroker;
import org.swarmloc.protocol.Measurement;

/** One device on its transport, with all that it has delivered. */
final class Bench implements AutoCloseable {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  final List<Measurement> rows = new CopyOnWriteArrayList<>();
  final Links links;

  Bench(String spec) {
    this(
        spec,
        new EmbeddedBroker.Settings(
            new InetSocketAddress(LOOPBACK, 0), Optional.empty(), Optional.empty()));
  }

  Bench(String spec, EmbeddedBroker.Settings broker) {
    links =
        new Links(
            List.of(DeviceSpec.parse(spec, Formats.standard())),
            broker,
            () -> System.currentTimeMillis() / 1000.0,
            (device, source, harvest) -> {
              device.skipped(harvest);
              device.accepted(harvest.rows(), harvest.rows().size());
              rows.addAll(harvest.rows());
            });
  }

  static ConditionFactory patiently() {
    return await().pollInterval(Duration.ofMillis(20)).atMost(Duration.ofSeconds(60));
  }

  static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, LOOPBACK)) {
      return socket.getLocalPort();
    }
  }

  DeviceStatus status() {
    return links.devices().get(0).status();
  }

  int port() {
    return URI.create(status().address()).getPort();
  }

  void awaitState(DeviceStatus.State state) {
    patiently()
        .untilAsserted(() -> assertThat(status().state()).as("%s", status()).isEqualTo(state));
  }

  void awaitError(String part) {
    patiently()
        .untilAsserted(
            () ->
                assertThat(status().lastError().map(DeviceStatus.Fault::detail).orElse(""))
                    .contains(part));
  }

  /** Each is a node and its range, such as "a 1.5". */
  void awaitRanges(String... ranges) {
    patiently()
        .untilAsserted(
            () ->
                assertThat(rows)
                    .map(row -> row.getNode() + " " + row.getRange().getRange())
                    .containsExactly(ranges));
  }

  @Override
  public void close() {
    links.close();
  }
}
