package org.swarmloc.gateway.racks;

import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.MinimumAreaRectangle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.math.Vector2D;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.gateway.rules.StandardNormal;
import org.swarmloc.protocol.Estimate;

/** A rack in its own axes: along it from its first corner, across it, and up from its floor. */
final class RackShape {
  /** Metres below a shelf that still count as on it, for a tag on the pallet's foot. */
  private static final double BEAM = 0.1;

  /** The height of a load on a rack's only shelf, in metres. */
  private static final double LOAD = 2;

  /** Two centimetres, squared: no rack is drawn more exactly. */
  private static final double LEAST_VARIANCE = 4e-4;

  /** A rack's likeliest slot, and the mass of an estimate in the whole rack. */
  record Share(Slot best, double whole) {}

  private record Part(int index, double mass, double whole) {}

  private final PlanFeature.Rack rack;
  private final Coordinate origin;
  private final Vector2D along;
  private final Vector2D across;
  private final double[] bayEdges;
  private final double[] depthEdges;
  private final double[] levelEdges;

  RackShape(PlanFeature.Rack rack, double elevation) {
    this.rack = rack;
    Coordinate first = rack.geometry().getCoordinate();
    Coordinate[] box = MinimumAreaRectangle.getMinimumRectangle(rack.geometry()).getCoordinates();
    int corner =
        IntStream.range(0, 4)
            .boxed()
            .min(Comparator.comparingDouble(i -> box[i].distance(first)))
            .orElseThrow();
    origin = box[corner];
    var next = new Vector2D(origin, box[(corner + 1) % 4]);
    var previous = new Vector2D(origin, box[(corner + 3) % 4]);
    Vector2D length = next.length() >= previous.length() ? next : previous;
    Vector2D depth = next.length() >= previous.length() ? previous : next;
    along = length.normalize();
    across = depth.normalize();
    bayEdges =
        IntStream.rangeClosed(0, rack.bays())
            .mapToDouble(i -> i * length.length() / rack.bays())
            .toArray();
    depthEdges = new double[] {0, depth.length()};
    List<Double> shelves = rack.levels();
    double top = shelves.get(shelves.size() - 1);
    double load = shelves.size() > 1 ? top - shelves.get(shelves.size() - 2) : LOAD;
    levelEdges =
        Stream.concat(shelves.stream(), Stream.of(top + load))
            .mapToDouble(height -> elevation + height - BEAM)
            .toArray();
  }

  int floor() {
    return rack.floor();
  }

  /** Whether a height above the datum is among its shelves. */
  boolean spans(double z) {
    return z >= levelEdges[0] && z <= levelEdges[levelEdges.length - 1];
  }

  /** The three axes are taken as independent. */
  Share shareOf(Estimate at) {
    var offset = new Vector2D(at.getX() - origin.x, at.getY() - origin.y);
    Part bay = likeliest(bayEdges, offset.dot(along), variance(at, along));
    Part depth = likeliest(depthEdges, offset.dot(across), variance(at, across));
    Part level = new Part(1, 1, 1);
    if (at.hasZ()) {
      // No tag lies under the floor, so what an estimate has there belongs to the lowest shelf.
      double[] edges = levelEdges.clone();
      edges[0] -= rack.levels().get(0) + LOAD / 2;
      level = likeliest(edges, at.getZ(), at.getCovZz());
    }
    boolean levelKnown = at.hasZ() || rack.levels().size() == 1;
    return new Share(
        new Slot(
            rack.id(),
            bay.index(),
            levelKnown ? OptionalInt.of(level.index()) : OptionalInt.empty(),
            bay.mass() * depth.mass() * level.mass()),
        bay.whole() * depth.whole() * level.whole());
  }

  private static double variance(Estimate at, Vector2D unit) {
    double east = unit.getX();
    double north = unit.getY();
    return east * east * at.getCovXx()
        + 2 * east * north * at.getCovXy()
        + north * north * at.getCovYy();
  }

  /** The interval that holds the mean, or the nearest. */
  private static Part likeliest(double[] edges, double mean, double variance) {
    double sigma = Math.sqrt(Math.max(0, variance) + LEAST_VARIANCE);
    int index = 1;
    while (index < edges.length - 1 && mean >= edges[index]) {
      index++;
    }
    return new Part(
        index,
        StandardNormal.massBetween(edges[index - 1], edges[index], mean, sigma),
        StandardNormal.massBetween(edges[0], edges[edges.length - 1], mean, sigma));
  }
}
