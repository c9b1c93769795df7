package org.swarmloc.gateway.devices;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.swarmloc.devices.transport.DeviceStatus;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.RefusedSenders;
import org.swarmloc.gateway.http.Replies;

/**
 * {@code GET /devices}.
 *
 * @param urls under which other machines reach this server
 */
public record DevicesRoute(Devices devices, RefusedSenders refused, Supplier<List<URI>> urls) {
  public List<Endpoint> endpoints() {
    return List.of(Endpoint.api("GET /devices", Role.VIEW, call -> Replies.json(document())));
  }

  private JsonNode document() {
    ObjectNode document = Replies.object();
    document.set("devices", Lists.of(devices.statuses(), DevicesRoute::document));
    document.set("refused", Lists.of(refused.recent(), DevicesRoute::attempt));
    ArrayNode addresses = document.putArray("urls");
    urls.get().forEach(url -> addresses.add(url.toString()));
    devices.brokerPort().ifPresent(port -> document.put("mqtt_port", port));
    return document;
  }

  private static ObjectNode attempt(RefusedSenders.Attempt attempt) {
    RefusedSenders.Sender sender = attempt.sender();
    ObjectNode json = Replies.object().put("address", sender.address()).put("path", sender.path());
    if (!sender.node().isEmpty()) {
      json.put("node", sender.node());
    }
    if (!attempt.app().isEmpty()) {
      json.put("app", attempt.app());
    }
    json.put("detail", attempt.cause()).put("count", attempt.count());
    return json.set("time", Numbers.seconds(attempt.time()));
  }

  private static ObjectNode document(DeviceStatus status) {
    ObjectNode device =
        Replies.object()
            .put("format", status.format())
            .put("address", status.address())
            .put("state", status.state().name().toLowerCase(Locale.ROOT))
            .put("measurements", status.measurements())
            .put("rate", Math.round(status.rate() * 10) / 10.0);
    status.nodes().forEach(device.putArray("nodes")::add);
    status.skipped().forEach(device.putObject("skipped")::put);
    status.lastHeard().ifPresent(time -> device.set("last_heard", Numbers.seconds(time)));
    status
        .lastError()
        .ifPresent(
            it ->
                device
                    .putObject("last_error")
                    .put("detail", it.detail())
                    .set("time", Numbers.seconds(it.time())));
    return device;
  }
}
