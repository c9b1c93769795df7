package org.swarmloc.gateway;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import java.util.Locale;
import java.util.function.Supplier;
import org.swarmloc.gateway.situation.Presence;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.gateway.stream.Sockets;
import org.swarmloc.gateway.stream.Subscription;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.live.LiveSwarm;

/** The metrics that are read off the server's parts when Prometheus asks. */
record Gauges(MeterRegistry meters) {
  void watch(Subscription.Sources sources, LiveSwarm swarm, Store store, Sockets sockets) {
    for (Presence presence : Presence.values()) {
      Gauge.builder(
              "swarmloc.nodes",
              () ->
                  sources.situation().nodes().all().nodes().stream()
                      .filter(it -> it.presence() == presence)
                      .count())
          .description("Nodes by status")
          .tag("status", presence.word())
          .register(meters);
    }
    gauge("rows.in.flight", "Rows that wait for a filter", swarm::rowsInFlight);
    gauge(
        "alerts.open",
        "Alerts that are not acknowledged",
        () -> sources.events().openAlerts().size());
    watch(swarm.members());
    gauge(
        "strangers", "Ids that are heard too little to be nodes", () -> swarm.strain().strangers());
    gauge("stream.clients", "Open WebSockets", sockets::clients);
    gauge("faults", "Faults that are shown", () -> sources.server().faults().size());
    gauge("storage.up", "1 while writes succeed", () -> store.status().fault().isEmpty() ? 1 : 0);
    gauge("storage.waiting", "Rows that wait to be written", () -> store.status().waiting());
    FunctionCounter.builder("swarmloc.storage.dropped", store, it -> (double) it.status().dropped())
        .description("Rows that found no room to wait")
        .register(meters);
    new JvmMemoryMetrics().bindTo(meters);
    new ProcessorMetrics().bindTo(meters);
    new UptimeMetrics().bindTo(meters);
  }

  private void watch(Members members) {
    for (Member.Status status : Member.Status.values()) {
      Gauge.builder(
              "swarmloc.cluster.members",
              () -> members.view().members().stream().filter(it -> it.status() == status).count())
          .description("Members by status, as this one sees them")
          .tag("status", status.name().toLowerCase(Locale.ROOT))
          .register(meters);
    }
    gauge(
        "cluster.island", "1 while this member is cut off", () -> members.view().island() ? 1 : 0);
    gauge("nodes.owned", "Nodes whose filters run here", () -> ownLoad(members.view()).nodes());
  }

  private static Member.Load ownLoad(ClusterView view) {
    return view.members().stream()
        .filter(member -> member.address().equals(view.self()))
        .map(Member::load)
        .findAny()
        .orElse(Member.Load.NONE);
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder("swarmloc." + name, value).description(description).register(meters);
  }
}
