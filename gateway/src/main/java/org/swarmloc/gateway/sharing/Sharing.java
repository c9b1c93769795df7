package org.swarmloc.gateway.sharing;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.swarmloc.gateway.alerts.Alerts;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.sharing.wire.News;
import org.swarmloc.gateway.sharing.wire.Text;
import org.swarmloc.gateway.situation.SiteSync;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.runtime.cluster.Members;

/** Joins one server's events, alerts, site and store to those of the other members. */
public final class Sharing implements AutoCloseable {
  private static final Peers.Topic<Text, News> WATCHES =
      new Peers.Topic<>("alerts.watches", Text.parser(), News.parser());

  private static final Duration WATCHES_TIMEOUT = Duration.ofSeconds(5);

  /** Between readings of a member's log. With nothing new, that costs two tiny messages. */
  private static final Duration EVENTS_REST = Duration.ofSeconds(2);

  /** Between readings of all its watches or pictures, which only mend a lost push. */
  private static final Duration LONG_REST = Duration.ofSeconds(30);

  /** What this server has to share. */
  public record Own(
      Store store,
      StorageSettings storage,
      EventLog events,
      Situation situation,
      SiteSync siteSync) {}

  private final Peers peers;
  private final Own own;
  private final Alerts alerts;
  private final ReadWatermark watermark = new ReadWatermark();
  private final SharedEvents events;
  private final SharedSite site;
  private final SharedPlans plans;
  private final SiteVersions versions;
  private final ClusterStores clusterStores;
  private final PeerPolling watchRounds;
  private final List<Runnable> periodicTasks;
  private volatile boolean begun;

  /** A server that is not clustered can never have another member, and has no chores. */
  public Sharing(Members members, boolean clustered, Own own) {
    this.own = own;
    Situation situation = own.situation();
    Store store = own.store();
    alerts = situation.alerts();
    peers = new Peers(members);
    var wire =
        new EventPush(peers, own.events(), alerts, own.storage().retention(), situation::now);
    var catchUp = new CatchUp(peers, own.events(), wire, watermark);
    events =
        new SharedEvents(peers, own.events(), wire, Optional.of(watermark).filter(it -> clustered));
    site =
        new SharedSite(
            peers, own.siteSync(), situation, store.blobs("site"), own.storage().directory());
    plans = new SharedPlans(peers, store, clustered && !own.storage().isShared(), situation::now);
    versions = new SiteVersions(store, situation, site, plans);
    clusterStores = new ClusterStores(peers, store, own.storage(), situation::now);
    peers.serve(
        WATCHES, (from, nothing) -> News.newBuilder().putAllWatches(alerts.memories()).build());
    watchRounds = new PeerPolling(peers, LONG_REST, this::readWatches);
    periodicTasks =
        clustered
            ? List.of(
                new PeerPolling(peers, EVENTS_REST, catchUp::readFrom),
                new PeerPolling(peers, LONG_REST, plans::readFrom),
                watchRounds,
                site::check,
                this::noteMembers)
            : List.of();
  }

  /** Call it once this member is up. It learns what has been announced, and lets alerts begin. */
  public void begin() {
    watchRounds.run();
    alerts.release(own.situation().now());
    begun = true;
  }

  /** Each is to be run about twice a second, on a thread of its own. */
  public List<Runnable> periodicTasks() {
    return periodicTasks;
  }

  public Peers peers() {
    return peers;
  }

  public SharedEvents events() {
    return events;
  }

  public SharedSite site() {
    return site;
  }

  public SharedPlans plans() {
    return plans;
  }

  public SiteVersions versions() {
    return versions;
  }

  public ClusterStores clusterStores() {
    return clusterStores;
  }

  private boolean readWatches(String member) {
    Optional<News> news =
        peers.ask(member, WATCHES, Text.getDefaultInstance(), WATCHES_TIMEOUT).join();
    news.ifPresent(it -> it.getWatchesMap().forEach(own.situation()::learn));
    return news.isPresent();
  }

  private void noteMembers() {
    clusterStores.noteMembers();
    if (begun) {
      watermark.mark(own.situation().now(), peers.all(), peers.reachable(), own.events().head());
    }
  }

  @Override
  public void close() {
    peers.close();
  }
}
