package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.swarmloc.estimators.maps.radio.Gains;
import org.swarmloc.estimators.maps.radio.MapBuilder;
import org.swarmloc.estimators.maps.radio.PathLoss;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.maps.radio.Scan;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.maps.radio.Trust;
import org.swarmloc.estimators.maps.radio.survey.Correction.Residual;
import org.swarmloc.estimators.papers.viterbi.GridPaths;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.trellis.Trellis;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;

/**
 * Improves a radio map from walks with no positions (Trogh, chapter 4): track them on the map,
 * correct the map by what they heard in each part of each room, and again until little changes. It
 * reads no clock and holds no state, so a server may run it now and then on the rows that it has
 * kept.
 */
public final class Learning {
  /**
   * The map, and how it came about. It has the cells of the map that learning began from.
   *
   * @param change the root mean square of the last round's change at the scans' places, in dB
   */
  public record Result(SignalModel map, int scans, int rounds, double change) {}

  /** The thesis's limit; its own runs settle within seven. */
  private static final int MAX_ROUNDS = 10;

  /** In dB: under the half decibel to which a map is stored. */
  private static final double SETTLED = 0.25;

  /** In seconds: a scan after a silence stands for no more than this. */
  private static final double LONGEST_SPAN = 2;

  /** A scan, and the cell that its track puts it in. */
  private record Placed(Scan scan, int cell) {
    double seconds() {
      return Math.min(scan.span(), LONGEST_SPAN);
    }
  }

  private final Site site;
  private final SignalModel base;
  private final Districts districts;
  private final List<Districts> scales;

  private Learning(Site site, SignalModel base) {
    this.site = site;
    this.base = base;
    this.districts = Districts.coarse(site, base.lattice());
    this.scales = List.of(districts, Districts.fine(base.lattice()));
  }

  /** Begins from the given map, or else from the plan by the model that suits it. */
  public static Result of(
      String place, Site site, Optional<SignalModel> start, Iterable<Measurement> rows) {
    return of(place, site, start, PathLoss.suiting(site), rows);
  }

  /**
   * Takes rows in time order.
   *
   * @param place what errors call the rows
   * @param model for the map to begin from, if none is given
   * @throws BadInputException if there is no map to begin from, or no row that it can place
   */
  public static Result of(
      String place,
      Site site,
      Optional<SignalModel> start,
      PathLoss model,
      Iterable<Measurement> rows) {
    List<Walk> walks = Walk.of(place, site, rows);
    SignalModel base =
        start
            .or(() -> PlanMaps.of(site, site.profile(walks.get(0).node).height(), model))
            .orElseThrow(
                () ->
                    new BadInputException(
                        place,
                        "no map to begin from; give the site's anchors positions, or give a radio"
                            + " map, or add fix rows and use survey"));
    walks.forEach(walk -> walk.scans.removeIf(scan -> !isKnown(base, scan)));
    List<Walk> usable = walks.stream().filter(walk -> !walk.scans.isEmpty()).toList();
    if (usable.isEmpty()) {
      throw new BadInputException(place, "no rss row names an anchor or a source of the radio map");
    }
    return new Learning(site, base).run(usable);
  }

  private Result run(List<Walk> walks) {
    double gain = Gains.matching(base, walks.stream().flatMap(w -> w.scans.stream()).toList());
    SignalModel map = corrected(gain, Map.of(), List.of());
    for (int round = 1; ; round++) {
      var placed = new ArrayList<Placed>();
      for (Walk walk : walks) {
        placed.addAll(track(walk, map));
      }
      SignalModel next = corrected(gain, corrections(gain, placed), placed);
      double change = change(map, next, placed);
      if (change < SETTLED || round == MAX_ROUNDS) {
        return new Result(next, placed.size(), round, change);
      }
      map = next;
    }
  }

  /** The scans come back with their device's gain taken out, so that the map learns none of it. */
  private List<Placed> track(Walk walk, SignalModel map) {
    GridPaths track = GridPaths.start(site, map.lattice(), walk.node, Trellis.NO_BEAM);
    var gains = new Gains();
    for (Scan scan : walk.scans) {
      track = track.after(map.likelihood(scan, gains), scan.heardAt());
      gains.learnOwn(map, scan, track.place());
    }
    var path = track.path();
    double own = gains.own(map, walk.scans.get(0));
    var placed = new ArrayList<Placed>();
    for (Scan scan : walk.scans) {
      Place at = Optional.ofNullable(path.ceilingEntry(scan.heardAt())).orElseThrow().getValue();
      List<Scan.Reading> readings = scan.readings().stream().map(r -> r.plus(-own)).toList();
      placed.add(new Placed(scan.with(readings), map.lattice().cellAt(at.floor(), at.x(), at.y())));
    }
    return placed.stream().filter(scan -> scan.cell >= 0).toList();
  }

  private Map<String, Correction> corrections(double gain, List<Placed> placed) {
    var residuals = new HashMap<String, List<Residual>>();
    for (Placed at : placed) {
      for (Scan.Reading reading : at.scan.readings()) {
        base.level(reading.source(), at.cell)
            .map(level -> new Residual(at.cell, reading.rss() - gain - level.mean(), at.seconds()))
            .ifPresent(
                r -> residuals.computeIfAbsent(reading.source(), s -> new ArrayList<>()).add(r));
      }
    }
    var corrections = new HashMap<String, Correction>();
    residuals.forEach((source, all) -> corrections.put(source, new Correction(scales, all)));
    return corrections;
  }

  private SignalModel corrected(
      double gain, Map<String, Correction> corrections, List<Placed> placed) {
    int cells = base.lattice().size();
    var map = new MapBuilder(base.lattice());
    for (String source : base.sources()) {
      map.source(source);
      Correction correction = corrections.get(source);
      for (int cell = 0; cell < cells; cell++) {
        SignalModel.Level level = base.level(source, cell).orElse(null);
        if (level != null) {
          double mean = level.mean() + gain + (correction == null ? 0 : correction.at(cell));
          map.put(cell, mean, level.deviation(), level.chance());
        }
      }
    }
    double[] visits = new double[districts.size()];
    for (Placed at : placed) {
      districts
          .of(at.cell)
          .forEach(share -> visits[share.district()] += share.weight() * at.seconds());
    }
    for (int cell = 0; cell < cells; cell++) {
      double seconds =
          districts.of(cell).stream().mapToDouble(s -> s.weight() * visits[s.district()]).sum();
      // Half of a model's error is local, and no number of walks takes that away.
      double left = (1 + Correction.HALF_WAY / (seconds + Correction.HALF_WAY)) / 2;
      map.weakness(cell, Math.min(base.weakness(cell), left));
    }
    Trust trust = base.trust();
    return map.build(site, new Trust(trust.noise(), trust.redundancy(), trust.sharpness(), true));
  }

  private static double change(SignalModel before, SignalModel after, List<Placed> placed) {
    double squares = 0;
    long count = 0;
    for (Placed at : placed) {
      for (Scan.Reading reading : at.scan.readings()) {
        double step =
            mean(after, reading.source(), at.cell) - mean(before, reading.source(), at.cell);
        squares += step * step;
        count++;
      }
    }
    return Math.sqrt(squares / Math.max(1, count));
  }

  private static double mean(SignalModel map, String source, int cell) {
    return map.level(source, cell).map(SignalModel.Level::mean).orElse(0.0);
  }

  private static boolean isKnown(SignalModel map, Scan scan) {
    return scan.readings().stream().map(Scan.Reading::source).anyMatch(map::knows);
  }
}
