package org.swarmloc.chaos.workload;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.swarmloc.chaos.plan.Fault;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.plan.Plan;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.Json;

/** Churn: which device each body wears at each time. */
final class Replacements {
  private static final double MINUTE = 60;

  private final Map<String, List<WornDevice>> byBody = new LinkedHashMap<>();
  private final Set<String> signingOff = new HashSet<>();

  Replacements(List<String> bodies, Plan plan, Random random) {
    for (String body : bodies) {
      var first = new WornDevice(body, body, byBody.size(), 0, Double.POSITIVE_INFINITY);
      byBody.put(body, new ArrayList<>(List.of(first)));
    }
    // A device that another fault names must stay, or that fault would end with it.
    List<String> candidates = new ArrayList<>(bodies);
    plan.faultsOfKind(FaultKind.Liar.class).forEach(liar -> candidates.remove(liar.node()));
    plan.faultsOfKind(FaultKind.DeviceSkew.class).forEach(skew -> candidates.remove(skew.node()));
    List<Double> times = new ArrayList<>();
    for (Fault fault : plan.faults()) {
      if (fault.kind() instanceof FaultKind.Churn churn && !candidates.isEmpty()) {
        double gap = MINUTE / (churn.sharePerMinute() * bodies.size());
        double end = Math.min(fault.to(), plan.duration());
        for (double time = fault.from() + gap * random.nextDouble(); time < end; time += gap) {
          times.add(time);
        }
      }
    }
    Collections.sort(times);
    for (double time : times) {
      replace(candidates.get(random.nextInt(candidates.size())), time, random.nextBoolean());
    }
  }

  private void replace(String body, double time, boolean saysSo) {
    List<WornDevice> worn = worn(body);
    WornDevice old = worn.remove(worn.size() - 1);
    worn.add(new WornDevice(old.id(), body, old.slot(), old.from(), time));
    String suffix = "~" + (worn.size() + 1);
    String id =
        body.substring(0, Math.min(body.length(), Ids.MAX_LENGTH - suffix.length())) + suffix;
    worn.add(new WornDevice(id, body, old.slot(), time, Double.POSITIVE_INFINITY));
    if (saysSo) {
      signingOff.add(old.id());
    }
  }

  List<WornDevice> devices() {
    return byBody.values().stream().flatMap(List::stream).toList();
  }

  /**
   * Devices that the site names say that they leave, and half of the rest. The others fall silent.
   */
  List<Measurement> farewells(Site site) {
    var leave = Measurement.Leave.getDefaultInstance();
    return devices().stream()
        .filter(it -> it.to() < Double.POSITIVE_INFINITY)
        .filter(it -> signingOff.contains(it.id()) || site.listedNodes().contains(it.id()))
        .map(
            it ->
                Measurement.newBuilder().setTime(it.to()).setNode(it.id()).setLeave(leave).build())
        .toList();
  }

  /** The row with the ids of the devices that are worn at its time. */
  Measurement renamed(Measurement row) {
    UnaryOperator<String> worn = id -> idAt(id, row.getTime());
    var renamed = row.toBuilder().setNode(worn.apply(row.getNode()));
    switch (row.getTypeCase()) {
      case RANGE -> renamed.getRangeBuilder().setPeer(worn.apply(row.getRange().getPeer()));
      case RSS -> renamed.getRssBuilder().setPeer(worn.apply(row.getRss().getPeer()));
      case BEARING -> renamed.getBearingBuilder().setPeer(worn.apply(row.getBearing().getPeer()));
      case TDOA ->
          renamed
              .getTdoaBuilder()
              .setPeer(worn.apply(row.getTdoa().getPeer()))
              .setReference(worn.apply(row.getTdoa().getReference()));
      case CUSTOM -> {
        for (String column : List.of("peer", "reference")) {
          if (row.getCustom().containsTexts(column)) {
            renamed
                .getCustomBuilder()
                .putTexts(column, worn.apply(row.getCustom().getTextsOrThrow(column)));
          }
        }
      }
      default -> {}
    }
    return renamed.build();
  }

  /**
   * The site, in which each new device has the kind and height of the one that it replaces. A
   * server keeps a silent node for a day if the site names it, so those like the first go unnamed.
   */
  Site listedIn(Site site) {
    List<WornDevice> newcomers =
        devices().stream()
            .filter(it -> !it.id().equals(it.body()) && site.listedNodes().contains(it.body()))
            .toList();
    if (newcomers.isEmpty()) {
      return site;
    }
    try {
      JsonNode document = Json.MAPPER.readTree(site.geoJson());
      var nodes = (ObjectNode) document.get("nodes");
      JsonNode usual = buildOf(nodes.path(devices().get(0).body()));
      if (site.listedNodes().containsAll(byBody.keySet())
          && !usual.has("tags")
          && !nodes.has("*")) {
        byBody.keySet().stream()
            .filter(body -> buildOf(nodes.path(body)).equals(usual))
            .forEach(nodes::remove);
        nodes.set("*", usual);
      }
      for (WornDevice device : newcomers) {
        if (nodes.get(device.body()) instanceof ObjectNode profile) {
          nodes.set(device.id(), profile.deepCopy().without("tags"));
        }
      }
      return Site.parse("the site", document.toString());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What a filter reads of a profile. */
  private static JsonNode buildOf(JsonNode profile) {
    return profile instanceof ObjectNode all
        ? all.deepCopy().retain("kind", "height", "tags")
        : profile;
  }

  private String idAt(String body, double time) {
    for (WornDevice device : byBody.getOrDefault(body, List.of())) {
      if (time < device.to()) {
        return device.id();
      }
    }
    return body;
  }

  private List<WornDevice> worn(String body) {
    return requireNonNull(byBody.get(body));
  }
}
