package org.swarmloc.gateway.sharing;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.AlertSettings;
import org.swarmloc.gateway.alerts.Alerts;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.operations.Operations;
import org.swarmloc.gateway.situation.Observer;
import org.swarmloc.gateway.situation.SiteSync;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.EventQuery;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.live.LiveSwarm;
import org.swarmloc.runtime.live.Strain;
import org.swarmloc.runtime.live.Verdict;
import org.swarmloc.runtime.wire.NodeStatus;

/** A server without HTTP or actors: a test plays the part of its swarm. */
final class SharingMember implements LiveSwarm {
  final Path directory;
  final Store store;
  final EventLog log;
  final Situation situation;
  final Observer observer;
  final Sharing sharing;
  final Operations operations;
  private final SiteSync siteSync;
  private final Members members;
  private volatile Site site = siteWithZone("hot");

  SharingMember(Path directory, Members members, DoubleSupplier clock) {
    this.directory = directory;
    this.members = members;
    var storage = StorageSettings.in(directory);
    store = Store.open(storage);
    log = new EventLog(store.events());
    var alerts =
        new Alerts(
            site, AlertSettings.DEFAULTS, log::post, store.blobs("alerts"), clock.getAsDouble());
    alerts.hold();
    situation = new Situation(site, alerts, clock);
    observer = new Observer(situation, store.tracks(), log);
    observer.recall(100);
    siteSync = new SiteSync(this, situation, store.sites());
    sharing = new Sharing(members, true, new Sharing.Own(store, storage, log, situation, siteSync));
    operations = new Operations(situation, store, sharing, log);
  }

  /** The zone spans (0, 0) to (10, 10), and "p" is a person. */
  static Site siteWithZone(String id) {
    String text =
        """
        {"type": "FeatureCollection", "units": "m", "nodes": {"p": {"kind": "person"}},
         "features": [{"properties": {"kind": "zone", "id": "ZONE"}, "geometry":
           {"type": "Polygon", "coordinates": [[[0,0],[10,0],[10,10],[0,10],[0,0]]]}}]}
        """;
    return Site.parse("test", text.replace("ZONE", id));
  }

  CompletableFuture<?> sos(String node) {
    var row = Measurement.newBuilder().setNode(node).build();
    return sharing.events().raise(List.of(situation.alerts().sos(row, situation.now())));
  }

  List<Event> events() {
    return log.list(EventQuery.ALL.withLimit(10_000));
  }

  List<Event> eventsOnDisk() {
    return store.events().matching(EventQuery.ALL);
  }

  /** As when the swarm has taken up another member's site. */
  void follow(SharingMember other) {
    site = other.site;
    siteSync.tick();
  }

  @Override
  public Site site() {
    return site;
  }

  @Override
  public void tie(UnaryOperator<Site> tying) {
    changeSite(tying.apply(site()));
  }

  @Override
  public Site changeSite(Site changed) {
    site = changed;
    return changed;
  }

  @Override
  public Members members() {
    return members;
  }

  @Override
  public List<Verdict> submit(List<Measurement> rows) {
    throw new UnsupportedOperationException("statuses go straight to the observer");
  }

  @Override
  public CompletionStage<?> whenReady() {
    return CompletableFuture.completedFuture(true);
  }

  @Override
  public boolean isReady() {
    return true;
  }

  @Override
  public Strain strain() {
    return Strain.NONE;
  }

  @Override
  public Optional<NodeStatus> stranger(String id) {
    return Optional.empty();
  }

  @Override
  public int rowsInFlight() {
    return 0;
  }

  @Override
  public void close() {
    operations.close();
    sharing.close();
    log.close();
    store.close();
  }
}
