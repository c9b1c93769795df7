package org.swarmloc.estimators.fusion.cloud;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.fusion.cloud.Premises.Receiver;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** A simulated person, who takes two steps a second and feeds a filter. */
final class Walker {
  enum Sensor {
    RSS,
    STEPS,
    ODOMETRY,
    UWB,
    BAROMETER
  }

  /** The truth at one time, and the estimate that was given then. */
  record Mark(double x, double y, Estimate estimate) {
    double error() {
      return Math.hypot(estimate.getX() - x, estimate.getY() - y);
    }

    double spread() {
      return Math.sqrt(estimate.getCovXx() + estimate.getCovYy());
    }

    boolean inside95() {
      Estimate e = estimate;
      return new Blob(0, e.getX(), e.getY(), e.getCovXx(), e.getCovXy(), e.getCovYy())
              .distance(x, y)
          < 5.991;
    }
  }

  /** The device's steps are short by a tenth, and its compass is off by 0.2 rad. */
  private static final double SCALE = 0.9;

  private static final double BIAS = 0.2;

  final List<Mark> marks = new ArrayList<>();
  Filter filter;
  Consumer<Measurement> tap = row -> {};
  Runnable afterStep = () -> {};

  /** In dB, added to what a receiver reads; negative infinity if it is gone. */
  ToDoubleFunction<Receiver> gain = receiver -> 0;

  double time;
  double x = 1;
  double y = 6;
  double height;

  private final Premises premises;
  private final SplittableRandom radio;
  private final SplittableRandom gait;
  private Set<Sensor> sensors = Set.of();
  private double heading;

  Walker(Premises premises, Filter filter, long seed) {
    this.premises = premises;
    this.filter = filter;
    radio = new SplittableRandom(seed);
    gait = radio.split();
  }

  Walker with(Sensor first, Sensor... rest) {
    sensors = EnumSet.of(first, rest);
    return this;
  }

  Walker fix() {
    return feed(Rows.fix(time, "a", x, y, 0.3).toBuilder());
  }

  /** Along the corridor, into a room on each side, and back to the start: about 50 s. */
  Walker round() {
    to(12, 6).to(12, 2).to(12, 6).to(20, 6).to(20, 10).to(20, 6);
    return to(4, 6).to(4, 10).to(4, 6).to(1, 6);
  }

  Walker to(double endX, double endY) {
    int steps = (int) Math.ceil(Math.hypot(endX - x, endY - y) / 0.65);
    double dx = (endX - x) / steps;
    double dy = (endY - y) / steps;
    for (int i = 0; i < steps; i++) {
      halfSecond(dx, dy);
    }
    return this;
  }

  Walker stand(double seconds) {
    return climb(0, seconds);
  }

  Walker climb(double metres, double seconds) {
    for (int i = 0; i < 2 * seconds; i++) {
      height += metres / (2 * seconds);
      halfSecond(0, 0);
    }
    return this;
  }

  /** Each receiver reports, one after another. */
  Walker scan() {
    double delay = 0;
    for (Receiver at : premises.receivers) {
      double rss = premises.rss(at, x, y, height, radio) + gain.applyAsDouble(at);
      if (rss > -95) {
        delay += 0.001;
        var heard = Measurement.Rss.newBuilder().setPeer(at.id()).setRss(rss);
        feed(Rows.at(time + delay, "a").setRss(heard));
      }
    }
    return this;
  }

  Mark now() {
    return new Mark(x, y, filter.estimate(time + 0.05).orElseThrow());
  }

  /** The mean over the marks so far, which are then forgotten. */
  double meanError() {
    double mean = mean(Mark::error);
    marks.clear();
    return mean;
  }

  double mean(ToDoubleFunction<Mark> figure) {
    return marks.stream().mapToDouble(figure).average().orElseThrow();
  }

  private void halfSecond(double dx, double dy) {
    for (int corner = 0; corner < 4; corner++) {
      time += 0.125;
      x += dx / 4;
      y += dy / 4;
      if (sensors.contains(Sensor.UWB)) {
        var anchor = Rows.anchor("u" + corner, corner % 2 == 0 ? -8 : 32, corner < 2 ? -9 : 21);
        double range = Math.hypot(x - anchor.getX(), y - anchor.getY());
        range += 0.1 * gait.nextGaussian();
        filter.rangeToAnchor(Rows.range(time, "a", anchor.getId(), range, 0.1), anchor);
      }
    }
    move(Math.hypot(dx, dy), Math.atan2(dy, dx));
    if (sensors.contains(Sensor.BAROMETER)) {
      // A front passes at 2 hPa an hour.
      double hpa = 1000 - 0.117 * height - time / 1800 + 0.02 * radio.nextGaussian();
      feed(Rows.at(time, "a").setPressure(Measurement.Pressure.newBuilder().setHpa(hpa)));
    }
    if (sensors.contains(Sensor.RSS) && time % 1 == 0) {
      scan();
    }
    afterStep.run();
    filter.estimate(time + 0.05).ifPresent(estimate -> marks.add(new Mark(x, y, estimate)));
  }

  private void move(double length, double course) {
    double reported = SCALE * length * (1 + 0.05 * gait.nextGaussian());
    double compass = course + BIAS + 0.05 * gait.nextGaussian();
    if (length > 0 && sensors.contains(Sensor.STEPS)) {
      var step = Measurement.Step.newBuilder().setLength(reported).setHeading(compass);
      feed(Rows.at(time, "a").setStep(step));
    }
    if (length > 0 && sensors.contains(Sensor.ODOMETRY)) {
      feed(Rows.odometry(time - 0.25, "a", 0, course - heading).toBuilder());
      feed(Rows.odometry(time, "a", reported, 0).toBuilder());
      heading = course;
    }
  }

  private Walker feed(Measurement.Builder row) {
    tap.accept(row.build());
    filter.update(row.build());
    return this;
  }
}
