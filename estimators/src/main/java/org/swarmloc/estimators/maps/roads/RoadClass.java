package org.swarmloc.estimators.maps.roads;

import java.util.Optional;
import java.util.Set;

/** The kinds of way. Speeds for want of a limit are the thesis's (5.3.1) on public streets. */
public enum RoadClass {
  MOTORWAY(120, Mode.CAR),
  TRUNK(90, Mode.values()),
  PRIMARY(90, Mode.values()),
  SECONDARY(70, Mode.values()),
  TERTIARY(50, Mode.values()),
  STREET(50, Mode.values()),
  SERVICE(20, Mode.values()),
  TRACK(15, Mode.values()),
  PATH(15, Mode.FOOT, Mode.BICYCLE),
  CYCLEWAY(15, Mode.FOOT, Mode.BICYCLE),
  FOOTWAY(5, Mode.FOOT);

  private final int kmh;

  @SuppressWarnings("ImmutableEnumChecker") // it comes from Set.of
  private final Set<Mode> modes;

  RoadClass(int kmh, Mode... modes) {
    this.kmh = kmh;
    this.modes = Set.of(modes);
  }

  /** From the value of a highway tag; empty for what cannot be travelled, such as a plan. */
  static Optional<RoadClass> of(String highway) {
    return Optional.ofNullable(
        switch (highway) {
          case "motorway", "motorway_link" -> MOTORWAY;
          case "trunk", "trunk_link" -> TRUNK;
          case "primary", "primary_link" -> PRIMARY;
          case "secondary", "secondary_link" -> SECONDARY;
          case "tertiary", "tertiary_link" -> TERTIARY;
          case "unclassified", "residential", "road" -> STREET;
          case "service", "living_street", "busway" -> SERVICE;
          case "track" -> TRACK;
          case "path", "bridleway" -> PATH;
          case "cycleway" -> CYCLEWAY;
          case "footway", "pedestrian", "steps", "corridor", "platform" -> FOOTWAY;
          default -> null;
        });
  }

  /** In m/s. */
  double defaultSpeed() {
    return kmh / 3.6;
  }

  boolean isBuiltFor(Mode mode) {
    return modes.contains(mode);
  }
}
