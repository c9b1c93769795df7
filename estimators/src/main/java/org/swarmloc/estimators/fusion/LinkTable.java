package org.swarmloc.estimators.fusion;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.state.SavedLink;
import org.swarmloc.estimators.fusion.state.SavedLinks;
import org.swarmloc.estimators.fusion.state.SavedNoise;
import org.swarmloc.estimators.gaussian.Factor;
import org.swarmloc.estimators.gaussian.FactoredGaussian;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.motion.Motion;
import org.swarmloc.estimators.sensors.range.RangeModel;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;

/** A node's recent links, and their states in its belief. */
final class LinkTable {
  /** In m², of a radio's offset before anything is learnt: uncalibrated antenna delay. */
  static final double OFFSET_VARIANCE = 0.2 * 0.2;

  /** Of a radio's scale. Most have none, some a few percent. */
  static final double SCALE_VARIANCE = 0.02 * 0.02;

  /** A rover's own scale takes up what its anchors have in common. This is the rest. */
  private static final double ANCHOR_SCALE_VARIANCE = 0.0005 * 0.0005;

  /** In metres: a lasting error beyond this is more than multipath. */
  private static final double BLOCKED = 0.3;

  /**
   * In variances: a lasting error's tail is heavy from here, on a path's long side, and for other
   * sensors.
   */
  private static final double LONG_TAIL = 1.4;

  private static final double EITHER_TAIL = 9;

  /** A prior is widened once it should be this many times what it was. */
  private static final double WORTH_WIDENING = 1.1;

  /** In usual variances: a foreseen error this large is let go with its cause. */
  private static final double GROSS = 25;

  /** Bound the state, and with it a node's memory and the cost of a range. */
  private static final int MAX_STATES = 64;

  private static final int MAX_LINKS = 64;

  private final FactoredGaussian belief;
  private final StatePool pool;
  private final Map<String, SavedNoise> savedErrors = new TreeMap<>();
  private final Map<String, LearntErrors> errors = new TreeMap<>();

  /** The most recently used comes last. */
  private final List<Link> links = new ArrayList<>();

  private int states;
  private String blink;
  private double blinkTime;

  LinkTable(FactoredGaussian belief, StatePool pool, SavedLinks saved) {
    this.belief = belief;
    this.pool = pool;
    if (saved.hasNoise()) {
      savedErrors.put(
          RangeModel.ERRORS.name(),
          saved.getNoise().toBuilder().setSensor(RangeModel.ERRORS.name()).build());
    }
    saved.getSensorsList().forEach(it -> savedErrors.put(it.getSensor(), it));
    for (var link : saved.getLinksList()) {
      links.add(new Link(link));
      link.getStatesList().forEach(pool::claim);
      states += link.getStatesCount();
    }
    blink = saved.getBlink();
    blinkTime = saved.getBlinkTime();
  }

  SavedLinks save() {
    var saved = SavedLinks.newBuilder().setBlink(blink).setBlinkTime(blinkTime);
    var all = new TreeMap<>(savedErrors);
    errors.forEach((name, learnt) -> all.put(name, learnt.save()));
    links.forEach(link -> saved.addLinks(link.save()));
    return saved.addAllSensors(all.values()).build();
  }

  /** What has been learnt of the errors of that name. */
  LearntErrors errors(SensorErrors stated) {
    LearntErrors learnt = errors.get(stated.name());
    if (learnt == null) {
      SavedNoise saved = savedErrors.remove(stated.name());
      learnt = new LearntErrors(stated, saved == null ? SavedNoise.getDefaultInstance() : saved);
      errors.put(stated.name(), learnt);
    }
    return learnt;
  }

  /**
   * The state of what the node's own sensor adds to each of those readings, if it adds anything.
   */
  OptionalInt offsetOf(LearntErrors sensor) {
    double deviation = sensor.stated.nodeOffset();
    if (sensor.isRanging()) {
      return OptionalInt.of(State.OFFSET);
    }
    return deviation > 0
        ? OptionalInt.of(pool.state(sensor.stated.name() + " offset", deviation * deviation))
        : OptionalInt.empty();
  }

