package org.swarmloc.estimators.maps.radio.survey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.Place;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/**
 * The units in which a map is corrected. A room is one. Elsewhere a cell is shared among the four
 * corners of the square around it, so that corrections have no edges where the building has none.
 */
final class Districts {
  record Share(int district, double weight) {}

  /** In metres: the side of a square, which is about that of a room. */
  private static final double ROOM_SIDE = 6;

  private static final GeometryFactory SHAPES = new GeometryFactory();

  private record Room(int floor, String id) {}

  private record Corner(int floor, long column, long row) {}

  private final Map<Record, Integer> numbers = new HashMap<>();
  private final List<List<Share>> byCell = new ArrayList<>();
  private final double side;

  /** The rooms, and squares of a room's size elsewhere. */
  static Districts coarse(Site site, Lattice lattice) {
    return new Districts(site.plan(PlanFeature.Room.class), lattice, ROOM_SIDE);
  }

  /** Small squares everywhere, for what differs within a room. */
  static Districts fine(Lattice lattice) {
    return new Districts(List.of(), lattice, ROOM_SIDE / 2);
  }

  private Districts(List<PlanFeature.Room> rooms, Lattice lattice, double side) {
    this.side = side;
    for (int cell = 0; cell < lattice.size(); cell++) {
      Place at = lattice.place(cell);
      var point = SHAPES.createPoint(new Coordinate(at.x(), at.y()));
      byCell.add(
          rooms.stream()
              .filter(room -> room.floor() == at.floor())
              .filter(room -> room.geometry().isWithinDistance(point, lattice.spacing()))
              .min(Comparator.comparingDouble(room -> room.geometry().distance(point)))
              .map(room -> List.of(new Share(number(new Room(at.floor(), room.id())), 1)))
              .orElseGet(() -> corners(at)));
    }
  }

  int size() {
    return numbers.size();
  }

  /** Their weights sum to 1. */
  List<Share> of(int cell) {
    return byCell.get(cell);
  }

  private List<Share> corners(Place at) {
    var shares = new ArrayList<Share>();
    for (int corner = 0; corner < 4; corner++) {
      long column = (long) Math.floor(at.x() / side) + corner % 2;
      long row = (long) Math.floor(at.y() / side) + corner / 2;
      shares.add(
          new Share(
              number(new Corner(at.floor(), column, row)),
              (1 - Math.abs(at.x() / side - column)) * (1 - Math.abs(at.y() / side - row))));
    }
    return shares;
  }

  private int number(Record district) {
    return numbers.computeIfAbsent(district, d -> numbers.size());
  }
}
