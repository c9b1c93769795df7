package org.swarmloc.estimators.maps.radio;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/** Radio maps from the plan alone, for sites whose anchors have positions. */
public final class PlanMaps {
  /** In dBm at 1 m, between a beacon and an access point. Self-calibration finds the rest. */
  private static final double USUAL_POWER = -45;

  /** In dBm: too weak to be heard, even if the power above is 20 dB too low. */
  private static final double INAUDIBLE = -120;

  /** In dB: shadowing about a model indoors, as in IEEE 802.11's channel models. */
  private static final double DEVIATION = 5;

  /** In metres: maps are shared by nodes whose antennas are this near in height. */
  private static final double HEIGHT_STEP = 0.5;

  /** The share of the power that reflections still bring to a point right under an antenna. */
  private static final double ECHOES = 0.1;

  /** Fading of 4 dB, and errors that are shared since one wall or body spoils several links. */
  private static final Trust TRUST = new Trust(4, 0.05, 1, false);

  private static final Map<Site, Map<Double, Optional<SignalModel>>> BY_SITE =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final Map<Site, Source> SOURCES = Collections.synchronizedMap(new WeakHashMap<>());

  /** Has a site's maps built elsewhere, for filters that must not wait. Heights are in metres. */
  public interface Source {
    /** The best that there is now. */
    Optional<SignalModel> at(double height);

    /** Whether the right one is being built, and may soon be there. */
    boolean isWorthWaitingFor(double height);
  }

  private PlanMaps() {}

  /** From now on, the maps of this very site object come from the source. */
  public static void takeFrom(Site site, Source source) {
    SOURCES.put(site, source);
  }

  /** Undoes {@link #takeFrom} for every site. */
  public static void withdraw(Source source) {
    SOURCES.values().removeIf(source::equals);
  }

  /** Whether the site's source is about to have the map for this height. */
  public static boolean isWorthWaitingFor(Site site, double height) {
    Source source = SOURCES.get(site);
    return source != null && source.isWorthWaitingFor(stepped(height));
  }

  /** All that a site's maps depend on. Two sites for which it is equal have the same maps. */
  public static List<Object> basis(Site site) {
    List<Object> parts = new ArrayList<>(site.anchors());
    site.plan().stream().filter(it -> !(it instanceof PlanFeature.Zone)).forEach(parts::add);
    site.anchors().forEach(it -> parts.add(site.elevation(it.floor())));
    site.plan(PlanFeature.Floor.class).forEach(it -> parts.add(site.elevation(it.floor())));
    return parts;
  }

  /** A map of its own, by the model that suits the site. It tells the share that is done. */
  public static Optional<SignalModel> build(Site site, double height, DoubleConsumer progress) {
    return of(site, height, PathLoss.suiting(site), ECHOES, progress);
  }

  private static double stepped(double height) {
    return Math.round(height / HEIGHT_STEP) * HEIGHT_STEP;
  }

  /** By the model that suits the site, and shared. Empty if no anchor has a position. */
  public static Optional<SignalModel> of(Site site, double height) {
    Source source = SOURCES.get(site);
    if (source != null) {
      return source.at(stepped(height));
    }
    return BY_SITE
        .computeIfAbsent(site, s -> new ConcurrentHashMap<>())
        .computeIfAbsent(stepped(height), step -> build(site, step, share -> {}));
  }

  /** For an antenna that many metres above the floor. Empty if no anchor has a position. */
  public static Optional<SignalModel> of(Site site, double height, PathLoss model) {
    return of(site, height, model, ECHOES, share -> {});
  }

  /**
   * With antennas that send alike in all directions, for a survey, which measures the real ones.
   */
  public static Optional<SignalModel> isotropic(Site site, double height) {
    return of(site, height, PathLoss.suiting(site), 1, share -> {});
  }

  private static Optional<SignalModel> of(
      Site site, double height, PathLoss model, double echoes, DoubleConsumer progress) {
    List<Anchor> anchors = site.anchors().stream().filter(a -> a.position().isPresent()).toList();
    if (anchors.isEmpty()) {
      return Optional.empty();
    }
    Lattice lattice = Coverage.of(site, anchors.stream().map(PlanMaps::placeOf).toList());
    var paths = new DominantPaths(site, lattice, model == PathLoss.DOMINANT_PATH);
    double usual =
        anchors.stream().flatMapToDouble(a -> a.power().stream()).average().orElse(USUAL_POWER);
    var map = new MapBuilder(lattice);
    int done = 0;
    for (Anchor anchor : anchors) {
      progress.accept(done++ / (double) anchors.size());
      map.source(anchor.id());
      double rise = site.elevation(anchor.floor()) + anchor.height().orElse(height) - height;
      double power = anchor.power().orElse(usual) + PathLoss.AT_ONE_METRE;
      IntToDoubleFunction loss = paths.from(placeOf(anchor), rise, model, power - INAUDIBLE);
      for (int cell = 0; cell < lattice.size(); cell++) {
        double mean = power - loss.applyAsDouble(cell);
        Place at = lattice.place(cell);
        if (mean > INAUDIBLE && at.floor() == anchor.floor()) {
          mean += pattern(at.distance(placeOf(anchor)), rise - site.elevation(at.floor()), echoes);
        }
        if (mean > INAUDIBLE) {
          map.put(cell, mean, DEVIATION, 0);
        }
      }
    }
    for (int cell = 0; cell < lattice.size(); cell++) {
      map.weakness(cell, 1);
    }
    return Optional.of(map.build(site, TRUST));
  }

  /** In dB. An upright dipole at each end sends little straight up or down. */
  private static double pattern(double distance, double rise, double echoes) {
    double level = Math.pow(Math.cos(Math.atan2(rise, distance)), 4);
    return 10 * Math.log10(echoes + (1 - echoes) * level);
  }

  /** Of an anchor that has a position. */
  public static Place placeOf(Anchor anchor) {
    var position = anchor.position().orElseThrow();
    return new Place(anchor.floor(), position.x(), position.y());
  }
}
