package org.swarmloc.gateway.devices;

import java.util.List;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.transport.DeviceSpec;

/**
 * The devices that a server listens to, beside those that post to it.
 *
 * @param brokerPort of the embedded broker, which runs only if a spec names it; 0 takes a free one
 */
public record DeviceSettings(Formats formats, List<DeviceSpec> specs, int brokerPort) {
  public static DeviceSettings none() {
    return new DeviceSettings(Formats.standard(), List.of(), 0);
  }
}
