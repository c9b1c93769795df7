package org.swarmloc.runtime.node;

import java.util.Optional;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.runtime.wire.AnchorStatus;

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

  private Advice() {}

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
