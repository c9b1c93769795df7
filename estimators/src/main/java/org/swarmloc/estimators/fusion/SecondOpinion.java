package org.swarmloc.estimators.fusion;

import java.util.List;
import java.util.Optional;
import org.swarmloc.estimators.gaussian.Ellipse;

/**
 * Looks for a place that fits the latest ranges far better than the belief does. A Gaussian that
 * has crossed a line of radios on the wrong side goes on agreeing with those, and puts its other
 * ranges down to blocked paths. What gives it away is that no path is shorter than the straight
 * one.
 */
final class SecondOpinion {
  /** A range, without what its link is thought to add, and its deviation. */
  record Heard(double x, double y, double rise, double range, double width) {}

  /** A place, and the variance on each axis that goes with it. */
  record Place(double x, double y, double variance) {}

  /** The most that one range costs, as a negative log-likelihood. Long ones are common. */
  private static final double TOO_SHORT = 7;

  private static final double TOO_LONG = 2.5;

  /** By how much another place must be better: more than any one range could make it. */
  private static final double CONVINCING = TOO_SHORT + 1;

  /** It must fit so many ranges, to within so many deviations. Any place fits two. */
  private static final int WITNESSES = 4;

  private static final double FITS = 2;

  private final List<Heard> heard;

  SecondOpinion(List<Heard> heard) {
    this.heard = heard;
  }

  /** Empty unless there is a convincing place outside that ellipse about the belief. */
  Optional<Place> against(double x, double y, Ellipse belief) {
    if (heard.size() < WITNESSES) {
      return Optional.empty();
    }
    double near = cost(x, y);
    double far = Double.POSITIVE_INFINITY;
    Place best = null;
    for (int i = 0; i < heard.size(); i++) {
      for (Heard other : heard.subList(0, i)) {
        for (int side = -1; side <= 1; side += 2) {
          Place place = crossing(heard.get(i), other, side);
          double cost = cost(place.x, place.y);
          if (belief.distance(place.x - x, place.y - y) < FITS * FITS) {
            near = Math.min(near, cost);
          } else if (cost < far) {
            far = cost;
            best = place;
          }
        }
      }
    }
    return near - far > CONVINCING
        ? Optional.ofNullable(best).filter(this::isBorneOut)
        : Optional.empty();
  }

  private boolean isBorneOut(Place place) {
    return heard.stream().filter(it -> Math.abs(deviations(it, place.x, place.y)) < FITS).count()
        >= WITNESSES;
  }

  /** Where two rings cross, or else come closest. Not a number if they have one centre. */
  private static Place crossing(Heard a, Heard b, int side) {
    double base = Math.hypot(b.x - a.x, b.y - a.y);
    double east = (b.x - a.x) / base;
    double north = (b.y - a.y) / base;
    double radius = flat(a);
    double along = (base * base + radius * radius - flat(b) * flat(b)) / (2 * base);
    along = Math.max(-radius, Math.min(radius, along));
    double across = side * Math.sqrt(radius * radius - along * along);
    return new Place(
        a.x + along * east - across * north,
        a.y + along * north + across * east,
        2 * (a.width * a.width + b.width * b.width));
  }

  private static double flat(Heard it) {
    return Math.sqrt(Math.max(0, it.range * it.range - it.rise * it.rise));
  }

  private double cost(double x, double y) {
    double cost = 0;
    for (Heard it : heard) {
      double miss = deviations(it, x, y);
      cost += Math.min(miss * miss / 2, miss < 0 ? TOO_SHORT : TOO_LONG);
    }
    return cost;
  }

  private static double deviations(Heard it, double x, double y) {
    double squared = Math.pow(x - it.x, 2) + Math.pow(y - it.y, 2) + it.rise * it.rise;
    return (it.range - Math.sqrt(squared)) / it.width;
  }
}