  /** The state of the white noise of that link at that time, which several readings may share. */
  int sharedNoise(Link link, double time, double variance) {
    int state = pool.state("blink", 0);
    if (time != blinkTime || !link.radio.equals(blink)) {
      belief.reset(state, 0, variance);
      blink = link.radio;
      blinkTime = time;
    }
    return state;
  }

  /** The links that were used last, the latest first. */
  List<Link> latest(int count) {
    var latest = new ArrayList<Link>(count);
    for (int i = links.size() - 1; i >= 0 && latest.size() < count; i--) {
      if (!links.get(i).secondary) {
        latest.add(links.get(i));
      }
    }
    return latest;
  }

  /** Forgets every link's lasting error. */
  void resetErrors() {
    links.forEach(link -> fade(link, 0));
  }

  void resetTrust() {
    links.forEach(link -> link.record.reset());
  }

  /** The link to a node, brought up to the motion's time. */
  Link toPeer(LearntErrors sensor, String radio, Motion motion) {
    Link link = use(sensor, radio, false, motion);
    if (!link.modelled()) {
      place(link, 1, motion);
    }
    return link;
  }

  /** The link to an anchor, brought up to the motion's time and to what the anchor has learnt. */
  Link toAnchor(LearntErrors sensor, AnchorSummary anchor, Motion motion) {
    Link link = use(sensor, anchor.getId(), true, motion);
    link.distrusted = anchor.getDistrusted();
    double offset = Math.pow(sensor.stated.anchorOffset(), 2);
    if (!link.modelled()
        && place(link, sensor.isRanging() ? 3 : offset > 0 ? 2 : 1, motion)
        && link.hasOffset()) {
      Calibration known = anchor.getCalibration();
      adopt(link, 1, known.getOffset(), known.getOffsetVariance(), offset);
      if (sensor.isRanging()) {
        adopt(link, 2, known.getScale(), known.getScaleVariance(), ANCHOR_SCALE_VARIANCE);
      }
    }
    return link;
  }

  /** Every rover is wrong about an anchor by the same amount at first, so the error has a name. */
  private void adopt(Link link, int which, double value, double variance, double prior) {
    boolean learnt = variance > 0 && variance < prior;
    belief.mean[link.states[which]] = learnt ? value : 0;
    belief.addSource(
        Factor.name(
            link.sensor.equals(RangeModel.ERRORS.name()) ? link.radio : link.sensor + link.radio,
            which),
        link.states[which],
        Math.sqrt(learnt ? variance : prior));
  }

  Optional<Calibration> calibrationOf(String anchor) {
    return Optional.ofNullable(find(RangeModel.ERRORS.name(), anchor, true))
        .filter(Link::modelled)
        .map(link -> calibration(anchor, link.offset(), link.scale()));
  }

  Calibration calibration(String radio, int offset, int scale) {
    return Calibration.newBuilder()
        .setRadio(radio)
        .setOffset(belief.mean[offset])
        .setOffsetVariance(belief.variance(offset))
        .setScale(belief.mean[scale])
        .setScaleVariance(belief.variance(scale))
        .build();
  }

  /** Lets a link's lasting error drift, keeping the given correlation with what it was. */
  void fade(Link link, double correlation) {
    if (link.modelled() && correlation < 1) {
      link.fresh = 1 - (1 - link.fresh) * correlation * correlation;
      double size = size(link);
      double renewed = 1 - correlation * correlation;
      belief.multiply(link.error(), correlation);
      belief.addNoise(link.error(), size * renewed);
      link.granted += renewed * (size - link.granted);
    }
  }

  /** Makes a link's lasting error cover the variance that is foreseen from its geometry. */
  void foresee(Link link, double variance) {
    if (link.modelled()) {
      double share = link.anchor ? variance : variance / 2;
      blame(link, Math.max(0, share - link.foreseen));
      double was = link.foreseen;
      double kept = (lasting(link) + share) / (lasting(link) + link.foreseen);
      link.foreseen = share;
      // What stood for a wide belief's curvature, or a wall that is passed, goes with its cause.
      if (2 * kept < 1 && was > GROSS * lasting(link)) {
        fade(link, Math.sqrt(kept));
      }
    }
  }

  /** Lets a link's lasting error change by that variance, at once. */
  void blame(Link link, double variance) {
    belief.addNoise(link.error(), variance);
    link.granted += variance;
  }

