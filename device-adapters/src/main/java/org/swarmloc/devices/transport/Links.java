package org.swarmloc.devices.transport;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleSupplier;
import org.swarmloc.devices.mqtt.EmbeddedBroker;

/** The running transports of some devices, with the embedded broker if any of them uses it. */
public final class Links implements AutoCloseable {
  private final List<Device> devices = new ArrayList<>();
  private final Deque<Runnable> stops = new ArrayDeque<>();
  private Optional<EmbeddedBroker> ownBroker = Optional.empty();

  /**
   * Starts them. It waits for no device, so one that is absent holds up nothing.
   *
   * @param clock gives Unix seconds
   * @throws BadInputException if a port to listen on cannot be had
   */
  public Links(
      List<DeviceSpec> specs,
      EmbeddedBroker.Settings broker,
      DoubleSupplier clock,
      Device.Inlet inlet) {
    List<BrokerTopics> topics = new ArrayList<>();
    List<String> shared = new ArrayList<>();
    try {
      for (DeviceSpec spec : specs) {
        var device = new Device(spec.format(), spec.transport().toString(), clock, inlet);
        stops.push(spec.transport().start(device));
        devices.add(device);
        if (spec.transport() instanceof BrokerTopics own) {
          topics.add(own);
          shared.addAll(spec.format().newDecoder().sharedTopics());
        }
      }
      if (!topics.isEmpty()) {
        var embedded =
            new EmbeddedBroker(broker, shared, message -> topics.forEach(it -> it.offer(message)));
        stops.push(embedded::close);
        ownBroker = Optional.of(embedded);
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** In the order of their specs. */
  public List<Device> devices() {
    return Collections.unmodifiableList(devices);
  }

  public OptionalInt brokerPort() {
    return ownBroker.stream().mapToInt(EmbeddedBroker::port).findFirst();
  }

  /** Present if a device uses the embedded broker. */
  public Optional<EmbeddedBroker> broker() {
    return ownBroker;
  }

  @Override
  public void close() {
    while (!stops.isEmpty()) {
      stops.pop().run();
    }
  }
}
