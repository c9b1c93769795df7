package org.swarmloc.analysis.report;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;

/** Draws one floor of a site under a map's tracks. */
public final class PlanLayer {
  private PlanLayer() {}

  /** Call it before drawing the tracks. */
  public static void draw(Site site, int floor, Chart map) {
    draw(site.plan(PlanFeature.Floor.class), floor, Pen.FLOOR, part -> "", map);
    draw(site.plan(PlanFeature.Room.class), floor, Pen.OUTLINE, PlanFeature.Room::id, map);
    draw(site.plan(PlanFeature.Zone.class), floor, Pen.OUTLINE, PlanFeature.Zone::id, map);
    draw(site.plan(PlanFeature.Stairs.class), floor, Pen.OUTLINE, part -> "stairs", map);
    draw(site.plan(PlanFeature.Obstacle.class), floor, Pen.OBSTACLE, part -> "", map);
    draw(
        site.plan(PlanFeature.Wall.class),
        floor,
        Pen.WALL,
        wall -> wall.material().orElse(""),
        map);
    draw(site.plan(PlanFeature.Door.class), floor, Pen.DOOR, part -> "door", map);
    for (Anchor anchor : site.anchors()) {
      if (anchor.floor() == floor) {
        anchor.position().ifPresent(at -> map.mark(at, anchor.id()));
      }
    }
  }

  private static <T extends PlanFeature> void draw(
      List<T> parts, int floor, Pen pen, Function<T, String> tooltip, Chart map) {
    for (T part : parts) {
      if (part.floor() == floor) {
        map.backdrop(pen, paths(part.geometry()), tooltip.apply(part));
      }
    }
  }

  private static List<List<Position>> paths(Geometry geometry) {
    Geometry lines = geometry.getDimension() == 2 ? geometry.getBoundary() : geometry;
    return IntStream.range(0, lines.getNumGeometries())
        .mapToObj(
            i ->
                Stream.of(lines.getGeometryN(i).getCoordinates())
                    .map(c -> new Position(c.x, c.y))
                    .toList())
        .toList();
  }
}
