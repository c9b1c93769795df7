package org.swarmloc.estimators.fusion;

import java.util.List;

/** Reads a node's links together, to tell a bad link from a wrong belief, and motion from rest. */
final class Integrity {
  /** The verdict comes from this many of the latest links, if judged within this many seconds. */
  private static final int JURY = 6;

  private static final double RECENT = 10;

  /** A node is at rest once this many links have each been steady for this many seconds. */
  private static final int WITNESSES = 3;

  private static final double STEADY = 3;

  /** In seconds: a couple of steps. */
  private static final double JUST_NOW = 1.2;

  private Integrity() {}

  /** The links from which verdicts come, the latest first. */
  static List<Link> latest(LinkTable links) {
    return links.latest(JURY);
  }

  /**
   * How far off the belief seems to be, in metres; zero unless half of the links contradict it. One
   * peer alone never does, as it may be the one that is wrong.
   */
  static double doubt(LinkTable links, double time, boolean rests) {
    List<Link> jury = jury(links, time);
    // While others agree, a run of wild ranges is the likelier cause, unless the node can be
    // carried.
    boolean backed = !rests && agreeing(jury) >= 2;
    List<Link> against =
        jury.stream()
            .filter(l -> l.record.contradicts() && (!backed || l.record.insists()))
            .toList();
    boolean loneAnchor = jury.size() == 1 && jury.get(0).anchor && !jury.get(0).record.trusted();
    // Blocked paths explain any number of long readings, for as long as two other links agree.
    if (!rests
        && agreeing(jury) >= 2
        && against.stream().allMatch(link -> !link.oneSided || link.record.miss() > 0)) {
      return 0;
    }
    if ((against.size() < 2 && !loneAnchor) || 2 * against.size() < jury.size()) {
      return 0;
    }
    return against.stream().mapToDouble(link -> Math.abs(link.record.miss())).max().orElse(0);
  }

  /** Whether several links, and most of them, bear the belief out. */
  static boolean confirmed(LinkTable links, double time) {
    List<Link> jury = jury(links, time);
    int agreeing = agreeing(jury);
    return agreeing >= 2 && 2 * agreeing > jury.size();
  }

  /** Whether enough links to fix a position have all been judged just now. */
  static boolean surrounded(LinkTable links, double time) {
    List<Link> latest = links.latest(WITNESSES);
    return latest.size() == WITNESSES
        && latest.stream().allMatch(link -> link.record.judged() > time - JUST_NOW);
  }

  /** Whether enough other links to fix a position, and to check it, agree with the belief. */
  static boolean vouchedWithout(Link link, LinkTable links, double time) {
    List<Link> others = others(link, links, time);
    int agreeing = agreeing(others);
    return agreeing >= WITNESSES && agreeing >= others.size() - 1;
  }

  /** Whether the node could be placed without that link. */
  static boolean canSpare(Link link, LinkTable links, double time) {
    return others(link, links, time).size() >= WITNESSES;
  }

  private static List<Link> others(Link link, LinkTable links, double time) {
    List<Link> others = jury(links, time);
    others.removeIf(it -> it.equals(link) || it.distrusted);
    return others;
  }

  static boolean atRest(LinkTable links) {
    return links.latest(WITNESSES).stream().allMatch(link -> link.record.steadyFor() >= STEADY);
  }

  private static int agreeing(List<Link> jury) {
    int agreeing = 0;
    for (Link link : jury) {
      agreeing += link.record.miss() == 0 ? 1 : 0;
    }
    return agreeing;
  }

  private static List<Link> jury(LinkTable links, double time) {
    List<Link> jury = links.latest(JURY);
    jury.removeIf(link -> link.record.judged() <= time - RECENT);
    return jury;
  }
}
