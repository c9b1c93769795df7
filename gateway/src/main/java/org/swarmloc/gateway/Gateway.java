package org.swarmloc.gateway;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Hosts;
import org.swarmloc.gateway.access.Sessions;
import org.swarmloc.gateway.access.Tokens;
import org.swarmloc.gateway.alerts.Alerts;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.devices.AnchorReports;
import org.swarmloc.gateway.devices.Devices;
import org.swarmloc.gateway.devices.DevicesRoute;
import org.swarmloc.gateway.devices.PostingRoutes;
import org.swarmloc.gateway.documents.StatusDocuments;
import org.swarmloc.gateway.documents.SwarmDocuments;
import org.swarmloc.gateway.http.AccessCheck;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.HttpActors;
import org.swarmloc.gateway.http.HttpServer;
import org.swarmloc.gateway.http.RefusedSenders;
import org.swarmloc.gateway.ingest.Ingest;
import org.swarmloc.gateway.operations.Operations;
import org.swarmloc.gateway.orders.Order;
import org.swarmloc.gateway.orders.Orders;
import org.swarmloc.gateway.outputs.Outputs;
import org.swarmloc.gateway.outputs.omlox.OmloxRoute;
import org.swarmloc.gateway.radio.AnchorWatch;
import org.swarmloc.gateway.radio.MapLearner;
import org.swarmloc.gateway.radio.RadioMapHolder;
import org.swarmloc.gateway.routes.EventRoutes;
import org.swarmloc.gateway.routes.HistoryRoutes;
import org.swarmloc.gateway.routes.IngestRoute;
import org.swarmloc.gateway.routes.RadioMapRoute;
import org.swarmloc.gateway.routes.RoadsRoute;
import org.swarmloc.gateway.routes.ServerRoutes;
import org.swarmloc.gateway.routes.SiteRoutes;
import org.swarmloc.gateway.routes.StandbyRoutes;
import org.swarmloc.gateway.routes.SwarmRoutes;
import org.swarmloc.gateway.rules.RuleRunner;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.gateway.sharing.Sharing;
import org.swarmloc.gateway.situation.Observer;
import org.swarmloc.gateway.situation.SiteSync;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.StartingSite;
import org.swarmloc.gateway.situation.TruePosition;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.gateway.stream.Sockets;
import org.swarmloc.gateway.stream.StreamRoute;
import org.swarmloc.gateway.stream.Subscription;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.MeasurementReader;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.live.LiveSwarm;

/** A running server. It joins the parts, and stops them in the reverse of their order. */
public final class Gateway implements AutoCloseable {
  private final Deque<Runnable> stops;
  private final Situation situation;
  private final Ingest ingest;
  private final Orders orders;
  private final List<Endpoint> endpoints;
  private final URI url;
  private final LiveSwarm swarm;
  private volatile boolean warm;

  /**
   * Returns once measurements are taken.
   *
   * @throws BadInputException if the address or the storage cannot be had
   */
  public static Gateway start(GatewaySettings settings) {
    return start(settings, Duration.ZERO);
  }

  /**
   * The same, but it is ready only after a {@link WarmUp}. It takes rows meanwhile, and the first
   * one ends the warm-up, which would otherwise compete with the real work.
   */
  public static Gateway start(GatewaySettings settings, Duration warmUp) {
    Deque<Runnable> stops = new ArrayDeque<>();
    try {
      var gateway = new Gateway(settings, stops, warmUp.isZero());
      if (!gateway.warm) {
        WarmUp.run(settings.filter(), warmUp, () -> !gateway.ingest.hasTakenAny());
        gateway.warm = true;
      }
      return gateway;
    } catch (RuntimeException e) {
      stop(stops);
      throw e instanceof StorageException
          ? new BadInputException("storage", String.valueOf(e.getMessage()), e)
          : e;
    }
  }

