package org.swarmloc.estimators;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.swarmloc.estimators.fusion.CollaborativeFactory;
import org.swarmloc.estimators.fusion.frames.RelativeFrames;
import org.swarmloc.estimators.maps.roads.matching.RoadFollowing;
import org.swarmloc.estimators.papers.amt.SubscriberFactory;
import org.swarmloc.estimators.papers.locspeck.LocSpeckFactory;
import org.swarmloc.estimators.papers.nlosapf.NlosApfFactory;
import org.swarmloc.estimators.papers.viterbi.ViterbiFactory;
import org.swarmloc.estimators.sensors.cell.CellTracking;
import org.swarmloc.estimators.sensors.signal.body.BodyShadowing;
import org.swarmloc.estimators.trellis.Trellis;
import org.swarmloc.protocol.BadInputException;

/** The filters, by name. */
public final class Filters {
  private static final Map<String, FilterFactory> BY_NAME = new LinkedHashMap<>();

  static {
    var framed =
        new RelativeFrames(CollaborativeFactory.standard(), CollaborativeFactory.relative());
    BY_NAME.put("default", new CellTracking(new RoadFollowing(new BodyShadowing(framed))));
    BY_NAME.put("locspeck", locspeck(LocSpeckFactory.PAPER_PARTICLES));
    BY_NAME.put("nlos-apf", new NlosApfFactory(NlosApfFactory.USUAL_PARTICLES));
    BY_NAME.put("viterbi", viterbi(Trellis.NO_BEAM));
    for (SubscriberFactory.Kind kind : SubscriberFactory.Kind.values()) {
      BY_NAME.put(kind.word(), new SubscriberFactory(kind));
    }
  }

  private Filters() {}

  /** The filter named "default", which takes every type of measurement and needs no tuning. */
  public static FilterFactory standard() {
    return named("default");
  }

  /**
   * The filter of that name, with its default settings.
   *
   * @throws BadInputException if there is none
   */
  public static FilterFactory named(String name) {
    FilterFactory factory = BY_NAME.get(name);
    if (factory == null) {
      throw new BadInputException(
          "filter '" + name + "'", "unknown; the filters are " + String.join(", ", names()));
    }
    return factory;
  }

  /** The names that {@link #named} takes, "default" first. */
  public static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  /**
   * The particle filter of LocSpeck (Sakr, Masiero and El-Sheimy, 2019). By name it has the paper's
   * 150 particles.
   *
   * @throws BadInputException unless there are 10 to 100,000 particles
   */
  public static FilterFactory locspeck(int particles) {
    return new LocSpeckFactory(particles);
  }

  /**
   * The Viterbi tracker of Trogh's thesis, chapter 2, which takes signal strengths alone. By name
   * it has no beam.
   *
   * @param beam the most paths to keep after each scan
   * @throws BadInputException if that is less than 1
   */
  public static FilterFactory viterbi(int beam) {
    return new BodyShadowing(new ViterbiFactory(beam));
  }
}