  /**
   * The variance that goes with what is believed of a link's lasting error, which has heavy tails.
   */
  private double size(Link link) {
    double mean = belief.mean[link.error()];

    double heavy =
        link.tail == Link.Tail.BOTH
            ? 1 / EITHER_TAIL
            : link.tail == Link.Tail.LONG && mean > 0 ? 1 / LONG_TAIL : 0;
    return Math.max(lasting(link) + link.foreseen, heavy * mean * mean);
  }

  /** Learns the size of lasting errors from this link's, and widens the priors to go with it. */
  void learnSize(LearntErrors sensor, Link link) {
    if (!link.modelled() || !link.anchor) {
      return;
    }
    double mean = belief.mean[link.error()];
    double usual = lasting(link) + link.foreseen;
    // Version 1 did not keep it.
    link.granted = link.granted > 0 ? link.granted : usual;
    double unknown = belief.variance(link.error()) * Math.min(1, usual / link.granted);
    sensor.learnSize((mean * mean + unknown) / usual);
    double size = Math.min(size(link), 2 * link.granted);
    if (size > WORTH_WIDENING * link.granted) {
      belief.weakenPrior(link.error(), link.granted, size);
      link.granted = size;
    }
    double coarse = sensor.coarseness();
    if (coarse > WORTH_WIDENING * sensor.widened) {
      double stated = Math.pow(sensor.stated.nodeOffset(), 2);
      offsetOf(sensor)
          .ifPresent(state -> belief.weakenPrior(state, sensor.widened * stated, coarse * stated));
      sensor.widened = coarse;
    }
  }

  /** Whether a link is obstructed, or its ranges have been too long for a while. */
  boolean blocked(Link link) {
    return link.obstructed
        || error(link) > Math.max(BLOCKED, 2 * Math.sqrt(lasting(link)))
        || (link.record.contradicts() && link.record.miss() > 0);
  }

  /** What is believed of a link's lasting error. */
  double error(Link link) {
    return link.modelled() ? belief.mean[link.error()] : 0;
  }

  double lasting(Link link) {
    LearntErrors learnt = errors.get(link.sensor);
    SavedNoise saved = savedErrors.getOrDefault(link.sensor, SavedNoise.getDefaultInstance());
    return LearntErrors.share(link) * (learnt == null ? saved.getLasting() : learnt.usualLasting());
  }

  Optional<Link> to(String radio) {
    for (var link : links) {
      if (link.isTo(radio)) {
        return Optional.of(link);
      }
    }
    return Optional.empty();
  }

  private @Nullable Link find(String sensor, String radio, boolean anchor) {
    for (var link : links) {
      if (link.anchor == anchor && link.isTo(radio) && link.sensor.equals(sensor)) {
        return link;
      }
    }
    return null;
  }

  private Link use(LearntErrors sensor, String radio, boolean anchor, Motion motion) {
    Link link = find(sensor.stated.name(), radio, anchor);
    if (link == null) {
      link =
          new Link(
              SavedLink.newBuilder()
                  .setSensor(sensor.stated.name())
                  .setRadio(radio)
                  .setAnchor(anchor)
                  .build());
      if (links.size() == MAX_LINKS) {
        // A link with states is worth more than one without, however old.
        Link spare = links.stream().filter(old -> !old.modelled()).findFirst().orElse(links.get(0));
        release(spare);
        links.remove(spare);
      }
    }
    links.remove(link);
    links.add(link);
    fade(link, link.touch(motion, sensor.length(link), sensor.stated.seconds()));
    return link;
  }

  /** Finds a link its states, if there is room. Peers give way first: they have nothing to lose. */
  private boolean place(Link link, int count, Motion motion) {
    for (var old : links) {
      if (!old.anchor && old.spent(motion)) {
        release(old);
      }
    }
    for (var old : links) {
      if (states + count > MAX_STATES && old.spent(motion)) {
        release(old);
      }
    }
    if (states + count > MAX_STATES) {
      return false;
    }
    link.states = pool.take(count);
    states += count;
    link.foreseen = 0;

    link.fresh = 1;
    link.granted = 0;
    blame(link, lasting(link));
    return true;
  }

  private void release(Link link) {
    pool.release(link.states);
    states -= link.states.length;
    link.states = new int[0];
  }
}
