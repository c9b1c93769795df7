package org.swarmloc.runtime.cluster;

/**
 * One server of a cluster, as another sees it.
 *
 * @param address as it advertises itself, {@code HOST:PORT}
 * @param load as it last gave it, about a second ago; zero if it is lost
 */
public record Member(String address, Status status, Load load) {
  public enum Status {
    JOINING,
    UP,
    LEAVING,
    /** It has just stopped answering, and still has its nodes. */
    UNREACHABLE,
    /** It has crashed or is cut off, and its nodes have been taken over. */
    LOST
  }

  /**
   * How busy a member is.
   *
   * @param nodes the nodes that it runs, but for those that are gone
   * @param rowsPerSecond the rows that its nodes and anchors take
   * @param rowsInFlight rows that it has accepted, and that have not reached their nodes
   */
  public record Load(int nodes, double rowsPerSecond, int rowsInFlight) {
    public static final Load NONE = new Load(0, 0, 0);
  }
}