  private Gateway(GatewaySettings settings, Deque<Runnable> stops, boolean warm) {
    this.warm = warm;
    this.stops = stops;
    ListenSettings listen = settings.listen();
    Hosts hosts = listen.hosts();
    HttpServer.requireFree(listen.address());
    LiveSettings live = settings.live();
    DoubleSupplier clock = () -> seconds(live.clock().instant());

    Store store = Store.open(settings.storage());
    stops.push(store::close);
    var events = new EventLog(store.events());
    stops.push(events::close);
    double now = clock.getAsDouble();
    Site site = StartingSite.choose(settings.site(), store, settings.storage().directory(), now);
    var alerts = new Alerts(site, settings.alerts(), events::post, store.blobs("alerts"), now);
    boolean clustered = live.cluster().isPresent();
    if (clustered) {
      alerts.hold();
    }
    situation = new Situation(site, alerts, clock);
    stops.push(situation.faults()::endAll);
    var observer = new Observer(situation, store.tracks(), events);
    observer.recall(live.maxNodes());

    LiveSettings durable = live.withCheckpoints(new StoredCheckpoints(store.blobs("checkpoints")));
    var maps = new RadioMapHolder(settings.radio(), settings.storage().directory(), situation);
    FilterFactory filter = settings.outdoors().givenTo(settings.filter());
    swarm = LiveSwarm.start(site, filter.withRadioMap(maps::current), durable, observer);
    // The sharing outlasts the swarm, whose last act may be to raise events.
    Deque<Runnable> afterSwarm = new ArrayDeque<>();
    stops.push(() -> stop(afterSwarm));
    stops.push(swarm::close);
    var siteSync = new SiteSync(swarm, situation, store.sites());
    var own = new Sharing.Own(store, settings.storage(), events, situation, siteSync);
    var sharing = new Sharing(swarm.members(), clustered, own);
    afterSwarm.push(sharing::close);
    stops.push(siteSync::tick);
    stops.push(
        new PeriodicTasks(
                situation.faults(), List.of(situation::tick, observer::tick, siteSync::tick))
            ::close);
    stops.push(new PeriodicTasks(situation.faults(), sharing.periodicTasks())::close);
    var strain = new StrainWatch(swarm::strain, store::status, situation.faults());
    stops.push(new PeriodicTasks(situation.faults(), List.of(strain::tick))::close);
    maps.share(swarm.members());
    var learner = new MapLearner(settings.radio(), store.measurements(), maps, situation);
    var anchors = new AnchorWatch(situation, events);
    stops.push(
        new PeriodicTasks(situation.faults(), List.of(maps::tick, learner::tick, anchors::tick))
            ::close);

    var operations = new Operations(situation, store, sharing, events);
    stops.push(operations::close);
    orders = operations.orders();
    observer.onLate(operations::noteLate);

    var meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    ingest = new Ingest(swarm, situation, sharing.events(), store, operations, meters);
    var reports = new AnchorReports(situation, sharing.site());
    var devices = new Devices(settings.devices(), ingest, reports, clock);
    var documents = new SwarmDocuments(situation, operations);
    var status =
        new StatusDocuments(
            about(settings), situation, this::isReady, store::status, swarm.members()::view);
    var sources = new Subscription.Sources(situation, events, documents, status);
    var actors = HttpActors.start();
    stops.push(actors::close);
    var access = new AccessCheck(sessions(listen.tokens(), operations.signOuts(), clock), hosts);
    var refused = new RefusedSenders(clock);
    var sockets = new Sockets(actors.system(), situation.faults(), access);
    new Gauges(meters).watch(sources, swarm, store, sockets);
    var outputs = new Outputs(sources, store, sharing.peers(), meters);
    stops.push(outputs::close);
    outputs.open(settings.outputs(), now);
    endpoints =
        Stream.of(
                new IngestRoute(
                        ingest, MeasurementReader.LIVE.declaring(settings.filter().rowTypes()))
                    .endpoints(),
                new PostingRoutes(devices, clock).endpoints(),
                new DevicesRoute(devices, refused, () -> listen.outsideUrls(url().getPort()))
                    .endpoints(),
                new SwarmRoutes(situation.nodes(), swarm, clock, documents).endpoints(),
                new HistoryRoutes(sharing.clusterStores(), situation).endpoints(),
                new EventRoutes(events, sharing.events(), clock).endpoints(),
                new SiteRoutes(situation, sharing.site(), sharing.plans(), sharing.versions())
                    .endpoints(),
                new StandbyRoutes(situation, sharing.site()).endpoints(),
                new ServerRoutes(status, documents, meters).endpoints(),
                new RadioMapRoute(maps, situation).endpoints(),
                new RoadsRoute(settings.outdoors().roads(), situation).endpoints(),
                new StreamRoute(sockets, sources, sharing.events()).endpoints(),
                new OmloxRoute(sockets, sources).endpoints(),
                operations.endpoints(ingest),
                access.endpoints())
            .flatMap(List::stream)
            .toList();
    var api =
        new HttpServer.Api(endpoints, access, refused, listen.tiles(), meters, situation.faults());
    var server = new HttpServer(actors.system(), listen.address(), listen.tls(), api);
    stops.push(server::close);
    stops.push(sockets::close);
    url = listen.url(server.port());
    swarm.whenReady().toCompletableFuture().join();
    if (!settings.outdoors().isEmpty()) {
      swarm.tie(settings.outdoors()::tie);
    }
    siteSync.tick();
    sharing.begin();
    operations.begin();
    stops.push(new PeriodicTasks(situation.faults(), operations.tasks())::close);
    stops.push(
        new PeriodicTasks(situation.faults(), RuleRunner.PERIOD, List.of(operations::judgeRules))
            ::close);
    outputs.begin();
    stops.push(devices::close);
    devices.connect(listen.broker(settings.devices().brokerPort()));
    Runnable offerOrders = () -> devices.offerOrders(operations.offeredOrders());
    stops.push(new PeriodicTasks(situation.faults(), List.of(devices::tick, offerOrders))::close);
  }

