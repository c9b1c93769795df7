package org.swarmloc.chaos.history;

/** The deadlines that a cluster is held to, in seconds. */
public final class Promises {
  /** From a device's sending a row until every member shows its effect. */
  public static final double FRESH = 2;

  /** From a crash, a pause or a cut until the nodes that it hit are answered again. */
  public static final double FAILOVER = 15;

  /** From the end of a fault until the members are one cluster again. */
  public static final double REUNION = 30;

  /** From a device's first being worn until it is answered. */
  public static final double JOINING = 15;

  /** The 30 s after which a clock that fell behind is believed, and three batches more. */
  public static final double CLOCK_LEARNT = 35;

  private Promises() {}
}
