package org.swarmloc.runtime.live;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.ActorHost;
import org.swarmloc.runtime.cluster.ClusterMemberHost;
import org.swarmloc.runtime.cluster.Daemons;
import org.swarmloc.runtime.cluster.MemberReplies;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.cluster.SingleMemberHost;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.StampedSite;

/** A live swarm on this member: the intake in front of the sharded entities. */
final class ShardedSwarm implements LiveSwarm {
  private static final String SITE_TOPIC = "swarm.site";
  private static final Duration SITE_TIMEOUT = Duration.ofSeconds(5);

  /** Longer than a row can wait to be put in order. */
  private static final Duration DRAIN_ALONE = Duration.ofSeconds(3);

  /** As long as a row waits when its node's member has just crashed. */
  private static final Duration DRAIN_IN_CLUSTER = Duration.ofSeconds(10);

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final LiveSettings settings;
  private final ReliableDelivery delivery;
  private final LiveHost host;
  private final SiteStamp stamp;
  private final Intake intake;
  private final BackgroundMaps maps;
  private final ActorHost actors;
  private final CompletableFuture<?> ready;
  private final List<Runnable> stops = new ArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();

  ShardedSwarm(Site site, FilterFactory filter, LiveSettings settings, SwarmListener listener) {
    this.settings = settings;
    maps = new BackgroundMaps(site, Daemons.onDemand("swarmloc-signal-maps"));
    stops.add(maps::close);
    var versionedStore = new VersionedStore(settings.checkpoints());
    delivery =
        new ReliableDelivery(
            ThreadLocalRandom.current().nextLong(), this::wire, () -> System.nanoTime() / 1e9);
    host =
        new LiveHost(
            site,
            filter,
            settings,
            listener,
            versionedStore,
            delivery,
            () -> ThreadLocalRandom.current().nextLong());
    stamp = new SiteStamp(versionedStore, site, settings.now());
    intake = new Intake(site, filter, settings.maxNodes(), this::post);
    settings.cluster().ifPresent(cluster -> FilterWarmup.run(site, filter));
    actors =
        settings
            .cluster()
            .<ActorHost>map(cluster -> new ClusterMemberHost(host, cluster, settings.pekko()))
            .orElseGet(() -> new SingleMemberHost(host, settings.pekko()));
    Members members = actors.members();
    members.serve(
        SITE_TOPIC, (from, theirs) -> CompletableFuture.completedFuture(compareSites(theirs)));
    host.attend(
        members,
        (period, chore) -> stops.add(Daemons.repeat("swarmloc-replication", period, chore)));
    members.onMeeting(this::meet);
    ready =
        actors
            .whenUp()
            .thenCompose(up -> members.askAll(SITE_TOPIC, stampedSite(), SITE_TIMEOUT))
            .thenAccept(this::compareSites)
            .toCompletableFuture();
    stops.add(Daemons.repeat("swarmloc-chores", LiveHost.CHORES, this::chores));
  }

  @Override
  public synchronized List<Verdict> submit(List<Measurement> rows) {
    boolean overloaded = closed.get() || rowsInFlight() >= settings.maxRowsInFlight();
    Site before = intake.site();
    List<Verdict> verdicts = intake.submit(rows, settings.now(), overloaded);
    if (intake.site() != before) {
      stamp.tie(intake.site(), settings.now());
      spreadSite();
    }
    return verdicts;
  }

  private void post(Envelope mail) {
    // A fix in this very mail may have tied the site to the globe.
    showSiteToNodes();
    if (settings.cluster().isPresent()) {
      actors.countHeard(mail);
      delivery.send(mail);
    } else {
      host.addInFlight(mail.getRows().getRowsCount());
      wire(mail);
    }
  }

  @SuppressWarnings("ReferenceEquality") // a site is immutable, and replaced when it changes
  private void showSiteToNodes() {
    if (intake.site() != host.site()) {
      maps.changeSite(intake.site());
      host.setSite(intake.site());
    }
  }

  private void wire(Envelope mail) {
    actors.send(mail);
  }

  private void chores() {
    host.rowRate().sample();
    if (isReady()) {
      synchronized (this) {
        host.chores(intake, this::wire);
      }
    }
  }

  private void meet(String member) {
    var unused =
        members()
            .ask(member, SITE_TOPIC, stampedSite(), SITE_TIMEOUT)
            .thenAccept(this::compareSites);
  }

  private void compareSites(MemberReplies replies) {
    replies.answers().values().forEach(this::compareSites);
  }

  /** Takes up another member's site if it outranks this one's, and gives the one in force. */
  private synchronized ByteString compareSites(ByteString theirs) {
    StampedSite other = Members.parse(StampedSite.parser(), theirs);
    if (stamp.yieldsTo(other)) {
      if (!other.getGeoJson().equals(intake.site().geoJson())) {
        intake.changeSite(Site.parse("another member's site", other.getGeoJson()));
        showSiteToNodes();
      }
      stamp.set(other);
    }
    return stampedSite();
  }

  private synchronized ByteString stampedSite() {
    return stamp.current().toByteString();
  }

  private void spreadSite() {
    showSiteToNodes();
    members().tellAll(SITE_TOPIC, stampedSite());
  }

  @Override
  public Members members() {
    return actors.members();
  }

  @Override
  public Site site() {
    return host.site();
  }

  @Override
  public synchronized Site changeSite(Site site) {
    intake.changeSite(SiteChange.inCoordinatesOf(intake.site(), site));
    stamp.change(intake.site(), settings.now());
    spreadSite();
    return intake.site();
  }

  @Override
  public synchronized void tie(UnaryOperator<Site> tying) {
    if (intake.site().frame().isEmpty()) {
      intake.changeSite(tying.apply(intake.site()));
      stamp.tie(intake.site(), settings.now());
      spreadSite();
    }
  }

  @Override
  public CompletionStage<?> whenReady() {
    return ready;
  }

  @Override
  public boolean isReady() {
    return !closed.get() && ready.isDone() && actors.isRunning();
  }

  @Override
  public synchronized Strain strain() {
    return new Strain(intake.strangers(settings.now()), intake.turnedAway(), maps.progress());
  }

  @Override
  public synchronized Optional<NodeStatus> stranger(String id) {
    return intake.stranger(id);
  }

  @Override
  public int rowsInFlight() {
    return host.inFlight();
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed.getAndSet(true)) {
        return;
      }
    }
    long drain = (settings.cluster().isPresent() ? DRAIN_IN_CLUSTER : DRAIN_ALONE).toNanos();
    long start = System.nanoTime();
    while (rowsInFlight() > 0 && actors.isRunning() && System.nanoTime() - start < drain) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    actors.close();
    stops.forEach(Runnable::run);
  }
}
