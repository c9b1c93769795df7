package org.swarmloc.estimators.fusion;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.fusion.state.SavedSighting;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.Measurement;

/**
 * What one range does to a belief: it is tested, then corrects the Gaussian or feeds the search.
 */
final class RangeUpdate {
  /** In deviations. A range beyond this is refused. */
  private static final double GATE = 4.5;

  /** In deviations: beyond this, a range that has a reason to be wrong is taken to be. */
  private static final double SUSPECT = 1.5;

  /** In deviations: beyond this, a range is a reason to seek a second opinion. */
  private static final double SURPRISING = 2;

  /** The anchors of this many of the latest links say whether they are a clump. */
  private static final int NEIGHBOURS = 6;

  /**
   * A ring is too curved for a Gaussian whose deviation along it passes this share of its radius.
   */
  private static final double CURVED = 0.5;

  /**
   * In metres. Below this deviation a belief stays Gaussian even so, as when two nodes pass close.
   */
  private static final double BLUR = 1.5;

  /**
   * A finding's ranges will be heard again with the same errors, so it is seated this much wider.
   */
  private static final double SEAT_WIDENING = 2;

  /** In metres: by how much one wall's delay differs from the usual. */
  private static final double BARRIER_ERROR = 0.3;

  /** A link with less than this share of new error counts as unchanged. */
  private static final double UNCHANGED = 0.1;

  /** For a node that may move at any time, this share is enough. */
  private static final double STIRRED = 1e-3;

  /** A finding replaces a Gaussian that has this many times its variance. */
  private static final double MUCH_WIDER = 4;

  /** In m²: a range's stated sigma is believed down to a millimetre. */
  private static final double LEAST_WHITE = 1e-6;

  /** In m²: the trace of a position that is good enough to see a rest, or to judge an anchor by. */
  private static final double FINE = 1;

  private final Belief belief;
  private final Link link;
  private final FarEnd far;
  private final double time;
  private final Measurement.Range range;
  private final double white;
  private final Motion.Lead lead;
  private final RangeModel model;
  private final Bearing bearing;
  private final double clumped;

  RangeUpdate(Belief belief, Link link, FarEnd far, Measurement row) {
    this.belief = belief;
    this.link = link;
    this.far = far;
    time = row.getTime();
    range = row.getRange();
    double farWhite = far.detail().getWhiteVariance();
    double ownWhite = belief.links.noise.white();
    double learnt = farWhite > 0 ? (ownWhite + farWhite) / 2 : ownWhite;
    white = range.hasSigma() ? Math.max(LEAST_WHITE, range.getSigma() * range.getSigma()) : learnt;
    lead = belief.motion.lead(time);
    link.seeFar(far.x(), far.y(), time);
    link.firstPath.hear(range);
    model = new RangeModel(belief.gaussian, lead, link, far, barriers());
    link.obstructed = model.barriers > 0;
    double x = lead.x(belief.gaussian);
    double y = lead.y(belief.gaussian);
    bearing = Bearing.of(x - far.x(), y - far.y());
    clumped = link.anchor ? bearing.clumped(belief.links.latest(NEIGHBOURS), x, y) : 0;
  }

  /**
   * @param source the name of the range's own noise, if a peer uses the same range
   */
  Outcome apply(OptionalLong source) {
    link.witness = link.anchor ? witness() : null;
    if (link.distrusted && Integrity.canSpare(link, belief.links, time)) {
      return Outcome.OUTLIER;
    }
    link.record.hear(time, range.getRange(), 4 * Math.sqrt(white));
    belief.search.add(sighting());
    Outcome outcome;
    double curved = Math.pow(Math.max(CURVED * model.distance, BLUR), 2);
    if (belief.placed && model.relativeAcross < curved) {
      outcome = correct(source);
    } else if (belief.placed && 2 * model.ownAcross < model.relativeAcross) {
      outcome = Outcome.UNPLACED;
    } else {
      outcome = search();
    }
    if (belief.agility.rests() && outcome == Outcome.USED && Integrity.atRest(belief.links)) {
      belief.motion.settle();
    }
    return outcome;
  }

  private boolean isFine() {
    return belief.placed
        && belief.gaussian.variance(State.X) + belief.gaussian.variance(State.Y) < FINE;
  }

  /** What this range says of where its anchor is, unless the node itself is in doubt. */
  private AnchorReport.@Nullable Witness witness() {
    if (!isFine() || !Integrity.vouchedWithout(link, belief.links, time)) {
      return null;
    }
    var own = belief.gaussian;
    double added = own.mean[State.OFFSET] + model.barriers * own.mean[State.DELAY];
    return AnchorReport.Witness.newBuilder()
        .setX(lead.x(own))
        .setY(lead.y(own))
        .setRise(far.rise())
        .setRange((range.getRange() - added) / (1 + own.mean[State.SCALE]))
        .build();
  }

  private double barriers() {
    var own = belief.gaussian;
    double planned =
        belief.placed
            ? belief.sightLines.barriers(belief.floor, lead.x(own), lead.y(own), far.x(), far.y())
            : 0;
    return Math.max(planned, link.firstPath.weak() ? 1 : 0);
  }

  /** The rings of a clump curve alike, and {@link Transport} follows that curve. */
  private double curvature() {
    return (1 - clumped) * model.curvature();
  }

  /** Sets the range against the belief, first waking a resting node that it does not fit. */
  private Innovation testAwake(OptionalLong source, double innovation) {
    var test = new Innovation(belief.gaussian, model.gradient, noise(source, 0));
    if (belief.rest.holdsAt(time)
        && link.record.trusted()
        && belief.rest.isDisturbedBy(innovation / Math.sqrt(test.variance()), bearing)) {
      belief.wake();
      return new Innovation(belief.gaussian, model.gradient, noise(source, 0));
    }
    return test;
  }

