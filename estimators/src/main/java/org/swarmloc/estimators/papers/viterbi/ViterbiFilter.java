package org.swarmloc.estimators.papers.viterbi;

import com.google.protobuf.ByteString;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.maps.radio.Gains;
import org.swarmloc.estimators.maps.radio.Likelihood;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.ScanGatherer;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.papers.viterbi.state.ViterbiState;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.trellis.Trellis;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** Reports the end of the cheapest path live, and the path itself in hindsight. */
final class ViterbiFilter implements Filter {
  /** The track with the open scan taken too, kept until the next row. */
  private static final class Outlook {
    final GridPaths track;
    final Spread spread;
    @Nullable NavigableMap<Double, Place> path;

    Outlook(GridPaths track) {
      this.track = track;
      this.spread = Spread.of(track.trellis, track.grid);
    }
  }

  private final Site site;
  private final String node;
  private final int beam;
  private final Supplier<Optional<SignalModel>> maps;
  private final ScanGatherer gatherer;
  private final Gains gains;
  private final NavigableMap<Double, Spread> spreads = new TreeMap<>();
  private @Nullable GridPaths track;
  private @Nullable Outlook outlook;
  private double memory;

  ViterbiFilter(Site site, int beam, Supplier<Optional<SignalModel>> maps, ViterbiState state) {
    this.site = site;
    this.node = state.getNode();
    this.beam = beam;
    this.maps = maps;
    this.gatherer =
        state.hasGatherer() ? ScanGatherer.restore(state.getGatherer()) : new ScanGatherer();
    this.gains = Gains.restore(state.getGains());
    if (state.getPointsCount() > 0) {
      maps.get().ifPresent(map -> track = restored(trackOn(map), state));
    }
  }

  @Override
  public Outcome update(Measurement row) {
    Optional<SignalModel> map = row.hasRss() ? maps.get() : Optional.empty();
    if (map.isEmpty()) {
      return Outcome.UNSUPPORTED;
    }
    if (!ScanGatherer.isValid(row.getRss().getRss())) {
      return Outcome.OUTLIER;
    }
    outlook = null;
    gatherer.add(row).ifPresent(scan -> take(map.get(), scan));
    return map.get().knows(row.getRss().getPeer()) ? Outcome.USED : Outcome.UNPLACED;
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    return Outcome.UNSUPPORTED;
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    return PeerSummary.getDefaultInstance();
  }

  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    return Outcome.UNSUPPORTED;
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    return outlook()
        .map(
            now ->
                now.spread
                    .plus(now.track.pace.variance(Math.max(0, time - now.track.time())))
                    .about(now.track.place(), node, time));
  }

  @Override
  public boolean remember(double seconds) {
    memory = seconds;
    return true;
  }

  @Override
  public Optional<Estimate> smoothed(double time) {
    Outlook now = outlook().orElse(null);
    if (now == null || time >= now.track.time()) {
      return estimate(time);
    }
    if (now.path == null) {
      now.path = now.track.path();
    }
    Map.Entry<Double, Place> before = now.path.floorEntry(time);
    Map.Entry<Double, Place> after = now.path.higherEntry(time);
    Map.Entry<Double, Spread> scanned = spreads.floorEntry(time);
    if (before == null || after == null || scanned == null) {
      return Optional.empty();
    }
    double share = (time - before.getKey()) / (after.getKey() - before.getKey());
    double next = Optional.ofNullable(spreads.higherKey(time)).orElse(now.track.time());
    double unheard = Math.min(time - scanned.getKey(), next - time);
    return Optional.of(
        scanned
            .getValue()
            .plus(now.track.pace.variance(unheard))
            .about(before.getValue().towards(after.getValue(), share), node, time));
  }

  @Override
  public ByteString save() {
    var state = ViterbiFactory.blank(node).setGatherer(gatherer.save()).setGains(gains.save());
    if (track != null && !track.isEmpty()) {
      state.setTime(track.time()).setFingerprint(track.grid.fingerprint());
      track.trellis.survivors().forEach(end -> state.addPoints(end.state()).addCosts(end.cost()));
    }
    return state.build().toByteString();
  }

  /** How many steps of its past it holds. */
  int remembered() {
    return spreads.size() + (track == null ? 0 : track.trellis.path().size());
  }

  private void take(SignalModel map, Scan scan) {
    GridPaths next = after(map, scan).orElse(null);
    if (next == null) {
      return;
    }
    track = next;
    Place place = next.place();
    gains.learn(map, scan, place.floor(), place.x(), place.y());
    if (memory > 0) {
      spreads.put(next.time(), Spread.of(next.trellis, next.grid));
    }
    if (Double.isFinite(memory)) {
      double horizon = next.time() - memory;
      next.trellis.forgetBefore(horizon);
      Optional.ofNullable(spreads.floorKey(horizon))
          .ifPresent(kept -> spreads.headMap(kept).clear());
    }
  }

  private Optional<GridPaths> after(SignalModel map, Scan scan) {
    Likelihood likelihood = map.likelihood(scan, gains);
    return likelihood.known() == 0
        ? Optional.empty()
        : Optional.of(trackOn(map).after(likelihood, scan.heardAt()));
  }

  /** A map with other cells than the last one starts the track afresh. */
  private GridPaths trackOn(SignalModel map) {
    GridPaths fresh = GridPaths.start(site, map.lattice(), node, beam);
    return track != null && track.grid.fingerprint() == fresh.grid.fingerprint()
        ? fresh.with(track.trellis)
        : fresh;
  }

  private Optional<Outlook> outlook() {
    if (outlook == null) {
      outlook =
          gatherer
              .pending()
              .flatMap(scan -> maps.get().flatMap(map -> after(map, scan)))
              .or(() -> Optional.ofNullable(track))
              .filter(latest -> !latest.isEmpty())
              .map(Outlook::new)
              .orElse(null);
    }
    return Optional.ofNullable(outlook);
  }

  private static GridPaths restored(GridPaths fresh, ViterbiState state) {
    if (state.getFingerprint() != fresh.grid.fingerprint()
        || state.getPointsList().stream().anyMatch(point -> point >= fresh.grid.size())) {
      return fresh;
    }
    return fresh.with(
        new Trellis(
            IntStream.range(0, state.getPointsCount())
                .mapToObj(
                    i ->
                        new Trellis.Survivor(
                            state.getTime(), state.getPoints(i), state.getCosts(i)))
                .toList()));
  }
}
