package org.swarmloc.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.swarmloc.estimators.roads.Mode;
import org.swarmloc.estimators.roads.RoadNetwork;
import org.swarmloc.estimators.roads.Route;
import org.swarmloc.estimators.roads.Router;
import org.swarmloc.estimators.roads.Spot;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;

/** Writes a town of 9 km by 9 km with crooked blocks, and drives across it, as a user's files. */
final class SimulatedTown {
  private static final int SIDE = 60;
  private static final double BLOCK = 150;
  private static final int DRIVES = 12;
  private static final Frame FRAME = Frame.at(51, 4);

  private final Random random = new Random(1);
  private final List<Position> nodes = new ArrayList<>();
  private final StringBuilder ways = new StringBuilder();

  private SimulatedTown() {}

  static void write(Path folder) throws IOException {
    var town = new SimulatedTown();
    RoadNetwork roads =
        RoadNetwork.read(Files.writeString(folder.resolve("roads.osm"), town.map())).in(FRAME);
    var dense = new StringBuilder("time,node,lat,lon\n");
    var sparse = new StringBuilder(dense);
    for (int drive = 0; drive < DRIVES; ) {
      Optional<Route> route =
          new Router(roads, Mode.CAR)
              .route(town.anywhere(roads), town.anywhere(roads), Double.POSITIVE_INFINITY);
      if (route.isPresent() && route.get().length() > SIDE * BLOCK / 2) {
        List<String> rows = town.drive(roads, route.get(), drive++);
        rows.forEach(dense::append);
        IntStream.range(0, rows.size())
            .filter(t -> t % 60 == 0)
            .forEach(t -> sparse.append(rows.get(t)));
      }
    }
    Files.writeString(folder.resolve("dense.csv"), dense);
    Files.writeString(folder.resolve("sparse.csv"), sparse);
  }

  private String map() {
    for (int row = 0; row < SIDE; row++) {
      for (int column = 0; column < SIDE; column++) {
        nodes.add(near(column * BLOCK, row * BLOCK, BLOCK / 6));
      }
    }
    for (int line = 0; line < SIDE; line++) {
      for (int step = 0; step + 1 < SIDE; step++) {
        street(line * SIDE + step, line * SIDE + step + 1, line);
        street(step * SIDE + line, (step + 1) * SIDE + line, line);
      }
    }
    var xml = new StringBuilder("<osm version=\"0.6\">\n");
    for (int i = 0; i < nodes.size(); i++) {
      LatLon at = FRAME.toGlobe(nodes.get(i).x(), nodes.get(i).y());
      xml.append(
          "<node id=\"%d\" lat=\"%.7f\" lon=\"%.7f\"/>\n".formatted(i + 1, at.lat(), at.lon()));
    }
    return xml.append(ways).append("</osm>\n").toString();
  }

  /** Every tenth line is a main road. Of the others' blocks, some are missing or one-way. */
  private void street(int from, int to, int line) {
    boolean main = line % 10 == 5;
    double luck = main ? 1 : random.nextDouble();
    if (luck > 0.15) {
      Position a = nodes.get(from);
      Position b = nodes.get(to);
      nodes.add(near((a.x() + b.x()) / 2, (a.y() + b.y()) / 2, BLOCK / 20));
      ways.append(
          "<way id=\"%1$d\"><nd ref=\"%2$d\"/><nd ref=\"%1$d\"/><nd ref=\"%3$d\"/><tag k=\"highway\" v=\"%4$s\"/><tag k=\"oneway\" v=\"%5$s\"/></way>\n"
              .formatted(
                  nodes.size(),
                  from + 1,
                  to + 1,
                  main ? "secondary" : "residential",
                  luck > 0.25 ? "no" : line % 2 == 0 ? "yes" : "-1"));
    }
  }

  private Spot anywhere(RoadNetwork roads) {
    double x = random.nextDouble(SIDE * BLOCK);
    return roads.nearest(x, random.nextDouble(SIDE * BLOCK), SIDE * BLOCK, Mode.CAR).orElseThrow();
  }

  /**
   * A row a second, at three quarters of the limit, with an error that drifts and one that is
   * white.
   */
  private List<String> drive(RoadNetwork roads, Route route, int name) {
    var rows = new ArrayList<String>();
    var drift = new Position(0, 0);
    for (double station = 0; station < route.length(); ) {
      Spot spot = route.at(station);
      drift = near(0.97 * drift.x(), 0.97 * drift.y(), 1);
      Position fix = near(spot.x() + drift.x(), spot.y() + drift.y(), 2);
      LatLon at = FRAME.toGlobe(fix.x(), fix.y());
      rows.add("%d,%d,%.7f,%.7f\n".formatted(rows.size(), name, at.lat(), at.lon()));
      station += 0.75 * roads.road(spot.arc()).speed();
    }
    return rows;
  }

  private Position near(double x, double y, double sigma) {
    return new Position(x + sigma * random.nextGaussian(), y + sigma * random.nextGaussian());
  }
}
