package org.swarmloc.chaos.simulation.world;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.protocol.Measurement;

/** The true state of a node or an anchor, in the site's metres. Motion writes it; sensors read. */
public final class Body {
  private final String id;
  private final List<Measurement.Builder> announcements = new ArrayList<>();
  private Coordinate position;
  private double height;
  private double heading;
  private double travelled;
  private int floor;
  private double elevation;
  private boolean on = true;

  public Body(String id, Coordinate position, double height, double heading) {
    this.id = id;
    this.position = position;
    this.height = height;
    this.heading = heading;
  }

  public String id() {
    return id;
  }

  /** Never changed in place, so it may be kept. */
  public Coordinate position() {
    return position;
  }

  /** Of the antenna, above the floor. */
  public double height() {
    return height;
  }

  /** On stairs, the nearer one. */
  public int floor() {
    return floor;
  }

  /** Of what it stands on, above the site's datum. */
  public double elevation() {
    return elevation;
  }

  /** Of the antenna, above the site's datum. */
  public double z() {
    return elevation + height;
  }

  /** Radians counter-clockwise from east. It is not wrapped, so differences are turns. */
  public double heading() {
    return heading;
  }

  /** The length of the whole path so far. */
  public double travelled() {
    return travelled;
  }

  /** Whether its devices send and answer. */
  public boolean isOn() {
    return on;
  }

  /** The distance between two antennas, in space. */
  public double distanceTo(Body other) {
    double level = distance(position, other.position);
    double rise = z() - other.z();
    return Math.sqrt(level * level + rise * rise);
  }

  /** On the level. Plain arithmetic, which gives the same bits on every machine. */
  public static double distance(Coordinate from, Coordinate to) {
    return Math.sqrt((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
  }

  public void moveTo(Coordinate next) {
    travelled += distance(position, next);
    position = next;
  }

  public void turn(double radians) {
    heading += radians;
  }

  public void setLevel(int nearestFloor, double metres) {
    floor = nearestFloor;
    elevation = metres;
  }

  public void setHeight(double metres) {
    height = metres;
  }

  /** Switches on or off without a word, as a loose battery does. */
  public void setOn(boolean powered) {
    on = powered;
  }

  public void join() {
    on = true;
    announcements.add(Measurement.newBuilder().setJoin(Measurement.Join.getDefaultInstance()));
  }

  public void leave() {
    on = false;
    announcements.add(Measurement.newBuilder().setLeave(Measurement.Leave.getDefaultInstance()));
  }

  public void callForHelp() {
    announcements.add(Measurement.newBuilder().setSos(Measurement.Sos.getDefaultInstance()));
  }

  /** Hands over what has been announced since the last call, without time or node. */
  public void drainAnnouncements(Consumer<Measurement.Builder> out) {
    announcements.forEach(out);
    announcements.clear();
  }
}
