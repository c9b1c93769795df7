package org.swarmloc.estimators.maps.roads.matching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.swarmloc.estimators.site.Position;

/** Someone's true positions, one a second, and the fixes of a phone. */
final class Travel {
  final List<Position> truth = new ArrayList<>();

  Travel(double x, double y) {
    truth.add(new Position(x, y));
  }

  /** Through x, y, x, y and so on. */
  Travel go(double speed, double... points) {
    for (int i = 0; i < points.length; i += 2) {
      Position from = truth.get(truth.size() - 1);
      double dx = points[i] - from.x();
      double dy = points[i + 1] - from.y();
      long seconds = Math.round(Math.hypot(dx, dy) / speed);
      for (int t = 1; t <= seconds; t++) {
        truth.add(new Position(from.x() + dx * t / seconds, from.y() + dy * t / seconds));
      }
    }
    return this;
  }

  Travel stand(int seconds) {
    truth.addAll(Collections.nCopies(seconds, truth.get(truth.size() - 1)));
    return this;
  }

  /** Errors of 5 m: 4 m that last half a minute, and 3 m that are white. */
  List<Fix> fixes(int every, long seed) {
    var random = new Random(seed);
    var fixes = new ArrayList<Fix>();
    double keep = Math.exp(-1 / 30.0);
    double[] bias = {4 * random.nextGaussian(), 4 * random.nextGaussian()};
    for (int t = 0; t < truth.size(); t++) {
      Arrays.setAll(
          bias, i -> keep * bias[i] + 4 * Math.sqrt(1 - keep * keep) * random.nextGaussian());
      double x = truth.get(t).x() + bias[0] + 3 * random.nextGaussian();
      double y = truth.get(t).y() + bias[1] + 3 * random.nextGaussian();
      if (t % every == 0 || t == truth.size() - 1) {
        fixes.add(new Fix(t, x, y, 5));
      }
    }
    return fixes;
  }
}
