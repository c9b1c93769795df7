package org.swarmloc.chaos.siting;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.Terrain;
import org.swarmloc.estimators.maps.plan.Storey;
import org.swarmloc.estimators.maps.plan.Walkways;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;

/** The accuracy to expect in each cell of one floor, from that floor's anchors. */
final class FloorForecast {
  /** About so many cells cover the area: a few pixels each in the picture. */
  private static final int CELLS = 20_000;

  /** Metres to a side, at least, of the area round anchors that have no plan. */
  private static final double LEAST_SIDE = 4;

  /** A square in which a node can be. Its error, in metres, is NaN unless it has one solution. */
  record Cell(int column, int row, Coordinate middle, Grade grade, double error) {}

  final int floor;
  final List<Body> anchors = new ArrayList<>();
  final List<Cell> cells = new ArrayList<>();
  final Envelope area;

  /** Of a cell, in metres. */
  final double side;

  private final Radios radios;
  private final Terrain terrain;
  private final Storey storey;

  FloorForecast(Site site, int floor, Radios radios) {
    this.floor = floor;
    this.radios = radios;
    terrain = Terrain.asDrawnByHand(site, floor);
    storey = Walkways.of(site).on(floor);
    for (Anchor anchor : site.anchors()) {
      if (anchor.floor() == floor) {
        double height = anchor.height().orElse(radios.height());
        anchor
            .position()
            .map(at -> new Body(anchor.id(), new Coordinate(at.x(), at.y()), height, 0))
            .ifPresent(anchors::add);
      }
    }
    area = area(site);
    side = Math.max(Math.sqrt(area.getArea() / CELLS), area.maxExtent() / CELLS);
    for (int row = 0; (row + 0.5) * side < area.getHeight(); row++) {
      for (int column = 0; (column + 0.5) * side < area.getWidth(); column++) {
        var middle =
            new Coordinate(
                area.getMinX() + (column + 0.5) * side, area.getMinY() + (row + 0.5) * side);
        if (storey.walkable(middle.x, middle.y)) {
          cells.add(judge(column, row, middle));
        }
      }
    }
  }

  Body nodeAt(Coordinate place) {
    return new Body("", place, radios.height(), 0);
  }

  /** The error of a range between two radios of this floor; empty if they are out of reach. */
  OptionalDouble link(Body a, Body b) {
    double distance = a.distanceTo(b);
    if (distance > radios.reach()) {
      return OptionalDouble.empty();
    }
    double blocked = terrain.lossBetween(a, b);
    double margin = UwbChannel.margin(radios.reach(), distance, blocked);
    return margin < 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(UwbChannel.typicalError(margin, blocked));
  }

  private Cell judge(int column, int row, Coordinate middle) {
    Body node = nodeAt(middle);
    List<Sighting> heard = new ArrayList<>();
    for (Body anchor : anchors) {
      Coordinate at = anchor.position();
      link(node, anchor)
          .ifPresent(
              sigma -> heard.add(new Sighting(at.x, at.y, anchor.height() - node.height(), sigma)));
    }
    if (heard.size() < 2) {
      return new Cell(column, row, middle, Grade.UNHEARD, Double.NaN);
    }
    var ranges = new Trilateration(middle, heard);
    if (ranges.rival().filter(rival -> storey.walkable(rival.x, rival.y)).isPresent()) {
      return new Cell(column, row, middle, Grade.MIRRORED, Double.NaN);
    }
    double error = ranges.error();
    return new Cell(column, row, middle, Grade.of(error), error);
  }

  /** The floor's outline; else all that is drawn; and room round anchors that have no walls. */
  private Envelope area(Site site) {
    var bounds = new Envelope();
    site.plan(PlanFeature.Floor.class).stream()
        .filter(part -> part.floor() == floor)
        .forEach(part -> bounds.expandToInclude(part.geometry().getEnvelopeInternal()));
    if (!bounds.isNull()) {
      return bounds;
    }
    bounds.expandToInclude(storey.bounds());
    anchors.forEach(anchor -> bounds.expandToInclude(anchor.position()));
    if (storey.bounds().getArea() == 0) {
      bounds.expandBy(Math.max(LEAST_SIDE / 2, bounds.maxExtent() / 4));
    }
    return bounds;
  }
}
