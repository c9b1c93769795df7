package org.swarmloc.estimators.fusion;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.fusion.search.PastReading;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.gaussian.Noise;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.motion.Motion;
import org.swarmloc.protocol.AnchorReport;

/**
 * What one reading does to a belief: it is tested, then corrects the Gaussian or feeds the search.
 */
final class ReadingUpdate {
  /** In deviations. A reading beyond this is refused. */
  private static final double GATE = 4.5;

  /** In deviations: beyond this, a reading that has a reason to be wrong is taken to be. */
  private static final double SUSPECT = 1.5;

  /** In deviations: beyond this, a reading is a reason to seek a second opinion. */
  private static final double SURPRISING = 2;

  /** In metres: by how much one wall's delay differs from the usual. */
  private static final double BARRIER_ERROR = 0.3;

  /** A link with less than this share of new error counts as unchanged. */
  private static final double UNCHANGED = 0.1;

  /** For a node that may move at any time, this share is enough. */
  private static final double STIRRED = 1e-3;

  /** A reading's stated sigma is believed down to a thousandth of its unit. */
  private static final double LEAST_WHITE = 1e-6;

  /**
   * Beyond this share of a clump, its links' small differences are the signal, and get no heavy
   * tail.
   */
  private static final double CLUMPED = 0.2;

  /** A range whose slope by the height is over this is one that a wrong height would lengthen. */
  private static final double STEEP = 0.1;

  private final Belief belief;
  private final ReadingLinks taken;
  private final @Nullable Party[] parties;
  private final Link link;
  private final LearntErrors errors;
  private final double time;
  private final double white;
  private final Motion.Lead lead;
  private final Linearisation model;
  private final Direction bearing;
  private final double clumped;
  private final double allowance;

  /** The part of the white noise that no other reading shares. */
  private double ownWhite;

  /**
   * @param parties by their places among the reading's poses; null for this node
   */
  ReadingUpdate(Belief belief, ReadingLinks taken, @Nullable Party[] parties) {
    this.belief = belief;
    this.taken = taken;
    this.parties = parties;
    link = taken.links[0];
    errors = taken.errors;
    time = taken.row.getTime();
    Party far = parties[taken.ends[0]];
    double farWhite = far == null || taken.index > 0 ? 0 : far.detail().getWhiteVariance();
    double learnt = farWhite > 0 ? (errors.usualWhite() + farWhite) / 2 : errors.usualWhite();
    OptionalDouble sigma = taken.reading.sigma();
    white = sigma.isPresent() ? Math.max(LEAST_WHITE, Math.pow(sigma.getAsDouble(), 2)) : learnt;
    lead = belief.motion.lead(time);
    link.firstPath.hear(taken.row.getRange());
    model = new Linearisation(belief, lead, taken, parties);
    link.slopes = model.slopes;
    for (int k = 0; k < taken.links.length; k++) {
      Party end = parties[taken.ends[k]];
      if (end != null) {
        taken.links[k].seeFar(model.poses.get(taken.ends[k]), time);
      }
      taken.links[k].obstructed = model.barriers[k] > 0;
    }
    Pose own = model.poses.get(taken.self);
    Pose other = model.poses.get(taken.ends[0]);
    bearing = Direction.of(own.x() - other.x(), own.y() - other.y());
    clumped =
        link.anchor && errors.isRanging()
            ? bearing.clumped(Integrity.latest(belief.links), own.x(), own.y())
            : 0;
    if (clumped > CLUMPED) {
      link.tail = Link.Tail.NONE;
    }
    allowance = link.anchor && sigma.isEmpty() ? (1 - clumped) * errors.allowance(link) : 0;
    ownWhite = white;
  }

  /**
   * @param source the name of the reading's own noise, if a peer uses the same reading
   */
  Outcome apply(OptionalLong source) {
    // Radios report a failed range as zero.
    if (link.anchor && errors.isRanging() && taken.reading.value() == 0) {
      return Outcome.OUTLIER;
    }
    link.witness = link.anchor && errors.isRanging() ? witness() : null;
    if (link.distrusted && Integrity.canSpare(link, belief.links, time)) {
      return Outcome.OUTLIER;
    }
    link.record.hear(time, taken.reading.value(), 4 * Math.sqrt(white));
    belief.search.add(sighting());
    Outcome outcome = Outcome.USED;
    if (belief.placed && !belief.search.isPending() && !model.curved) {
      outcome = correct(source);
    } else if (belief.placed && !belief.search.isPending() && model.curvedByPeer) {
      outcome = Outcome.UNPLACED;
    } else {
      belief.look(time, errors);
    }
    if (belief.agility.rests() && outcome == Outcome.USED && Integrity.atRest(belief.links)) {
      belief.motion.settle();
    }
    return outcome;
  }

