package org.swarmloc.chaos.simulation.town;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.maps.roads.RoadRouter;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;

/**
 * A square of crooked blocks about (0, 0). There a main road runs straight past a building plot.
 */
public final class Town {
  /** In the North Sea, so that no one takes it for a real town. */
  public static final Frame FRAME = Frame.at(54, 4);

  /** In metres. */
  private static final double BLOCK = 150;

  /** The junction to the south-west of the plot. */
  private static final Position CORNER = new Position(-55, -16);

  /** One line of streets in so many is a main road. */
  private static final int MAIN_EVERY = 10;

  /** The shares of the other streets that are missing, and that are one-way. */
  private static final double MISSING = 0.15;

  private static final double ONE_WAY = 0.1;

  private final int side;
  private final List<Position> nodes = new ArrayList<>();
  private final StringBuilder ways = new StringBuilder();
  private final RoadNetwork roads;

  /** With so many streets each way. */
  public Town(int side, Random random) {
    this.side = side;
    for (int row = -side / 2; row < side - side / 2; row++) {
      for (int column = -side / 2; column < side - side / 2; column++) {
        nodes.add(near(CORNER.x() + column * BLOCK, CORNER.y() + row * BLOCK, BLOCK / 6, random));
      }
    }
    for (int line = 0; line < side; line++) {
      for (int step = 0; step + 1 < side; step++) {
        street(line * side + step, line * side + step + 1, line, random);
        street(step * side + line, (step + 1) * side + line, line, random);
      }
    }
    roads = read(osm());
  }

  /** In metres, from the middle to an edge. */
  public double radius() {
    return side * BLOCK / 2;
  }

  public RoadNetwork roads() {
    return roads;
  }

  /** As OpenStreetMap XML. */
  public String osm() {
    var xml = new StringBuilder("<osm version=\"0.6\">\n");
    for (int i = 0; i < nodes.size(); i++) {
      LatLon at = FRAME.toGlobe(nodes.get(i).x(), nodes.get(i).y());
      xml.append(
          String.format(
              Locale.ROOT,
              "<node id=\"%d\" lat=\"%.7f\" lon=\"%.7f\"/>\n",
              i + 1,
              at.lat(),
              at.lon()));
    }
    return xml.append(ways).append("</osm>\n").toString();
  }

  /** On the road that is nearest to a point. */
  public Spot spot(double x, double y) {
    return roads.nearest(x, y, 4 * radius(), Mode.CAR).orElseThrow();
  }

  /** On a road, within so many metres of the middle on each axis. */
  public Spot anywhere(double reach, Random random) {
    return spot(reach * (2 * random.nextDouble() - 1), reach * (2 * random.nextDouble() - 1));
  }

  public Optional<RoadRoute> way(Spot from, Spot to, Mode mode) {
    return new RoadRouter(roads, mode).route(from, to, Double.POSITIVE_INFINITY);
  }

  private void street(int from, int to, int line, Random random) {
    boolean main = (line - side / 2) % MAIN_EVERY == 0;
    double luck = main ? 1 : random.nextDouble();
    if (luck > MISSING) {
      Position a = nodes.get(from);
      Position b = nodes.get(to);
      nodes.add(near((a.x() + b.x()) / 2, (a.y() + b.y()) / 2, BLOCK / 20, random));
      ways.append(
          String.format(
              Locale.ROOT,
              "<way id=\"%1$d\"><nd ref=\"%2$d\"/><nd ref=\"%1$d\"/><nd ref=\"%3$d\"/><tag k=\"highway\" v=\"%4$s\"/><tag k=\"oneway\" v=\"%5$s\"/></way>\n",
              nodes.size(),
              from + 1,
              to + 1,
              main ? "secondary" : "residential",
              luck > MISSING + ONE_WAY ? "no" : line % 2 == 0 ? "yes" : "-1"));
    }
  }

  private static Position near(double x, double y, double sigma, Random random) {
    double off = Math.max(Math.abs(x), Math.abs(y)) < BLOCK ? 0 : sigma;
    return new Position(x + off * random.nextGaussian(), y + off * random.nextGaussian());
  }

  /** The simulation drives on what the product reads back. */
  private static RoadNetwork read(String osm) {
    try {
      Path file = Files.createTempFile("swarmloc-town", ".osm");
      try {
        return RoadNetwork.read(Files.writeString(file, osm)).in(FRAME);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
