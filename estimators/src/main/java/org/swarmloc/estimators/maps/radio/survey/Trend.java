package org.swarmloc.estimators.maps.radio.survey;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.swarmloc.estimators.maps.radio.PathLoss;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.maps.radio.survey.Samples.Sample;

/** What a source's level falls back to away from its samples: a path-loss shape, fitted to them. */
record Trend(ToDoubleFunction<Place> shape, double intercept, double slope) {
  /** In dB²: the slope stays near 1 unless the shape's sum of squares is well above this. */
  private static final double RIDGE = 100;

  /** In metres: an unseen access point is on the ceiling, or some way into a room. */
  private static final double STAND_OFF = 4;

  /** In dB for each floor between. */
  private static final double FLOOR_LOSS = 15;

  /** In dBm: where the plan's map has no level. */
  private static final double OUT_OF_REACH = -120;

  /** For a source whose position the site gives. */
  static Trend along(SignalModel plan, String source, List<Sample> samples) {
    return fit(
        place ->
            plan.level(source, plan.lattice().cellAt(place.floor(), place.x(), place.y()))
                .map(SignalModel.Level::mean)
                .orElse(OUT_OF_REACH),
        samples);
  }

  /** Free-space loss from where the source is loudest. */
  static Trend fromPeak(List<Sample> samples) {
    Sample loudest = samples.get(0);
    for (Sample sample : samples) {
      loudest = sample.value() > loudest.value() ? sample : loudest;
    }
    Place centre = loudest.place();
    double total = 0;
    for (Sample sample : samples) {
      if (sample.place().floor() == centre.floor()) {
        double power = Math.pow(10, (sample.value() - loudest.value()) / 5);
        total += power;
        centre = centre.towards(sample.place(), power / total);
      }
    }
    Place peak = centre;
    return fit(
        place ->
            -PathLoss.FREE_SPACE.over(Math.hypot(place.distance(peak), STAND_OFF))
                - FLOOR_LOSS * Math.abs(place.floor() - peak.floor()),
        samples);
  }

  double at(Place place) {
    return intercept + slope * shape.applyAsDouble(place);
  }

  private static Trend fit(ToDoubleFunction<Place> shape, List<Sample> samples) {
    double[] shapes = samples.stream().map(Sample::place).mapToDouble(shape).toArray();
    double meanShape = Arrays.stream(shapes).average().orElseThrow();
    double meanValue = samples.stream().mapToDouble(Sample::value).average().orElseThrow();
    double squares = RIDGE;
    double products = RIDGE;
    for (int i = 0; i < shapes.length; i++) {
      squares += (shapes[i] - meanShape) * (shapes[i] - meanShape);
      products += (shapes[i] - meanShape) * (samples.get(i).value() - meanValue);
    }
    double slope = Math.max(0, products / squares);
    return new Trend(shape, meanValue - slope * meanShape, slope);
  }
}
