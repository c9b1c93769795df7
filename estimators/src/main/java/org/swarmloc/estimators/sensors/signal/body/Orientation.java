package org.swarmloc.estimators.sensors.signal.body;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.swarmloc.estimators.sensors.signal.body.state.SavedWearer;
import org.swarmloc.estimators.sensors.signal.body.state.SavedWearer.Point;
import org.swarmloc.estimators.site.TagPlacement;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/**
 * The way that a person faces: by a compass if one reports, and else by the track (equations 3.5
 * and 3.6 of Trogh's thesis). It is a vector whose length, up to 1, says how sure that is.
 */
final class Orientation {
  /** The thesis's K: earlier positions whose mean is compared with the latest. */
  private static final int EARLIER = 4;

  /** Seconds between those positions. */
  private static final double PERIOD = 1;

  /** Seconds after which a person may have turned any way. */
  private static final double STALE = 3;

  /** In metres: a track wanders this far while its node stands still. */
  private static final double WANDER = 1;

  private final Deque<Point> track;
  private Point course;
  private Point compass;

  Orientation(SavedWearer saved) {
    track = new ArrayDeque<>(saved.getTrackList());
    course = saved.getCourse();
    compass = saved.getCompass();
  }

  SavedWearer.Builder save() {
    return SavedWearer.newBuilder().addAllTrack(track).setCourse(course).setCompass(compass);
  }

  /** The zero vector if nothing tells. */
  Point facing(double time) {
    if (isFresh(compass, time)) {
      return compass;
    }
    return isFresh(course, time) ? course : Point.getDefaultInstance();
  }

  /** The latest of the track's positions, if it is recent. */
  Optional<Point> position(double time) {
    return Optional.ofNullable(track.peekLast()).filter(at -> time - at.getTime() <= STALE);
  }

  boolean wantsPosition(double time) {
    return track.isEmpty() || time - track.getLast().getTime() >= PERIOD;
  }

  void follow(Estimate at) {
    track.removeIf(point -> at.getTime() - point.getTime() > EARLIER * PERIOD + STALE);
    double east = at.getX() - track.stream().mapToDouble(Point::getX).average().orElse(at.getX());
    double north = at.getY() - track.stream().mapToDouble(Point::getY).average().orElse(at.getY());
    double length = norm(east, north, WANDER);
    course = point(at.getTime(), east / length, north / length);
    track.add(point(at.getTime(), at.getX(), at.getY()));
    if (track.size() > EARLIER) {
      track.remove();
    }
  }

  /** People walk forwards. */
  void step(double time, double heading) {
    compass = point(time, Math.cos(heading), Math.sin(heading));
  }

  /** A tag on chest or back has its z axis, the normal of its face, pointing away from the body. */
  void sense(double time, Measurement.Imu imu, TagPlacement placement) {
    if (placement == TagPlacement.WRIST) {
      return;
    }
    double sign = placement == TagPlacement.CHEST ? 1 : -1;
    if (imu.hasQw()) {
      double east = 2 * (imu.getQx() * imu.getQz() + imu.getQw() * imu.getQy());
      double north = 2 * (imu.getQy() * imu.getQz() - imu.getQw() * imu.getQx());
      compass = point(time, sign * east, sign * north);
    } else if (imu.hasMx()) {
      // In the device's axes, east is the field crossed with up, and north is up crossed with east.
      double eastX = imu.getMy() * imu.getAz() - imu.getMz() * imu.getAy();
      double eastY = imu.getMz() * imu.getAx() - imu.getMx() * imu.getAz();
      double eastZ = imu.getMx() * imu.getAy() - imu.getMy() * imu.getAx();
      double size = norm(eastX, eastY, eastZ);
      if (size > 0) {
        double northZ =
            (imu.getAx() * eastY - imu.getAy() * eastX)
                / norm(imu.getAx(), imu.getAy(), imu.getAz());
        compass = point(time, sign * eastZ / size, sign * northZ / size);
      }
    }
  }

  private static boolean isFresh(Point vector, double time) {
    return time - vector.getTime() <= STALE && (vector.getX() != 0 || vector.getY() != 0);
  }

  private static double norm(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }

  private static Point point(double time, double x, double y) {
    return Point.newBuilder().setTime(time).setX(x).setY(y).build();
  }
}
