package org.swarmloc.gateway;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.AlertSettings;
import org.swarmloc.gateway.devices.DeviceSettings;
import org.swarmloc.gateway.outputs.Destination;
import org.swarmloc.gateway.radio.RadioSettings;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.runtime.live.LiveSettings;

/**
 * All that a server is started with.
 *
 * @param site competes with the stored one; see {@link org.swarmloc.gateway.situation.StartingSite}
 * @param demo the name of the scenario, if the nodes are simulated
 */
public record GatewaySettings(
    ListenSettings listen,
    StorageSettings storage,
    Optional<Site> site,
    FilterFactory filter,
    LiveSettings live,
    AlertSettings alerts,
    RadioSettings radio,
    OutdoorMaps outdoors,
    DeviceSettings devices,
    List<Destination> outputs,
    Optional<String> demo) {

  /** The defaults, on a free port of loopback. */
  public static GatewaySettings in(Path data) {
    return new GatewaySettings(
        ListenSettings.loopback(0),
        StorageSettings.in(data),
        Optional.empty(),
        Filters.named("default"),
        LiveSettings.DEFAULTS,
        AlertSettings.DEFAULTS,
        RadioSettings.NONE,
        OutdoorMaps.NONE,
        DeviceSettings.none(),
        List.of(),
        Optional.empty());
  }

  public GatewaySettings withListen(ListenSettings value) {
    return new GatewaySettings(
        value, storage, site, filter, live, alerts, radio, outdoors, devices, outputs, demo);
  }

  public GatewaySettings withStorage(StorageSettings value) {
    return new GatewaySettings(
        listen, value, site, filter, live, alerts, radio, outdoors, devices, outputs, demo);
  }

  public GatewaySettings withSite(Site value) {
    return new GatewaySettings(
        listen,
        storage,
        Optional.of(value),
        filter,
        live,
        alerts,
        radio,
        outdoors,
        devices,
        outputs,
        demo);
  }

  public GatewaySettings withFilter(FilterFactory value) {
    return new GatewaySettings(
        listen, storage, site, value, live, alerts, radio, outdoors, devices, outputs, demo);
  }

  public GatewaySettings withLive(LiveSettings value) {
    return new GatewaySettings(
        listen, storage, site, filter, value, alerts, radio, outdoors, devices, outputs, demo);
  }

  public GatewaySettings withRadio(RadioSettings value) {
    return new GatewaySettings(
        listen, storage, site, filter, live, alerts, value, outdoors, devices, outputs, demo);
  }

  public GatewaySettings withOutdoors(OutdoorMaps value) {
    return new GatewaySettings(
        listen, storage, site, filter, live, alerts, radio, value, devices, outputs, demo);
  }

  public GatewaySettings withOutputs(List<Destination> value) {
    return new GatewaySettings(
        listen, storage, site, filter, live, alerts, radio, outdoors, devices, value, demo);
  }

  public GatewaySettings asDemo(String scenario) {
    return new GatewaySettings(
        listen,
        storage,
        site,
        filter,
        live,
        alerts,
        radio,
        outdoors,
        devices,
        outputs,
        Optional.of(scenario));
  }
}