  /** What this range says of where its anchor is, unless the node itself is in doubt. */
  private AnchorReport.@Nullable Witness witness() {
    if (!belief.isFine() || !Integrity.vouchedWithout(link, belief.links, time)) {
      return null;
    }
    double[] mean = belief.gaussian.mean;
    Pose own = model.poses.get(0);
    double added = mean[State.OFFSET] + model.barriers[0] * mean[State.DELAY];
    return AnchorReport.Witness.newBuilder()
        .setX(own.x())
        .setY(own.y())
        .setRise(model.poses.get(1).z() - own.z())
        .setRange((taken.reading.value() - added) / (1 + mean[State.SCALE]))
        .setDeviation(Math.sqrt(errors.usualWhite() + errors.usualLasting()))
        .build();
  }

  /** The rings of a clump curve alike, and {@link CovarianceTransport} follows that curve. */
  private double curvature(int k) {
    return (1 - clumped) * model.curvature[k];
  }

  /** Sets the reading against the belief, first waking a resting node that it does not fit. */
  private Innovation testAwake(OptionalLong source, double innovation) {
    var test = new Innovation(belief.gaussian, model.gradient, noise(source, 0));
    if (belief.rest.holdsAt(time)
        && link.record.trusted()
        && belief.rest.isDisturbedBy(
            innovation / Math.sqrt(test.variance()),
            model.slopes.x() / model.perMetre(),
            model.slopes.y() / model.perMetre())) {
      belief.wake();
      return new Innovation(belief.gaussian, model.gradient, noise(source, 0));
    }
    return test;
  }

  private Outcome correct(OptionalLong source) {
    for (int k = 0; k < taken.links.length; k++) {
      belief.links.foresee(
          taken.links[k], curvature(k) + BARRIER_ERROR * BARRIER_ERROR * model.barriers[k]);
    }
    double innovation = taken.reading.residual(model.predicted()) - shareWhiteNoise();
    Innovation test = testAwake(source, innovation);
    double variance = test.variance();
    double deviations = innovation / Math.sqrt(variance);
    double before = link.deviations;

    boolean agrees = Math.abs(deviations) < GATE;
    // Strong noise keeps missing, on either side. A wrong belief misses on one, and wild readings
    // only now and then.
    boolean erratic = innovation * link.record.miss() < 0 && link.record.insists();
    link.record.judge(time, innovation / model.perMetre(), agrees, belief.agility.rests());
    if (taken.reading.sigma().isEmpty() && (agrees ? link.record.trusted() : erratic)) {
      link.deviations = innovation / Math.sqrt(variance - allowance);
      errors.learnWhite(link.deviations, before, variance - allowance);
    }
    if (Math.abs(deviations) > SURPRISING && belief.isFoundElsewhere(time, errors)) {
      return Outcome.USED;
    }
    if (!agrees || !link.record.trusted()) {
      double doubt = Integrity.doubt(belief.links, time, belief.agility.rests());
      if (doubt > 0) {
        belief.widen(doubt);
      }
      return Outcome.OUTLIER;
    }
    Innovation.Correction correction = weighed(source, test, innovation, before).apply(innovation);
    if (errors.isRanging()) {
      CovarianceTransport.alongScale(belief.gaussian, correction, model.stretch);
      CovarianceTransport.about(belief.gaussian, correction, bearing, clumped);
      if (link.anchor && Math.abs(model.slopes.z()) > STEEP) {
        belief.doubtGivenHeight(errors);
      }
    }
    if (link.tail != Link.Tail.NONE) {
      belief.links.learnSize(errors, link);
    }
    belief.corrected(time, correction);
    return Outcome.USED;
  }

