package org.swarmloc.gateway.devices;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.devices.decoding.Echoes;
import org.swarmloc.devices.decoding.Format;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.devices.decoding.Recent;
import org.swarmloc.devices.mqtt.EmbeddedBroker;
import org.swarmloc.devices.mqtt.MqttMessage;
import org.swarmloc.devices.transport.Device;
import org.swarmloc.devices.transport.DeviceStatus;
import org.swarmloc.devices.transport.Links;
import org.swarmloc.gateway.ingest.Batch;
import org.swarmloc.gateway.ingest.Ingest;
import org.swarmloc.gateway.ingest.Receipt;
import org.swarmloc.gateway.situation.RefusalLog;
import org.swarmloc.protocol.Measurement;

/** Takes what this server's devices send, whichever way it came. Thread-safe. */
public final class Devices implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Devices.class);

  /** Senders over HTTP that are listed. The one that has been silent longest makes room. */
  private static final int MAX_CALLERS = 1000;

  private final DeviceSettings settings;
  private final Ingest ingest;
  private final AnchorReports anchors;
  private final DoubleSupplier clock;
  private final Map<String, Echoes> echoes = new ConcurrentHashMap<>();
  private final Map<String, Device> callers = new Recent<>(MAX_CALLERS);
  private final Map<Device, String> logged = new ConcurrentHashMap<>();
  private final RefusalLog refusals = new RefusalLog();
  private final Map<String, String> offered = new ConcurrentHashMap<>();
  private volatile @Nullable Links links;

  public Devices(
      DeviceSettings settings, Ingest ingest, AnchorReports anchors, DoubleSupplier clock) {
    this.settings = settings;
    this.ingest = ingest;
    this.anchors = anchors;
    this.clock = clock;
  }

  /** Opens the transports. */
  public void connect(EmbeddedBroker.Settings broker) {
    links = new Links(settings.specs(), broker, clock, this::take);
  }

  Ingest ingest() {
    return ingest;
  }

  Formats formats() {
    return settings.formats();
  }

  /** Takes what a request held. Its sender is listed by its format and its first node. */
  Receipt takePosted(Format format, Harvest harvest, byte[] body) {
    String node =
        format
            .option("node")
            .or(() -> harvest.rows().stream().map(Measurement::getNode).findFirst())
            .orElse("");
    Device caller;
    synchronized (callers) {
      caller =
          callers.computeIfAbsent(
              format.name() + " " + node,
              unused -> new Device(format, "/ingest/" + format.name(), clock, this::take));
    }
    Receipt receipt = take(caller, "HTTP", harvest);
    // An app that works also sends status messages between its positions.
    boolean empty = harvest.rows().isEmpty() && harvest.anchors().isEmpty();
    if (empty
        && caller.status().measurements() == 0
        && (harvest.lastSkip().isEmpty() || EmptyReports.isAnotherApps(format.name(), body))) {
      caller.skipped("nothing usable", 1, EmptyReports.cause(format.name(), body));
    }
    return receipt;
  }

  private Receipt take(Device device, String source, Harvest harvest) {
    device.skipped(harvest);
    harvest
        .lastSkip()
        .ifPresent(
            it ->
                refusals.note(
                    "a frame of " + device.format().name(), it.reason() + ": " + it.detail()));
    if (!harvest.anchors().isEmpty()) {
      anchors.take(harvest, device::note);
    }
    Echoes heard = echoes.computeIfAbsent(device.format().name(), Echoes::new);
    double now = clock.getAsDouble();
    List<Measurement> rows =
        harvest.rows().stream().filter(row -> !heard.repeats(source, row, now)).toList();
    Receipt receipt = ingest.take(Batch.of(rows));
    int refused = receipt.rejected().size();
    // An echo counts, or a board whose every range its peer reports first would look dead.
    device.accepted(harvest.rows(), receipt.accepted() + harvest.rows().size() - rows.size());
    if (receipt.late() > 0 && receipt.late() == receipt.accepted()) {
      // Or its owner would see it live, and look for it on the map in vain.
      device.note("its reports were over 10 s old, so they went to the history and not to the map");
    }
    if (refused > 0) {
      device.skipped("refused", refused, receipt.rejected().get(refused - 1).reason());
    }
    if (receipt.overloaded()) {
      device.skipped(
          "overload", rows.size() - receipt.accepted() - refused, "the filters are behind");
    }
    return receipt;
  }

  private List<Device> linked() {
    Links open = links;
    return open == null ? List.of() : open.devices();
  }

  /** Those of the specs in their order, and then those that post. */
  List<DeviceStatus> statuses() {
    List<Device> posting;
    synchronized (callers) {
      posting = new TreeMap<>(callers).values().stream().toList();
    }
    return Stream.concat(linked().stream(), posting.stream()).map(Device::status).toList();
  }

  OptionalInt brokerPort() {
    Links open = links;
    return open == null ? OptionalInt.empty() : open.brokerPort();
  }

  /** Gives the embedded broker, if there is one, those of the nodes' orders that have changed. */
  public void offerOrders(Map<String, String> byNode) {
    Optional.ofNullable(links)
        .flatMap(Links::broker)
        .ifPresent(
            broker ->
                byNode.forEach(
                    (node, json) -> {
                      if (!json.equals(offered.put(node, json))) {
                        broker.offerOrders(MqttMessage.level(node), json);
                      }
                    }));
  }

  /** Logs each link that has failed anew, or begun to work. */
  public void tick() {
    for (Device device : linked()) {
      DeviceStatus status = device.status();
      String name = status.format() + "@" + status.address();
      if (status.state() == DeviceStatus.State.LIVE && !"".equals(logged.put(device, ""))) {
        LOG.info("{} is sending", name);
      } else if (status.state() == DeviceStatus.State.DOWN) {
        status
            .lastError()
            .map(DeviceStatus.Fault::detail)
            .filter(cause -> !cause.equals(logged.put(device, cause)))
            .ifPresent(cause -> LOG.warn("{} is down, and will be tried again: {}", name, cause));
      }
    }
  }

  @Override
  public void close() {
    Links open = links;
    if (open != null) {
      open.close();
    }
  }
}
