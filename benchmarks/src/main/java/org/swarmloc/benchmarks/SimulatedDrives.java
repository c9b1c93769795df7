package org.swarmloc.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.swarmloc.chaos.simulation.town.Town;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Position;

/** Writes a town of 9 km by 9 km with crooked blocks, and drives across it, as a user's files. */
final class SimulatedDrives {
  private static final int STREETS = 60;
  private static final int DRIVES = 12;

  private final Random random = new Random(1);

  private SimulatedDrives() {}

  static void write(Path folder) throws IOException {
    var drives = new SimulatedDrives();
    var town = new Town(STREETS, drives.random);
    Files.writeString(folder.resolve("roads.osm"), town.osm());
    var dense = new StringBuilder("time,node,lat,lon\n");
    var sparse = new StringBuilder(dense);
    for (int drive = 0; drive < DRIVES; ) {
      Spot from = town.anywhere(town.radius(), drives.random);
      Optional<RoadRoute> route =
          town.way(from, town.anywhere(town.radius(), drives.random), Mode.CAR);
      if (route.isPresent() && route.get().length() > town.radius()) {
        List<String> rows = drives.drive(town.roads(), route.get(), drive++);
        rows.forEach(dense::append);
        IntStream.range(0, rows.size())
            .filter(t -> t % 60 == 0)
            .forEach(t -> sparse.append(rows.get(t)));
      }
    }
    Files.writeString(folder.resolve("dense.csv"), dense);
    Files.writeString(folder.resolve("sparse.csv"), sparse);
  }

  /**
   * A row a second, at three quarters of the limit, with an error that drifts and one that is
   * white.
   */
  private List<String> drive(RoadNetwork roads, RoadRoute route, int name) {
    var rows = new ArrayList<String>();
    var drift = new Position(0, 0);
    for (double station = 0; station < route.length(); ) {
      Spot spot = route.at(station);
      drift = near(0.97 * drift.x(), 0.97 * drift.y(), 1);
      Position fix = near(spot.x() + drift.x(), spot.y() + drift.y(), 2);
      LatLon at = Town.FRAME.toGlobe(fix.x(), fix.y());
      rows.add("%d,%d,%.7f,%.7f\n".formatted(rows.size(), name, at.lat(), at.lon()));
      station += 0.75 * roads.road(spot.arc()).speed();
    }
    return rows;
  }

  private Position near(double x, double y, double sigma) {
    return new Position(x + sigma * random.nextGaussian(), y + sigma * random.nextGaussian());
  }
}
