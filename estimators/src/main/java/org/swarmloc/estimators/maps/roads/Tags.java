package org.swarmloc.estimators.maps.roads;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the tags of a way by OpenStreetMap's conventions. A value that is not valid is absent. */
record Tags(Map<String, String> tags) {
  private static final Pattern SPEED =
      Pattern.compile("(\\d{1,3}(?:\\.\\d+)?) ?(mph|knots|km/h|kmh|kph)?(?: ?[;|].*)?");
  private static final Pattern COUNT = Pattern.compile("([1-9]|1\\d)(?:[;.].*)?");
  private static final Set<String> YES = Set.of("yes", "true", "1");
  private static final Set<String> BARRED =
      Set.of("no", "private", "agricultural", "forestry", "use_sidepath", "dismount", "emergency");

  /** The keys that speak of each mode's access, the most particular first. */
  private static final Map<Mode, List<String>> ACCESS =
      Map.of(
          Mode.FOOT, List.of("foot", "access"),
          Mode.BICYCLE, List.of("bicycle", "vehicle", "access"),
          Mode.CAR, List.of("motorcar", "motor_vehicle", "vehicle", "access"));

  /** Along the way's nodes or against them; empty if it is no road. */
  Optional<Road> road(boolean forward) {
    return RoadClass.of(get("highway")).map(kind -> road(kind, forward));
  }

  private Road road(RoadClass kind, boolean forward) {
    Set<Mode> admitted = EnumSet.noneOf(Mode.class);
    Set<Mode> allowed = EnumSet.noneOf(Mode.class);
    for (Mode mode : Mode.values()) {
      if (admits(kind, mode)) {
        admitted.add(mode);
        if (direction(mode) != (forward ? -1 : 1)) {
          allowed.add(mode);
        }
      }
    }
    String side = forward ? ":forward" : ":backward";
    double speed = speed("maxspeed" + side).or(() -> speed("maxspeed")).orElse(kind.defaultSpeed());
    return new Road(kind, speed, lanes(forward), isRoundabout(), admitted, allowed);
  }

  private boolean admits(RoadClass kind, Mode mode) {
    boolean built = kind.isBuiltFor(mode) && (mode == Mode.CAR || !YES.contains(get("motorroad")));
    for (String key : requireNonNull(ACCESS.get(mode))) {
      if (!get(key).isEmpty()) {
        // A general "access=yes" does not open a footway to cars.
        return !BARRED.contains(get(key)) && (built || !key.equals("access"));
      }
    }
    return built;
  }

  /** 1 for forward only, -1 for backward only, 0 for both. */
  private int direction(Mode mode) {
    String oneway = get("oneway");
    if (mode == Mode.FOOT) {
      oneway = tags.getOrDefault("oneway:foot", "no");
    } else if (mode == Mode.BICYCLE) {
      boolean contraflow =
          Stream.of("cycleway", "cycleway:left", "cycleway:right")
              .anyMatch(key -> get(key).startsWith("opposite"));
      oneway = tags.getOrDefault("oneway:bicycle", contraflow ? "no" : oneway);
    }
    if (oneway.isEmpty()) {
      return isRoundabout() || get("highway").equals("motorway") ? 1 : 0;
    }
    return YES.contains(oneway) ? 1 : oneway.equals("-1") || oneway.equals("reverse") ? -1 : 0;
  }

  private int lanes(boolean forward) {
    int all = count("lanes").orElse(get("highway").equals("motorway") ? 2 : 1);
    if (direction(Mode.CAR) != 0) {
      return all;
    }
    int shared = all - count("lanes:both_ways").orElse(0);
    int rest =
        count(forward ? "lanes:backward" : "lanes:forward").map(n -> shared - n).orElse(shared / 2);
    return count(forward ? "lanes:forward" : "lanes:backward").orElse(Math.max(1, rest));
  }

  private boolean isRoundabout() {
    return get("junction").equals("roundabout") || get("junction").equals("circular");
  }

  private Optional<Double> speed(String key) {
    Matcher value = SPEED.matcher(get(key).equals("walk") ? "7" : get(key));
    if (!value.matches()) {
      return Optional.empty();
    }
    double unit =
        "mph".equals(value.group(2)) ? 1.609344 : "knots".equals(value.group(2)) ? 1.852 : 1;
    return Optional.of(Double.parseDouble(value.group(1)) * unit / 3.6).filter(speed -> speed > 0);
  }

  private Optional<Integer> count(String key) {
    Matcher value = COUNT.matcher(get(key));
    return value.matches() ? Optional.of(Integer.parseInt(value.group(1))) : Optional.empty();
  }

  private String get(String key) {
    return tags.getOrDefault(key, "");
  }
}
