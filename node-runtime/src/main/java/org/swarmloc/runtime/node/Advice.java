package org.swarmloc.runtime.node;

import java.util.Collection;
import java.util.Optional;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.NodeStatusOrBuilder;

/**
 * What a user can do about unused rows and faulty radios, in the same words for a replay and a
 * server.
 */
public final class Advice {
  public static final String UNKNOWN_RADIO =
      "neither a radio map nor the site places the radio that was heard: make a map with"
          + " 'swarmloc survey' and pass it as --radio-map, or list the radio in the site as an"
          + " anchor with a position";

  public static final String UNKNOWN_CELL =
      "the cell that was heard is unknown: list it in a table, and pass that as --cells to a filter that uses cells";

  /** An anchor's readings are all but refused when so many are for each one that is used. */
  private static final int REFUSED_PER_USED = 10;

  /** In deviations, and at least in metres: a departure that contradicts a declared height. */
  private static final double CONTRADICTING = 3;

  private static final double LEAST_DEPARTURE = 0.5;

  private Advice() {}

  /** For an anchor of which next to nothing could be used, whatever the cause. */
  public static Optional<String> onRefusals(AnchorStatus anchor) {
    return anchor.getRejected() < REFUSED_PER_USED * (anchor.getUsed() + 1)
        ? Optional.empty()
        : Optional.of(
            "had "
                + anchor.getRejected()
                + " of its "
                + (anchor.getRejected() + anchor.getUsed())
                + " readings refused; check the radio, and its id and position in the site");
  }

  /** For an anchor whose ranges, with those to each of the others, fall short of their distance. */
  public static String onMisfit(Collection<String> others) {
    return "and "
        + String.join(" or ", others)
        + " give ranges that fit no place: together they are shorter than the way between the"
        + " anchors; check the radios, their positions in the site, and whether two ids are swapped";
  }

  /** For a node whose readings contradict its declared height. One with a barometer may climb. */
  static Optional<String> onHeight(Site site, NodeStatusOrBuilder node) {
    NodeProfile profile = site.profile(node.getId());
    Estimate at = node.getEstimate();
    if (!profile.hasHeight() || !at.hasZ() || !at.getFrame().isEmpty()) {
      return Optional.empty();
    }
    double found = at.getZ() - site.elevation(at.getFloor());
    double allowed = Math.max(LEAST_DEPARTURE, CONTRADICTING * Math.sqrt(at.getCovZz()));
    if (Math.abs(found - profile.height()) <= allowed
        || node.getSensorsList().stream().anyMatch(it -> it.getId().equals("pressure"))) {
      return Optional.empty();
    }
    return Optional.of(
        "the site gives it a height of "
            + Decimals.fixed(profile.height(), 1)
            + " m, but its readings put it at "
            + Decimals.fixed(found, 1)
            + " m; correct that height or leave it out, and check the anchors' heights");
  }

  /** What is wrong with an anchor or an access point; empty if nothing is. */
  public static Optional<String> on(AnchorStatus anchor) {
    if (anchor.hasFoundX()) {
      return Optional.of(
          "seems to have been moved to x "
              + Decimals.fixed(anchor.getFoundX(), 1)
              + ", y "
              + Decimals.fixed(anchor.getFoundY(), 1)
              + ", and is distrusted; put it back, or correct the site");
    }
    if (anchor.getSummary().getDistrusted()) {
      return Optional.of(
          "gives ranges that do not fit its place, and is distrusted; check the radio, and its id and position in the site");
    }
    return switch (anchor.getCondition()) {
      case SOUND, UNRECOGNIZED -> Optional.empty();
      case VANISHED -> Optional.of("is no longer heard where it should be; check its power");
      case MOVED ->
          Optional.of("no longer fits the radio map; if it was moved, survey or learn again");
      case MISREADING ->
          Optional.of(
              "reads "
                  + Decimals.fixed(Math.abs(anchor.getGain()), 0)
                  + (anchor.getGain() > 0 ? " dB above" : " dB below")
                  + " the radio map; check its antenna and settings");
    };
  }
}
