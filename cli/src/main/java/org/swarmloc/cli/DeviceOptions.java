package org.swarmloc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.formats.OwnRows;
import org.swarmloc.devices.transport.DeviceSpec;
import org.swarmloc.gateway.devices.DeviceSettings;
import org.swarmloc.protocol.BadInputException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that name a server's devices. */
final class DeviceOptions {
  private static final int MQTT = 1883;
  private static final int MQTT_OVER_TLS = 8883;

  @Option(
      names = "--device",
      paramLabel = "SPEC",
      description =
          "FORMAT@TRANSPORT[?SETTINGS], such as dwm1001@serial:/dev/ttyACM0?node=tag1,"
              + " pozyx@mqtt://HOST or espresense@broker. Also tcp, tcp-listen and udp."
              + " May be repeated. Phones post to /ingest/FORMAT, and need none.")
  private List<String> specs = new ArrayList<>();

  @Option(
      names = "--mqtt-port",
      paramLabel = "N",
      description = "Of the embedded broker (default: 1883, or 8883 with --tls).")
  private @Nullable Integer brokerPort;

  @Mixin private DecoderOptions decoders = new DecoderOptions();

  DeviceSettings settings(boolean tls, FilterOptions filter) {
    Set<String> rowTypes = filter.factory().rowTypes();
    Formats formats = decoders.formats(filter.jars()).replacing(() -> new OwnRows(rowTypes));
    List<DeviceSpec> devices =
        specs.stream().distinct().map(it -> DeviceSpec.parse(it, formats)).toList();
    if (brokerPort == null) {
      return new DeviceSettings(formats, devices, tls ? MQTT_OVER_TLS : MQTT);
    }
    if (brokerPort < 0 || brokerPort > 0xFFFF) {
      throw new BadInputException("--mqtt-port", "must be 0 to 65535, not " + brokerPort);
    }
    if (devices.stream().noneMatch(DeviceSpec::usesEmbeddedBroker)) {
      throw new BadInputException("--mqtt-port", "goes with --device FORMAT@broker only");
    }
    return new DeviceSettings(formats, devices, brokerPort);
  }
}
