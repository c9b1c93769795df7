package org.swarmloc.estimators.centralised;

import static org.swarmloc.estimators.centralised.Kinematics.HEADING;
import static org.swarmloc.estimators.centralised.Kinematics.SIZE;
import static org.swarmloc.estimators.centralised.Kinematics.X;
import static org.swarmloc.estimators.centralised.Kinematics.Y;

import com.google.protobuf.ByteString;
import java.util.Collections;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.swarmloc.estimators.Filter;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** One node's view of the joint filter. */
final class CentralisedFilter implements Filter {
  private static final double DEFAULT_RANGE_SIGMA = 0.1;
  private static final double DEFAULT_FIX_SIGMA = 2;
  private static final double FIX_HEADING_SIGMA = 0.03;
  private static final double RANGE_GATE = 5;

  private final CentralisedFactory team;
  private final JointState state;
  private final String node;

  CentralisedFilter(CentralisedFactory team, String node) {
    this.team = team;
    this.state = team.state;
    this.node = node;
  }

  @Override
  public Outcome update(Measurement row) {
    if (row.hasFix()) {
      fix(row.getTime(), row.getFix());
    } else if (!row.hasOdometry()) {
      return Outcome.UNSUPPORTED;
    } else if (block(node) < 0) {
      return Outcome.UNPLACED;
    } else {
      Kinematics.drive(state, block(node), row.getTime(), row.getOdometry());
    }
    return Outcome.USED;
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    if (block(anchor.getId()) < 0) {
      // An anchor is a node that is known exactly, and that waits for odometry which never comes.
      double[] pose = {anchor.getX(), anchor.getY(), 0, 0, 0, 0, 1};
      state.add("pose " + anchor.getId(), pose, new double[SIZE]);
    }
    return range(row);
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    var summary = PeerSummary.newBuilder();
    estimate(range.getRow().getTime()).ifPresent(summary::setEstimate);
    return summary.build();
  }

  /** The first end to hear of a range applies it for both. */
  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    return team.fused.add(range) ? range(range.getRow()) : Outcome.USED;
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    int first = block(node);
    if (first < 0) {
      return Optional.empty();
    }
    var own = new JointState();
    int end = first + SIZE;
    own.owners.addAll(Collections.nCopies(SIZE, node));
    own.mean = CommonOps_DDRM.extract(state.mean, first, end, 0, 1);
    own.covariance = CommonOps_DDRM.extract(state.covariance, first, end, first, end);
    Kinematics.coast(own, 0, time);
    return Optional.of(
        Estimate.newBuilder()
            .setTime(time)
            .setNode(node)
            .setX(own.mean.get(X))
            .setY(own.mean.get(Y))
            .setCovXx(own.covariance.get(X, X))
            .setCovXy(own.covariance.get(X, Y))
            .setCovYy(own.covariance.get(Y, Y))
            .build());
  }

  @Override
  public Optional<Calibration> calibration() {
    return calibrationOf(node);
  }

  @Override
  public Optional<Calibration> calibrationOf(String radio) {
    return Optional.of(state.find("offset " + radio))
        .filter(index -> index >= 0)
        .map(
            index ->
                Calibration.newBuilder()
                    .setRadio(radio)
                    .setOffset(state.mean.get(index))
                    .setOffsetVariance(state.covariance.get(index, index))
                    .build());
  }

  @Override
  public ByteString save() {
    return team.save(node);
  }

  void widen(double variance) {
    if (block(node) >= 0) {
      DMatrixRMaj noise = CommonOps_DDRM.diag(variance, variance);
      state.propagate(block(node), CommonOps_DDRM.identity(2), noise);
    }
  }

  private void fix(double time, Measurement.Fix fix) {
    double noise = Math.pow(fix.hasSigma() ? fix.getSigma() : DEFAULT_FIX_SIGMA, 2);
    double headingNoise = Math.pow(fix.hasHeading() ? FIX_HEADING_SIGMA : Math.PI, 2);
    int first = block(node);
    if (first < 0) {
      double[] pose = {fix.getX(), fix.getY(), 0, 0, fix.getHeading(), time, 0};
      state.add("pose " + node, pose, new double[] {noise, noise, 1, 1, headingNoise, 0, 0});
      return;
    }
    Kinematics.coast(state, first, time);
    observe(first + X, fix.getX() - state.mean.get(first + X), noise);
    observe(first + Y, fix.getY() - state.mean.get(first + Y), noise);
    if (fix.hasHeading()) {
      double turn = fix.getHeading() - state.mean.get(first + HEADING);
      observe(first + HEADING, Math.IEEEremainder(turn, 2 * Math.PI), headingNoise);
    }
  }

  private void observe(int index, double innovation, double noise) {
    state.observe(state.unit(index), innovation, noise, Double.POSITIVE_INFINITY);
  }

  private Outcome range(Measurement row) {
    Measurement.Range range = row.getRange();
    int near = block(row.getNode());
    int far = block(range.getPeer());
    if (near < 0 || far < 0) {
      return Outcome.UNPLACED;
    }
    Kinematics.coast(state, near, row.getTime());
    Kinematics.coast(state, far, row.getTime());
    int nearOffset = offset(row.getNode());
    int farOffset = offset(range.getPeer());
    double dx = state.mean.get(near + X) - state.mean.get(far + X);
    double dy = state.mean.get(near + Y) - state.mean.get(far + Y);
    double distance = Math.hypot(dx, dy);
    DMatrixRMaj gradient = state.unit(nearOffset);
    gradient.set(farOffset, 1);
    gradient.set(near + X, dx / distance);
    gradient.set(near + Y, dy / distance);
    gradient.set(far + X, -dx / distance);
    gradient.set(far + Y, -dy / distance);
    double expected = distance + state.mean.get(nearOffset) + state.mean.get(farOffset);
    double sigma = range.hasSigma() ? range.getSigma() : DEFAULT_RANGE_SIGMA;
    return state.observe(gradient, range.getRange() - expected, sigma * sigma, RANGE_GATE)
        ? Outcome.USED
        : Outcome.OUTLIER;
  }

  private int block(String id) {
    return state.find("pose " + id);
  }

  private int offset(String radio) {
    String name = "offset " + radio;
    int index = state.find(name);
    double variance = team.offsetSigma * team.offsetSigma;
    return index >= 0 ? index : state.add(name, new double[1], new double[] {variance});
  }
}
