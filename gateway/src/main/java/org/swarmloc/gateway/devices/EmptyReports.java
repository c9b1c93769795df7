package org.swarmloc.gateway.devices;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** Says why a phone's report may have held no measurement. */
final class EmptyReports {
  /** An app is known by a member that only its JSON has. */
  private record App(String name, String format, String mark, String advice) {}

  private static final List<App> APPS =
      List.of(
          new App(
              "OwnTracks",
              "owntracks",
              "\"_type\"",
              "no location has come; set Monitoring to Move"),
          new App(
              "Sensor Logger",
              "sensor-logger",
              "\"payload\"",
              "none of its sensors gives a position; switch on Location, or the motion sensors"),
          new App(
              "Traccar Client",
              "osmand",
              "\"coords\"",
              "no location has come; let the app use it"));

  /** Bytes within which each app's mark stands. */
  private static final int START = 1024;

  private EmptyReports() {}

  static boolean isAnotherApps(String format, byte[] body) {
    return APPS.stream().anyMatch(app -> isFrom(app, body))
        && APPS.stream().noneMatch(app -> app.format().equals(format) && isFrom(app, body));
  }

  static String cause(String format, byte[] body) {
    boolean astray = isAnotherApps(format, body);
    return APPS.stream()
        .filter(app -> astray ? isFrom(app, body) : app.format().equals(format))
        .map(
            app ->
                astray
                    ? "this looks like " + app.name() + ", whose path is /ingest/" + app.format()
                    : app.advice())
        .findFirst()
        .orElse("the request held no measurement");
  }

  private static boolean isFrom(App app, byte[] body) {
    return new String(body, 0, Math.min(body.length, START), UTF_8).contains(app.mark());
  }
}
