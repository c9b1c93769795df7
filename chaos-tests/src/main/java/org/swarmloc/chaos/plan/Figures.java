package org.swarmloc.chaos.plan;

import org.swarmloc.protocol.text.Decimals;

/** Quantities as the verdicts and the report write them. */
public final class Figures {
  private Figures() {}

  public static String percent(double share) {
    return Decimals.fixed(100 * share, 1) + "%";
  }

  public static String metres(double metres) {
    return Decimals.fixed(metres, 2) + " m";
  }

  public static String seconds(double seconds) {
    return Decimals.fixed(seconds, 1) + " s";
  }

  /** Such as "1 node" and "2 nodes". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
