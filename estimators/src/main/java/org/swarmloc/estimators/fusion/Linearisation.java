package org.swarmloc.estimators.fusion;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.gaussian.Innovation;
import org.swarmloc.estimators.gaussian.Noise;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.StateBlock;
import org.swarmloc.estimators.motion.Motion;

/**
 * One reading, linearised at the belief: {@code value = model·(1 + scales) + offsets + walls +
 * lasting errors + white noise}. Only a range has scales, one from each end.
 */
final class Linearisation {
  /** In metres. Closer than this, the direction between two radios means nothing. */
  private static final double TOUCHING = 1e-3;

  /** A floor between two radios delays a path as so many walls do. */
  private static final double SLAB = 2;

  /**
   * A ring is too curved for a Gaussian whose deviation along it passes this share of its radius.
   */
  private static final double CURVED = 0.5;

  /**
   * In deviations of a reading. Below this a belief stays Gaussian even so, as when nodes pass
   * close.
   */
  private static final double BLUR = 7.5;

  /** As the reading's model takes them. */
  final List<Pose> poses;

  /** Whether the reading depends on this node's height. */
  final boolean spatial;

  /** What a perfect sensor would read; what the radios multiply that by; and what is then added. */
  final double ideal;

  final double stretch;
  final double bias;

  /** The part of the bias that is the links' lasting errors. */
  final double lasting;

  /** For each link, how many walls and obstacles are in its way. */
  final double[] barriers;

  /** By this node's pose, and by its state. */
  final Pose slopes;

  final Gradient gradient;
  final Noise farError;

  /** For each link, the variance of the error of taking the model for a straight line. */
  final double[] curvature;

  /** Whether that error is too large for a Gaussian; and whether only peers' doubt makes it so. */
  boolean curved;

  boolean curvedByPeer = true;

  /**
   * @param parties by their places among the poses; null for this node
   */
  Linearisation(Belief belief, Motion.Lead lead, ReadingLinks taken, @Nullable Party[] parties) {
    var gaussian = belief.gaussian;
    Reading reading = taken.reading;
    boolean ranging = taken.errors.isRanging();
    Pose own = belief.pose(lead, taken.self == 0 && reading.needs().contains(StateBlock.HEADING));
    poses = new ArrayList<>(parties.length);
    for (Party party : parties) {
      poses.add(party == null ? own : belief.height.poseOf(party));
    }
    ideal = reading.predict(poses);
    Link first = taken.links[0];
    Party other = parties[taken.ends[0]];
    boolean anchorScale = ranging && first.anchor && first.modelled();
    double farScale =
        anchorScale ? gaussian.mean[first.scale()] : other == null ? 0 : other.detail().getScale();
    stretch = ranging ? 1 + gaussian.mean[State.SCALE] + farScale : 1;

    Pose bySelf = reading.gradient(poses, taken.self);
    double byHeight = bySelf.z();
    double farBias = 0;
    boolean anyHeight = parties.length == 1;
    Noise far = Noise.white(0);
    for (int i = 0; i < parties.length; i++) {
      Party party = parties[i];
      if (party == null) {
        continue;
      }
      anyHeight |= party.hasHeight();
      if (party.isAnchor() && party.hasHeight()) {
        continue;
      }
      Pose byParty = reading.gradient(poses, i);
      // A radio that is taken to be level with the node rises with it.
      byHeight += party.hasHeight() ? 0 : byParty.z();
      if (!party.isAnchor()) {
        // A summary holds the bias of the row's first reading alone.
        double byBias = taken.index == 0 ? 1 : 0;
        farBias += byBias * party.detail().getBias();
        Noise error = party.error(stretched(byParty, byParty.z()), byBias, ranging ? ideal : 0);
        far = far.plus(taken.index == 0 ? error : error.heardBefore(taken.errors.lasting(first)));
      }
    }
    farError = far;
    spatial = anyHeight && belief.height.isState();
    slopes = stretched(bySelf, spatial ? byHeight : 0);

    barriers = new double[taken.links.length];
    curvature = new double[taken.links.length];
    double delays = 0;
    double lasts = 0;
    for (int k = 0; k < barriers.length; k++) {
      Link link = taken.links[k];
      Party party = parties[taken.ends[k]];
      if (party != null) {
        barriers[k] = reading.errors().isRadioPath() ? barriers(belief, own, party, link) : 0;
        curvature[k] = curvature(belief, lead, taken, party, poses.get(taken.ends[k]));
      }
      delays += taken.signs[k] * barriers[k];
      lasts += link.modelled() ? taken.signs[k] * gaussian.mean[link.error()] : 0;
    }
    lasting = lasts;
    Gradient added = taken.addBias(new Gradient(), belief.links).plus(State.DELAY, delays);
    bias = added.dot(gaussian.mean) + farBias;
    gradient = belief.addSlopes(added, lead, slopes).plus(State.SCALE, ranging ? ideal : 0);
    if (anchorScale) {
      gradient.plus(first.scale(), ideal);
    }
  }