  private static Sessions sessions(
      Tokens tokens, SharedTable<Boolean> ended, DoubleSupplier clock) {
    return new Sessions(
        tokens, clock, id -> ended.get(id).isPresent(), id -> ended.commit(id, Optional.of(true)));
  }

  private static StatusDocuments.About about(GatewaySettings settings) {
    return new StatusDocuments.About(
        Objects.requireNonNullElse(
            Gateway.class.getPackage().getImplementationVersion(), "unpackaged"),
        !settings.listen().tokens().isEmpty(),
        settings.demo(),
        settings.listen().tiles());
  }

  private static double seconds(Instant instant) {
    return instant.getEpochSecond() + instant.getNano() / 1e9;
  }

  /** Of the map, for a browser on this machine. */
  public URI url() {
    return url;
  }

  /** By the server's clock, in Unix seconds. */
  public double now() {
    return situation.now();
  }

  /** For rows that come by another way than HTTP. */
  public Ingest ingest() {
    return ingest;
  }

  /** Those that a node has yet to confirm, for a demo's simulated wearers. */
  public List<Order> ordersFor(String node) {
    return orders.waitingFor(node);
  }

  /** Gives a demo's page the true positions. */
  public void showTruth(List<TruePosition> positions) {
    situation.showTruth(positions);
  }

  private boolean isReady() {
    return warm && swarm.isReady();
  }

  /** Whether so many rows wait for the filters. */
  boolean isBehindBy(int rows) {
    return swarm.rowsInFlight() >= rows;
  }

  List<Endpoint> endpoints() {
    return endpoints;
  }

  /** Lets requests finish and accepted rows reach their filters, then writes what is left. */
  @Override
  public synchronized void close() {
    stop(stops);
  }

  private static void stop(Deque<Runnable> stops) {
    Runnable next = stops.poll();
    if (next != null) {
      try {
        next.run();
      } finally {
        stop(stops);
      }
    }
  }
}