  /**
   * Each path of a difference has its own noise, and all rows of one blink share their reference's.
   *
   * @return what is believed of the shared part
   */
  private double shareWhiteNoise() {
    int last = taken.links.length - 1;
    if (last == 0 || !taken.links[last].anchor) {
      return 0;
    }
    ownWhite = white * last / taken.links.length;
    int state = belief.links.sharedNoise(taken.links[last], time, white - ownWhite);
    model.gradient.plus(state, 1);
    return belief.gaussian.mean[state];
  }

  /**
   * Gives a suspect reading more variance. One that has come by a blocked path will again, so that
   * link takes the blame and the next such reading is no news.
   */
  private Innovation weighed(
      OptionalLong source, Innovation test, double innovation, double before) {
    double variance = test.variance();
    double deviations = innovation / Math.sqrt(variance);
    boolean rests = belief.agility.rests();
    int longer = 0;
    while (longer < taken.links.length - 1 && taken.signs[longer] * innovation <= 0) {
      longer++;
    }
    Link blamed = taken.links[longer];
    double sign = taken.signs[longer];
    boolean tooLong = sign * innovation > 0 && taken.reading.errors().isRadioPath();
    // A link that has not moved cannot have become blocked. If it seems so, the node is moving.
    boolean changed = rests ? blamed.fresh > UNCHANGED : !blamed.anchor || blamed.fresh > STIRRED;
    errors.learnLasting(
        link,
        belief.links.error(link),
        taken.signs[0] * innovation / Math.sqrt(variance - allowance),
        variance - allowance);
    for (Link used : taken.links) {
      used.fresh = 0;
    }
    boolean lasts =
        tooLong && (!blamed.anchor || blamed.obstructed || (changed && sign * before > SUSPECT));
    double bound = lasts || !link.anchor ? SUSPECT : errors.suspect(tooLong);
    if (Math.abs(deviations) <= bound) {
      return test;
    }
    double excess = innovation * innovation / (bound * bound) - variance;
    boolean blocked = lasts && blamed.modelled() && (changed || !rests);
    if (blocked) {
      belief.links.blame(blamed, excess);
    }
    return new Innovation(belief.gaussian, model.gradient, noise(source, blocked ? 0 : excess));
  }

  private Noise noise(OptionalLong source, double extra) {
    double unforeseen =
        lead.variance() * (Math.pow(model.slopes.x(), 2) + Math.pow(model.slopes.y(), 2));
    for (int k = 0; k < taken.links.length; k++) {
      unforeseen += curvature(k);
    }
    // Errors that the state does not hold still come back with every reading: they are dependent.
    Noise noise = model.farError.plus(unforeseen + allowance + extra, taken.unmodelled());
    return source.isPresent()
        ? noise.plusSource(source.getAsLong(), Math.sqrt(ownWhite))
        : noise.plus(ownWhite, 0);
  }

  private PastReading sighting() {
    var gaussian = belief.gaussian;
    double value = taken.reading.value();
    OptionalInt offset = belief.links.offsetOf(errors);
    double common = offset.isPresent() ? gaussian.variance(offset.getAsInt()) : 0;
    common += errors.isRanging() ? gaussian.variance(State.SCALE) * value * value : 0;
    double own = white;
    double farPosition = 0;
    double farBias = 0;
    String key = link.radio;
    for (int k = 0; k < taken.links.length; k++) {
      own += errors.unknownLink(taken.links[k]);
      key = k == 0 ? key : key + "\n" + taken.links[k].radio;
    }
    for (Party party : parties) {
      if (party != null && !party.isAnchor()) {
        farPosition +=
            Math.max(
                party.error(new Pose(1, 0, 0, 0), 0, 0).variance(),
                party.error(new Pose(0, 1, 0, 0), 0, 0).variance());
        farBias += party.error(new Pose(0, 0, 0, 1), 1, errors.isRanging() ? value : 0).variance();
      }
    }
    Party far = parties[taken.ends[0]];
    return new PastReading(
        taken.row,
        taken.index,
        taken.reading,
        taken.self,
        key,
        model.poses,
        model.spatial,
        far != null && far.isAnchor() ? OptionalInt.of(far.floor()) : OptionalInt.empty(),
        model.stretch,
        model.bias - model.lasting,
        own + farBias,
        common,
        farPosition,
        belief.search.track());
  }
}
