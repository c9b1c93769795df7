package org.swarmloc.estimators.maps.radio.survey;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.maps.radio.survey.GaussianProcess.Prediction;
import org.swarmloc.estimators.maps.radio.survey.Samples.Sample;

/**
 * One source's level across the site: its trend, and a Gaussian process about that. Each tile of
 * the site has a process of its own over the nearest samples, which screen off the rest under an
 * exponential kernel. So the work grows with the area, and not with the cube of the samples.
 */
final class Surface {
  /** Samples in a tile's process. */
  static final int NEIGHBOURS = 32;

  private record Tile(int floor, long column, long row) {}

  private final Trend trend;
  private final List<Sample> residuals;

  Surface(Trend trend, List<Sample> samples) {
    this.trend = trend;
    this.residuals =
        samples.stream()
            .map(s -> new Sample(s.place(), s.value() - trend.at(s.place()), s.count()))
            .toList();
  }

  int size() {
    return residuals.size();
  }

  /** The residuals around one of them, to learn the kernel from. */
  List<Sample> patch(int index) {
    return nearest(residuals.get(index).place());
  }

  /** The level in dBm and its variance, for each place. */
  Prediction[] at(List<Place> places, ExponentialKernel kernel, double tileSide) {
    Map<Tile, GaussianProcess> tiles = new HashMap<>();
    var predictions = new Prediction[places.size()];
    for (int i = 0; i < predictions.length; i++) {
      Place place = places.get(i);
      var tile =
          new Tile(
              place.floor(), Math.round(place.x() / tileSide), Math.round(place.y() / tileSide));
      Prediction local =
          tiles
              .computeIfAbsent(
                  tile,
                  t ->
                      new GaussianProcess(
                          kernel,
                          nearest(new Place(t.floor, t.column * tileSide, t.row * tileSide))))
              .at(place);
      predictions[i] = new Prediction(trend.at(place) + local.mean(), local.variance());
    }
    return predictions;
  }

  private List<Sample> nearest(Place place) {
    // The bits of positive floats sort as the floats do, so each key can carry its index.
    long[] keys = new long[residuals.size()];
    int found = 0;
    for (int i = 0; i < keys.length; i++) {
      Place other = residuals.get(i).place();
      if (other.floor() == place.floor()) {
        keys[found++] =
            (long) Float.floatToIntBits((float) place.distance(other)) << Integer.SIZE | i;
      }
    }
    Arrays.sort(keys, 0, found);
    return Arrays.stream(keys, 0, Math.min(found, NEIGHBOURS))
        .mapToObj(key -> residuals.get((int) key))
        .toList();
  }
}
