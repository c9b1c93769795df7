package org.swarmloc.gateway.reports;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.ZoneMap;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.reports.stored.NodeSummary;
import org.swarmloc.gateway.reports.stored.PeriodSummary;
import org.swarmloc.gateway.sharing.ClusterRead;
import org.swarmloc.gateway.sharing.ClusterStores;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.gateway.storage.Records;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.gateway.storage.Tracks;
import org.swarmloc.protocol.Estimate;

/**
 * What all nodes did in a span. A day has tens of millions of estimates, so each period is summed
 * up once and stored. It is summed up again if the zones or a node's kind change, or late data
 * come.
 */
public final class Summaries {
  /** Seconds in a period. A report reads the tracks for at most two, at its ends. */
  static final int PERIOD = 300;

  /** Seconds after which all that is not late has been stored. */
  private static final double SETTLING = 20;

  /** The periods that are kept ready: a day and an hour. */
  private static final int READY = 25 * 3600 / PERIOD;

  /** With more nodes than this, a period's sums would not fit in a record. */
  private static final int MAX_NODES = 3000;

  /** Seconds after which a request stops making sums, since a silent connection is soon closed. */
  private static final double PATIENCE = 30;

  /** Raise it when the sums change their meaning. */
  private static final int METHOD = 1;

  /** When a period's tracks last got late data. */
  record Revision(double time) {}

  /** The nodes in id order, and where they spent their time. */
  record Activity(List<NodeSummary> nodes, HeatGrid heat) {}

  private final Records stored;
  private final SharedTable<Revision> revisions;
  private final Situation situation;
  private final ClusterStores clusterStores;

  /** For each period that is ready, what it was checked against. For the preparing thread. */
  private final Map<Long, String> prepared = new HashMap<>();

  public Summaries(
      Store store, SharedRecords records, ClusterStores clusterStores, Situation situation) {
    this.situation = situation;
    this.clusterStores = clusterStores;
    stored = store.expiringRecords("summaries");
    revisions = records.table("late-periods", Revision.class, Duration.ofDays(366));
  }

  /** Takes an estimate that was worked out from late data. Never waits. */
  public void noteLate(Estimate estimate) {
    String period = Long.toString((long) Math.floor(estimate.getTime() / PERIOD));
    double now = situation.now();
    if (Math.abs(now - revisedAt(period)) > SETTLING / 2) {
      revisions.put(period, new Revision(now));
    }
  }

  private double revisedAt(String period) {
    return revisions.get(period).map(Revision::time).orElse(0.0);
  }

  /** Makes ready one period of the last day, newest first. It waits. */
  public void prepare() {
    double now = situation.now();
    long newest = (long) Math.floor((now - SETTLING) / PERIOD) - 1;
    prepared.keySet().removeIf(period -> period <= newest - READY);
    TaggedSite site = situation.site();
    String basis = site.tag() + clusterStores.holders(now - READY * PERIOD);
    Map<Long, String> due = new LinkedHashMap<>();
    for (long period = newest; period > newest - READY; period--) {
      double late = revisedAt(Long.toString(period));
      if (now - late > SETTLING && !(basis + late).equals(prepared.get(period))) {
        due.put(period, basis + late);
      }
    }
    if (due.isEmpty() || situation.nodes().all().nodes().size() > MAX_NODES) {
      prepared.putAll(due);
      return;
    }
    ClusterRead stores = clusterStores.gather();
    Tracks.Span span = stores.span(now - READY * PERIOD).orElse(new Tracks.Span(now, now));
    for (var next : due.entrySet()) {
      long period = next.getKey();
      prepared.put(period, next.getValue());
      if ((period + 1) * PERIOD > span.from() && period * PERIOD <= span.to()) {
        ofPeriod(period, new Summariser(site.site(), StoredTracks.of(stores)));
        return;
      }
    }
  }

  /** The site that a request judges by, and its tracks. */
  private record Summariser(Site site, ZoneMap zones, StoredTracks tracks) {
    Summariser(Site site, StoredTracks tracks) {
      this(site, new ZoneMap(site), tracks);
    }