  private Pose stretched(Pose by, double byHeight) {
    return new Pose(stretch * by.x(), stretch * by.y(), stretch * byHeight, by.heading());
  }

  private static double barriers(Belief belief, Pose own, Party far, Link link) {
    double planned = 0;
    if (belief.placed) {
      planned =
          belief.sightLines.barriers(
              belief.height.floor(), own.x(), own.y(), far.pose().x(), far.pose().y());
      planned += SLAB * Math.abs(far.floor() - belief.height.floor());
    }
    return Math.max(planned, link.firstPath.weak() ? 1 : 0);
  }

  /** A path bends with the doubt across its line; an angle with the doubts across and along it. */
  private double curvature(
      Belief belief, Motion.Lead lead, ReadingLinks taken, Party far, Pose at) {
    Pose own = poses.get(taken.self);
    double dx = own.x() - at.x();
    double dy = own.y() - at.y();
    double flat = Math.sqrt(dx * dx + dy * dy);
    double distance = Math.max(TOUCHING, own.distanceTo(at));
    double east = flat < TOUCHING ? 0 : dx / flat;
    double north = flat < TOUCHING ? -1 : dy / flat;
    double across = relativeVariance(belief, lead, far, -north, east);
    boolean angle = taken.reading.errors().isAngle();
    double along = angle ? relativeVariance(belief, lead, far, east, north) : 0;
    double blur = angle ? 0 : BLUR * BLUR * taken.errors.usualWhite();
    if (Math.max(across, along) >= Math.max(Math.pow(CURVED * distance, 2), blur)) {
      curved = true;
      curvedByPeer &=
          2 * (belief.gaussian.variance(lead.along(-north, east)) + lead.variance()) < across;
    }
    double squared = distance * distance;
    if (angle) {
      return across * along / (squared * squared);
    }
    double vertical = 0;
    if (far.hasHeight()) {
      double ofFar =
          far.detail().getHeightIsState() ? far.error(new Pose(0, 0, 1, 0), 0, 0).variance() : 0;
      vertical = ((spatial ? belief.height.variance() : 0) + ofFar) * flat * flat / squared;
    }
    double inUnits = taken.reading.errors().isRadioPath() ? 1 : perMetre() * perMetre();
    return inUnits * (across * across + vertical * vertical) / (2 * squared);
  }

  /** Of this node's position relative to the other radio's, along a direction. */
  private static double relativeVariance(
      Belief belief, Motion.Lead lead, Party far, double east, double north) {
    Gradient own = lead.along(east, north);
    return lead.variance()
        + (far.isAnchor()
            ? belief.gaussian.variance(own)
            : new Innovation(belief.gaussian, own, far.error(new Pose(-east, -north, 0, 0), 0, 0))
                .variance());
  }

  double predicted() {
    return stretch * ideal + bias;
  }

  /** By how much the reading changes for a metre of this node's motion, the steepest way. */
  double perMetre() {
    return Math.max(
        TOUCHING,
        Math.sqrt(slopes.x() * slopes.x() + slopes.y() * slopes.y() + slopes.z() * slopes.z()));
  }
}
