package org.swarmloc.gateway.outputs.tak;

import java.util.Optional;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Markup;

/**
 * The messages about one node, in the XML of MITRE's base schema. Times are Unix seconds.
 *
 * @param prefix sets this site's uids apart from all others
 */
record CursorOnTarget(String prefix, String node, NodeProfile profile) {
  /** Seconds for which a marker is valid after its node was heard: as long as until it is lost. */
  private static final double MARKER_LIFE = 30;

  /** Seconds for which an alert is valid, unless it is sent again. */
  private static final double ALERT_LIFE = 120;

  /** The probability from which a floor is given with no doubt. */
  private static final double SURE = 0.9;

  /** Seconds for which a position is given with no age: as long as a node is live. */
  private static final double FRESH = 10;

  /** By convention, a height or an error that is not known. */
  private static final String UNKNOWN = "9999999.0";

  /** A ping, which names the sender and draws nothing. It has well under 1 KiB. */
  static String greeting(String prefix, double now) {
    return head(prefix, "t-x-c-t", now, now + MARKER_LIFE)
        + point(Optional.empty())
        + tail(contact(prefix));
  }

  /** The estimate must have a latitude. */
  String marker(Estimate at, double lastHeard, double now) {
    String team = profile.team().map(name -> ", " + name).orElse("");
    return head(uid(), type(), now, Math.max(now, lastHeard + MARKER_LIFE))
        + point(Optional.of(at))
        + tail(contact(callsign()) + remarks(level(at) + team));
  }

  /** A call from a place that is not known must still ring, and so has a point that says so. */
  String alert(Optional<Estimate> at, double now) {
    return head(alertUid(), "b-a-o-tbl", now, now + ALERT_LIFE)
        + point(at)
        + tail(
            ("<link uid=\""
                    + Markup.escape(uid())
                    + "\" type=\""
                    + type()
                    + "\" relation=\"p-p\"/>")
                + contact(callsign() + "-Alert")
                + emergency("type=\"911 Alert\"")
                + remarks(at.map(it -> level(it) + age(it, now)).orElse("Position unknown")));
  }

  String cancel(Optional<Estimate> at, double now) {
    return head(alertUid(), "b-a-o-can", now, now + ALERT_LIFE)
        + point(at)
        + tail(emergency("cancel=\"true\""));
  }

  /** The floor, and how sure that is if in doubt, and the height if it is known. */
  private static String level(Estimate at) {
    String text = "Floor " + at.getFloor();
    if (at.hasFloorProbability() && at.getFloorProbability() < SURE) {
      text += " (" + (int) (100 * at.getFloorProbability()) + "% sure)";
    }
    return at.hasZ() ? text + ", " + Decimals.fixed(at.getZ(), 1) + " m above datum" : text;
  }

  private static String age(Estimate at, double now) {
    return now - at.getTime() < FRESH
        ? ""
        : ", last measured " + Math.round(now - at.getTime()) + " s ago";
  }

  private String uid() {
    return prefix + "." + node;
  }

  private String alertUid() {
    return uid() + "-9-1-1";
  }

  private String callsign() {
    return profile.name().orElse(node);
  }

  private String type() {
    return switch (profile.kind()) {
      case PERSON -> "a-f-G-U-C";
      case VEHICLE -> "a-f-G-E-V-C";
      case ROBOT, ASSET -> "a-f-G-E";
      case UNKNOWN -> "a-f-G";
    };
  }

  private static String head(String uid, String type, double now, double stale) {
    return "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
        + ("<event version=\"2.0\" uid=\"" + Markup.escape(uid) + "\" type=\"" + type + "\"")
        + (" how=\"m-f\" time=\"" + Numbers.instant(now) + "\" start=\"" + Numbers.instant(now))
        + ("\" stale=\"" + Numbers.instant(stale) + "\">");
  }

  /** A site has no height above the ellipsoid. */
  private static String point(Optional<Estimate> at) {
    return "<point lat=\"%s\" lon=\"%s\" hae=\"%s\" ce=\"%s\" le=\"%s\"/>"
        .formatted(
            Decimals.fixed(at.map(Estimate::getLat).orElse(0.0), 8),
            Decimals.fixed(at.map(Estimate::getLon).orElse(0.0), 8),
            UNKNOWN,
            at.map(it -> Decimals.fixed(Numbers.widestSigma(it), 3)).orElse(UNKNOWN),
            UNKNOWN);
  }

  private static String contact(String callsign) {
    return "<contact callsign=\"" + Markup.escape(callsign) + "\"/>";
  }

  private String emergency(String attribute) {
    return "<emergency " + attribute + ">" + Markup.escape(callsign()) + "</emergency>";
  }

  private static String remarks(String text) {
    return "<remarks>" + Markup.escape(text) + "</remarks>";
  }

  private static String tail(String details) {
    return "<detail>" + details + "</detail></event>";
  }
}
