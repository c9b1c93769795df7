package org.swarmloc.estimators.maps.cells;

import java.util.List;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.maps.cells.state.SavedPlace;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.Estimate;

/** A position at a time, with its covariance. */
public record Whereabouts(double time, double x, double y, double xx, double xy, double yy) {
  /** In seconds: how long a traveller keeps a direction. */
  public static final double PERSISTENCE = 30;

  /** A squared Mahalanobis distance. */
  private static final double GATE = 12;

  public static Whereabouts round(double time, double x, double y, double sigma) {
    return new Whereabouts(time, x, y, sigma * sigma, 0, sigma * sigma);
  }

  public static Whereabouts of(Estimate at) {
    return new Whereabouts(
        at.getTime(), at.getX(), at.getY(), at.getCovXx(), at.getCovXy(), at.getCovYy());
  }

  public static Whereabouts of(SavedPlace at) {
    return new Whereabouts(at.getTime(), at.getX(), at.getY(), at.getXx(), at.getXy(), at.getYy());
  }

  public SavedPlace save() {
    return SavedPlace.newBuilder()
        .setTime(time)
        .setX(x)
        .setY(y)
        .setXx(xx)
        .setXy(xy)
        .setYy(yy)
        .build();
  }

  /** At a centre, with the second moment of some points about it. */
  public static Whereabouts about(double time, Position centre, List<Position> points) {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (Position point : points) {
      double dx = point.x() - centre.x();
      double dy = point.y() - centre.y();
      xx += dx * dx / points.size();
      xy += dx * dy / points.size();
      yy += dy * dy / points.size();
    }
    return new Whereabouts(time, centre.x(), centre.y(), xx, xy, yy);
  }

  /** On each axis, in m²: the mean of the two. */
  public double variance() {
    return (xx + yy) / 2;
  }

  public double distance(double toX, double toY) {
    return Math.sqrt((x - toX) * (x - toX) + (y - toY) * (y - toY));
  }

  /** Whether both may be right, as two that are right fail to seem once in 400 times. */
  public boolean fits(Whereabouts other) {
    return new Ellipse(xx + other.xx, xy + other.xy, yy + other.yy)
            .distance(other.x - x, other.y - y)
        < GATE;
  }

  /** By a variance on each axis. */
  public Whereabouts widened(double more) {
    return new Whereabouts(time, x, y, xx + more, xy, yy + more);
  }

  public Whereabouts at(double when, double toX, double toY) {
    return new Whereabouts(when, toX, toY, xx, xy, yy);
  }

  /** For someone who may have gone any way since, at so many metres a second. */
  public Whereabouts later(double when, double speed) {
    double seconds = Math.abs(when - time);
    double wander = PERSISTENCE * (seconds + PERSISTENCE * Math.expm1(-seconds / PERSISTENCE));
    return at(when, x, y).widened(speed * speed * Math.max(0, wander));
  }

  /**
   * On the straight way to a later one. The farther from both in time, the farther the true way may
   * bend from it.
   */
  public Whereabouts towards(Whereabouts next, double when) {
    double share = (when - time) / (next.time - time);
    double bend = distance(next.x, next.y) * share * (1 - share) / 2;
    return new Whereabouts(
            when,
            x + share * (next.x - x),
            y + share * (next.y - y),
            xx + share * (next.xx - xx),
            xy + share * (next.xy - xy),
            yy + share * (next.yy - yy))
        .widened(bend * bend);
  }

  public Estimate.Builder estimate(String node) {
    return Estimate.newBuilder()
        .setNode(node)
        .setTime(time)
        .setX(x)
        .setY(y)
        .setCovXx(xx)
        .setCovXy(xy)
        .setCovYy(yy);
  }
}
