package org.swarmloc.estimators.site;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.locationtech.jts.geom.Geometry;

/** A part of the floor plan. */
public sealed interface PlanFeature {
  /** Valid, flat and in the site's metres. It is shared: copy it before changing it. */
  Geometry geometry();

  int floor();

  /** An area that nodes stay inside. */
  sealed interface Floor extends PlanFeature permits Parts.FloorArea {}

  /** An area that nodes stay outside. */
  sealed interface Obstacle extends PlanFeature permits Parts.ObstacleArea, Rack {}

  /** Shelves, which block as any obstacle does. */
  sealed interface Rack extends Obstacle permits Parts.RackArea {
    String id();

    /** How many bays lie along its longer side, counted from the first corner of its outline. */
    int bays();

    /** The height of each shelf above the floor, in metres, ascending; at least one. */
    List<Double> levels();
  }

  /** Lines that block movement and weaken radio. */
  sealed interface Wall extends PlanFeature permits Parts.WallLine {
    Optional<String> material();

    /** What a signal loses in passing through, in dB. */
    OptionalDouble loss();
  }

  /** A line along which a wall is open. */
  sealed interface Door extends PlanFeature permits Parts.DoorLine {}

  /** An area in which a node may change floor. */
  sealed interface Stairs extends PlanFeature permits Parts.StairsArea {
    /** The floors that they join, ascending; empty if the site does not say. */
    List<Integer> floors();
  }

  /** A named area. Several may share an id, as the parts of one room. */
  sealed interface Room extends PlanFeature permits Parts.RoomArea {
    String id();
  }

  /** An area that raises events. Several may share an id, as the parts of one zone. */
  sealed interface Zone extends PlanFeature permits Parts.ZoneArea {
    String id();

    boolean alertsOnEnter();

    boolean alertsOnExit();

    /** The kinds or teams that it alerts on, from {@code for}; empty for all. */
    List<String> alertsFor();

    /** Whether {@link #alertsFor} takes in the node. */
    default boolean appliesTo(NodeProfile node) {
      return alertsFor().isEmpty() || alertsFor().stream().anyMatch(node::belongsTo);
    }

    /** After how many seconds inside a node raises {@code dwell}. */
    OptionalDouble dwell();

    /** Whether people are meant to rest here, so that nobody inside is {@code still}. */
    boolean standby();
  }
}
