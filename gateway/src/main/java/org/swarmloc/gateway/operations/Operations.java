package org.swarmloc.gateway.operations;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Sessions;
import org.swarmloc.gateway.activity.ActivityWatch;
import org.swarmloc.gateway.activity.Movements;
import org.swarmloc.gateway.activity.TimeInside;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.documents.NodeDetails;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.guidance.GuidanceRoute;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.ingest.Ingest;
import org.swarmloc.gateway.ingest.RowHandler;
import org.swarmloc.gateway.orders.OrderRoutes;
import org.swarmloc.gateway.orders.Orders;
import org.swarmloc.gateway.phones.PhoneRoutes;
import org.swarmloc.gateway.phones.PhoneSessions;
import org.swarmloc.gateway.racks.Racks;
import org.swarmloc.gateway.register.Register;
import org.swarmloc.gateway.register.RegisterRoutes;
import org.swarmloc.gateway.reports.IncidentReport;
import org.swarmloc.gateway.reports.ReportRoutes;
import org.swarmloc.gateway.reports.Summaries;
import org.swarmloc.gateway.routes.QrRoute;
import org.swarmloc.gateway.rules.RuleRunner;
import org.swarmloc.gateway.rules.SharedBreaches;
import org.swarmloc.gateway.rules.Thresholds;
import org.swarmloc.gateway.sharing.ClusterStores;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.gateway.sharing.Sharing;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.gateway.telemetry.LatestReadings;
import org.swarmloc.gateway.telemetry.ReadingHistory;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** Builds the parts that a commander and a warehouse lead work with, and joins them to a server. */
public final class Operations implements RowHandler, NodeDetails, AutoCloseable {
  private record SiteRacks(String tag, Racks racks) {}

  private final Situation situation;
  private final ClusterStores clusterStores;
  private final EventLog log;
  private final SharedRecords records;
  private final SharedTable<Boolean> signOuts;
  private final Register register;
  private final ReadingHistory history;
  private final LatestReadings readings;
  private final RuleRunner rules;
  private final Movements movements;
  private final TimeInside inside;
  private final Orders orders;
  private final PhoneSessions phones;
  private final Summaries summaries;
  private final ExecutorService writer = Executors.newSingleThreadExecutor();
  private volatile SiteRacks racks = new SiteRacks("", new Racks(Site.empty()));

  public Operations(Situation situation, Store store, Sharing sharing, EventLog log) {
    this.situation = situation;
    this.log = log;
    clusterStores = sharing.clusterStores();
    records = new SharedRecords(sharing.peers(), store, situation::now);
    var breaches = new SharedBreaches(records, log::post, situation::now);
    register = new Register(situation, sharing.site(), records);
    history = new ReadingHistory(store, clusterStores, sharing.peers());
    readings = new LatestReadings(records, history, situation, new Thresholds(breaches));
    rules = new RuleRunner(situation, breaches);
    movements = new Movements(records);
    inside = new TimeInside(records, situation, log::post);
    orders = new Orders(records, situation, log::post, breaches, writer);
    phones = new PhoneSessions(records, situation::now);
    summaries = new Summaries(store, records, clusterStores, situation);
    signOuts = records.table("sign-outs", Boolean.class, Sessions.LIFE);
    records.open();
  }

  /** The browsers' sessions that have been ended, by id. */
  public SharedTable<Boolean> signOuts() {
    return signOuts;
  }

  public List<Endpoint> endpoints(Ingest ingest) {
    var incident = new IncidentReport(situation, log, orders);
    return Stream.of(
            new RegisterRoutes(register).endpoints(),
            history.endpoints(),
            inside.endpoints(),
            new OrderRoutes(orders, situation).endpoints(),
            new PhoneRoutes(phones, ingest, orders, situation).endpoints(),
            QrRoute.endpoints(),
            new GuidanceRoute(situation, clusterStores).endpoints(),
            new ReportRoutes(summaries, incident, clusterStores, situation).endpoints())
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Learns what the other members have, so that nothing is announced twice. Call it before any
   * task.
   */
  public void begin() {
    records.tick();
  }

  /** Each is to be run about twice a second, on a thread of its own. */
  public List<Runnable> tasks() {
    var activity = new ActivityWatch(situation.nodes(), movements, inside);
    Runnable watches =
        () -> {
          activity.tick();
          orders.tick();
        };
    return List.of(records::tick, watches, this::tidy);
  }

  private void tidy() {
    try {
      register.tick();
      summaries.prepare();
    } catch (StorageException e) {
      // The store shows its own fault. A report makes the summaries that it lacks.
    }
  }

  /** To be run once in each {@link RuleRunner#PERIOD}. */
  public void judgeRules() {
    rules.tick();
  }

  /** Takes an estimate that was worked out from late data. */
  public void noteLate(Estimate estimate) {
    summaries.noteLate(estimate);
  }

  @Override
  public Optional<String> take(Measurement row, Consumer<CompletableFuture<?>> writes) {
    if (row.hasTelemetry()) {
      return readings.take(row);
    }
    return row.hasConfirm() ? orders.confirm(row, writes) : Optional.empty();
  }

  @Override
  public void addTo(ObjectNode json, NodeView node) {
    TaggedSite site = situation.site();
    NodeProfile profile = site.site().profile(node.id());
    profile
        .attributes()
        .forEach((name, text) -> json.withObjectProperty("attributes").put(name, text));
    readings.addTo(json, node.id());
    inside.addTo(json, node.id());
    movements.movedAt(node.id()).ifPresent(time -> json.set("moved_at", Numbers.seconds(time)));
    // Whoever stands or drives beside a rack is not in it.
    if (node.status().hasMeasured()
        && (profile.kind() == NodeKind.ASSET || profile.kind() == NodeKind.UNKNOWN)) {
      racksOf(site)
          .slotOf(node.status().getMeasured())
          .ifPresent(slot -> json.set("slot", slot.document()));
    }
  }

  private Racks racksOf(TaggedSite site) {
    SiteRacks known = racks;
    if (!known.tag().equals(site.tag())) {
      known = new SiteRacks(site.tag(), new Racks(site.site()));
      racks = known;
    }
    return known.racks();
  }

  public Orders orders() {
    return orders;
  }

  @Override
  public Map<String, String> offeredOrders() {
    return orders.offered();
  }

  @Override
  public void close() {
    writer.shutdown();
  }
}
