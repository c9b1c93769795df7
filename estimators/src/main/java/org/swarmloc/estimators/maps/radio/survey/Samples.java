package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.swarmloc.estimators.maps.radio.Place;

/** One source's readings, pooled in small squares so that a long stay is one sample. */
final class Samples {
  /**
   * The mean of the readings in one square.
   *
   * @param value in dBm, or in dB from a trend
   */
  record Sample(Place place, double value, int count) {}

  private record Square(int floor, long column, long row) {}

  private static final class Sums {
    double x;
    double y;
    double rss;
    double squares;
    int readings;
    int rows;
  }

  private final double side;
  private final Map<Square, Sums> squares = new LinkedHashMap<>();

  Samples(double side) {
    this.side = side;
  }

  /** Adds the mean of that many rows. */
  void add(Place place, double rss, int rows) {
    var square =
        new Square(place.floor(), Math.round(place.x() / side), Math.round(place.y() / side));
    Sums sums = squares.computeIfAbsent(square, s -> new Sums());
    sums.x += rows * place.x();
    sums.y += rows * place.y();
    sums.rss += rows * rss;
    sums.squares += rows * rss * rss;
    sums.rows += rows;
    sums.readings++;
  }

  List<Sample> pooled() {
    var samples = new ArrayList<Sample>();
    squares.forEach(
        (square, sums) ->
            samples.add(
                new Sample(
                    new Place(square.floor, sums.x / sums.rows, sums.y / sums.rows),
                    sums.rss / sums.rows,
                    sums.rows)));
    return samples;
  }

  /** The sum of squares within the squares, in dB², scaled to single rows. */
  double scatter() {
    return squares.values().stream().mapToDouble(s -> s.squares - s.rss * s.rss / s.rows).sum();
  }

  /** The degrees of freedom of {@link #scatter}. */
  int repeats() {
    return squares.values().stream().mapToInt(sums -> sums.readings - 1).sum();
  }
}
