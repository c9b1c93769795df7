package org.swarmloc.estimators.maps.roads.lanes;

import static org.swarmloc.estimators.maps.roads.lanes.LateralAcceleration.PERIOD;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The lateral acceleration of a lane change of one duration: a period of a sine, on a level that
 * ramps where a curve begins or ends. The thesis bounds the two peaks by thresholds learnt from the
 * whole drive. Here the sine must move the vehicle by about a lane, which holds for any driver and
 * works live.
 */
final class Swerve {
  /** Samples on either side, which show what a curve or a camber adds. */
  static final int MARGIN = 6;

  /** In metres, about a lane of 3.5. */
  private static final double LEAST_SHIFT = 2.4;

  private static final double MOST_SHIFT = 5.5;

  /** Of what the best ramp alone leaves unexplained, the sine must explain this share. */
  private static final double LEAST_FIT = 0.5;

  /** In samples. Peaks are 1.3 to 4.9 s apart in the thesis's Table 5.1, which is half of each. */
  private static final List<Swerve> ALL =
      IntStream.of(13, 15, 17, 20, 23, 26, 30, 35, 42, 50).mapToObj(Swerve::new).toList();

  private final double seconds;
  private final double[] sine;
  private final double power;

  /** Each of length 1 about its mean, and its product with the sine. */
  private final List<double[]> ramps = new ArrayList<>();

  private final double[] overlaps;

  private Swerve(int duration) {
    seconds = duration * PERIOD;
    int length = duration + 2 * MARGIN;
    sine =
        centred(
            length,
            i ->
                i < MARGIN || i >= MARGIN + duration
                    ? 0
                    : Math.sin(2 * Math.PI * (i + 0.5 - MARGIN) / duration));
    power = dot(sine, sine);
    for (int width = 4; width < length; width *= 2) {
      for (int start = 2 - width; start < length - 2; start += 3) {
        int from = start;
        int to = start + width;
        double[] ramp = centred(length, i -> Math.max(from, Math.min(to, i)));
        double norm = Math.sqrt(dot(ramp, ramp));
        ramps.add(centred(length, i -> ramp[i] / norm));
      }
    }
    overlaps = ramps.stream().mapToDouble(ramp -> dot(ramp, sine)).toArray();
  }

  /** The best lane change that has just ended, in samples that end at that time. */
  static Optional<LaneChange> endingIn(double[] samples, double time) {
    LaneChange best = null;
    for (Swerve swerve : ALL) {
      LaneChange found = swerve.sine.length <= samples.length ? swerve.fit(samples, time) : null;
      best = found != null && (best == null || found.strength() > best.strength()) ? found : best;
    }
    return Optional.ofNullable(best);
  }

  private @Nullable LaneChange fit(double[] samples, double time) {
    double[] window = centred(sine.length, i -> samples[samples.length - sine.length + i]);
    double total = dot(window, window);
    double metres = seconds * seconds / (2 * Math.PI);
    if (Math.sqrt(total / power) * metres < LEAST_SHIFT) {
      return null;
    }
    double withSine = dot(window, sine);
    double alone = total;
    double together = total;
    double amplitude = 0;
    for (int r = 0; r < overlaps.length; r++) {
      double withRamp = dot(window, ramps.get(r));
      double rest = withSine - withRamp * overlaps[r];
      double fitted = rest / (power - overlaps[r] * overlaps[r]);
      double misfit = total - withRamp * withRamp;
      alone = Math.min(alone, misfit);
      if (misfit - fitted * rest < together) {
        together = misfit - fitted * rest;
        amplitude = fitted;
      }
    }
    double shift = Math.abs(amplitude) * metres;
    double strength = 1 - together / alone;
    return shift >= LEAST_SHIFT && shift <= MOST_SHIFT && strength >= LEAST_FIT
        ? new LaneChange(time - sine.length * PERIOD / 2, seconds, amplitude > 0 ? 1 : -1, strength)
        : null;
  }

  private static double[] centred(int length, IntToDoubleFunction at) {
    var values = new double[length];
    double sum = 0;
    for (int i = 0; i < length; i++) {
      values[i] = at.applyAsDouble(i);
      sum += values[i];
    }
    for (int i = 0; i < length; i++) {
      values[i] -= sum / length;
    }
    return values;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