    String kindOf(String node) {
      return site.profile(node).kind().name().toLowerCase(Locale.ROOT);
    }

    Activity read(Collection<String> nodes, double from, double to) {
      var heat = new HeatGrid();
      List<NodeSummary> sums = new ArrayList<>();
      for (String node : nodes) {
        var activity = new NodeActivity(node, kindOf(node), zones, heat);
        tracks.read(node, from, to, activity::add);
        activity.finish().ifPresent(sums::add);
      }
      return new Activity(sums, heat);
    }

    PeriodSummary.Builder summarise(double from, double to) {
      Activity activity = read(tracks.nodes(from, to), from, to);
      return PeriodSummary.newBuilder()
          .addAllNodes(activity.nodes())
          .addAllHeat(activity.heat().stored());
    }
  }

  /** Of one node, straight from its track. */
  Activity ofNode(StoredTracks tracks, String node, double from, double to) {
    return new Summariser(situation.site().site(), tracks).read(List.of(node), from, to);
  }

  /** Throws a {@link Problem} if that takes too long. The sums made so far are kept. */
  Activity ofAll(StoredTracks tracks, double from, double to) {
    double began = situation.now();
    var summariser = new Summariser(situation.site().site(), tracks);
    var heat = new HeatGrid();
    Map<String, NodeActivity> nodes = new TreeMap<>();
    for (long period = (long) Math.floor(from / PERIOD); period * PERIOD <= to; period++) {
      double start = (double) period * PERIOD;
      double end = Math.nextDown(start + PERIOD);
      if (situation.now() - began > PATIENCE) {
        long share = Math.round(100 * Math.max(0, start - from) / (to - from + 1));
        throw Problem.forNow(
            503, share + "% of this span has been summed up; ask again to go on from there");
      }
      PeriodSummary part =
          from <= start && end <= to
              ? ofPeriod(period, summariser)
              : summariser.summarise(Math.max(from, start), Math.min(to, end)).build();
      part.getHeatList().forEach(heat::add);
      for (NodeSummary node : part.getNodesList()) {
        nodes
            .computeIfAbsent(
                node.getNode(),
                id -> new NodeActivity(id, node.getKind(), summariser.zones(), heat))
            .append(node);
      }
    }
    return new Activity(nodes.values().stream().flatMap(it -> it.finish().stream()).toList(), heat);
  }

  private PeriodSummary ofPeriod(long period, Summariser summariser) {
    String key = Long.toString(period);
    double start = (double) period * PERIOD;
    double settled = Math.max(start + PERIOD, revisedAt(key)) + SETTLING;
    int fingerprint =
        Objects.hash(METHOD, summariser.zones().fingerprint(), summariser.tracks().holders(start));
    Optional<PeriodSummary> known =
        load(key)
            .filter(it -> it.getFingerprint() == fingerprint && it.getMade() >= settled)
            .filter(
                it ->
                    it.getNodesList().stream()
                        .allMatch(
                            node -> node.getKind().equals(summariser.kindOf(node.getNode()))));
    if (known.isPresent()) {
      return known.get();
    }
    double now = situation.now();
    PeriodSummary made =
        summariser
            .summarise(start, Math.nextDown(start + PERIOD))
            .setFingerprint(fingerprint)
            .setMade(now)
            .build();
    if (now >= settled
        && summariser.tracks().isWhole()
        && made.getNodesCount() > 0
        && made.getSerializedSize() <= Records.MAX_BYTES) {
      stored.queue(new Records.Entry(key, Math.round(1000 * now), start, made.toByteString()));
    }
    return made;
  }

  private Optional<PeriodSummary> load(String key) {
    try {
      Records.Entry entry = stored.find(key).orElse(null);
      return entry == null ? Optional.empty() : Optional.of(PeriodSummary.parseFrom(entry.body()));
    } catch (InvalidProtocolBufferException damaged) {
      return Optional.empty();
    }
  }
}