  private boolean foundElsewhere() {
    var own = belief.gaussian;
    var place =
        belief
            .search
            .secondOpinion(time, belief.motion)
            .against(lead.x(own), lead.y(own), lead.ellipse(own));
    place.ifPresent(belief::relocate);
    return place.isPresent();
  }

  private Outcome correct(OptionalLong source) {
    belief.links.foresee(link, curvature() + Math.pow(BARRIER_ERROR * model.barriers, 2));
    double innovation = range.getRange() - model.predicted();
    Innovation test = testAwake(source, innovation);
    double variance = test.variance();
    double deviations = innovation / Math.sqrt(variance);
    double before = link.deviations;
    boolean agrees = Math.abs(deviations) < GATE;
    // Strong noise keeps missing, on either side. A wrong belief misses on one, and wild ranges
    // only now and then.
    boolean erratic = innovation * link.record.miss() < 0 && link.record.insists();
    link.record.judge(time, innovation, agrees, belief.agility.rests());
    if (!range.hasSigma() && (agrees ? link.record.trusted() : erratic)) {
      belief.links.noise.learnWhite(deviations, before, variance);
      link.deviations = deviations;
    }
    if (Math.abs(deviations) > SURPRISING && foundElsewhere()) {
      return Outcome.USED;
    }
    if (!agrees || !link.record.trusted()) {
      double doubt = Integrity.doubt(belief.links, time, belief.agility.rests());
      if (doubt > 0) {
        belief.widen(doubt);
      }
      return Outcome.OUTLIER;
    }
    // A link that has not moved cannot have become blocked. If it seems so, the node is moving.
    boolean changed =
        belief.agility.rests() ? link.fresh > UNCHANGED : !link.anchor || link.fresh > STIRRED;
    double error = link.modelled() ? belief.gaussian.mean[link.error()] : 0;
    belief.links.noise.learnLasting(link, error, deviations, variance);
    link.fresh = 0;
    boolean lasts =
        deviations > 0 && (!link.anchor || link.obstructed || (changed && before > SUSPECT));
    double bound = lasts || !link.anchor ? SUSPECT : belief.links.noise.suspect(deviations > 0);
    if (Math.abs(deviations) > bound) {
      double excess = innovation * innovation / (bound * bound) - variance;
      test =
          discounted(
              source, lasts && link.modelled() && (changed || !belief.agility.rests()), excess);
    }
    Innovation.Correction correction = test.apply(innovation);
    Transport.alongScale(belief.gaussian, correction, model.stretch);
    Transport.about(belief.gaussian, correction, bearing, clumped);
    belief.motion.learn(correction);
    belief.search.dropFinding();
    if (isFine() && Integrity.confirmed(belief.links, time)) {
      belief.stay(time);
    }
    return Outcome.USED;
  }

  /**
   * Gives a suspect range more variance. One that has come by a blocked path will again, so its
   * link takes the blame and the next such range is no news.
   */
  private Innovation discounted(OptionalLong source, boolean blocked, double variance) {
    if (blocked) {
      belief.gaussian.addNoise(link.error(), variance);
    }
    return new Innovation(belief.gaussian, model.gradient, noise(source, blocked ? 0 : variance));
  }

  private Noise noise(OptionalLong source, double extra) {
    // Errors that the state does not hold still come back with every range: they are dependent.
    double unmodelled = link.modelled() ? 0 : belief.links.unmodelled(link, model.distance);
    Noise noise = model.farError.plus(lead.variance() + curvature() + extra, unmodelled);
    return source.isPresent()
        ? noise.plusSource(source.getAsLong(), Math.sqrt(white))
        : noise.plus(white, 0);
  }

  private SavedSighting.Builder sighting() {
    double metres = range.getRange();
    var gaussian = belief.gaussian;
    double radio =
        gaussian.variance(State.OFFSET) + gaussian.variance(State.SCALE) * metres * metres;
    double farVariance =
        link.anchor
            ? 0
            : Math.max(far.error(1, 0, 0, 0).variance(), far.error(0, 1, 0, 0).variance())
                + far.error(0, 0, 1, metres).variance();
    return SavedSighting.newBuilder()
        .setRadio(link.radio)
        .setTime(time)
        .setX(far.x())
        .setY(far.y())
        .setRise(far.rise())
        .setFloor(far.floor())
        .setRange(Math.max(0, (metres - model.bias) / model.stretch))
        .setVariance(white + radio + belief.links.unmodelled(link, metres))
        .setCommonVariance(radio)
        .setLasting(link.modelled() ? gaussian.mean[link.error()] : 0)
        .setFarVariance(farVariance);
  }

  private Outcome search() {
    var gaussian = belief.gaussian;
    var prior =
        belief.placed
            ? new RingCloud.Prior(lead.x(gaussian), lead.y(gaussian), lead.ellipse(gaussian))
            : null;
    belief
        .search
        .look(time, belief.motion, prior)
        .filter(Search.Finding::tight)
        .filter(f -> prior == null || MUCH_WIDER * f.ellipse().trace() < prior.ellipse().trace())
        .ifPresent(this::seat);
    return Outcome.USED;
  }

  private void seat(Search.Finding finding) {
    if (!belief.placed) {
      belief.floor = finding.floor();
    }
    belief.seat(finding.x(), finding.y());
    Ellipse ellipse = finding.ellipse().times(SEAT_WIDENING);
    // What came from peers shares their errors, in a way that the search did not follow.
    double borrowed = belief.search.borrowedVariance();
    belief.gaussian.independent.add(State.X, ellipse);
    belief.gaussian.dependent.add(State.X, Ellipse.circle(borrowed));
  }
}
