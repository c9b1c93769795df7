package org.swarmloc.gateway.rules;

/** A rule on the distances between nodes. All nodes of a round are placed before any is judged. */
interface PairRule {
  void place(TrackedNode node);

  void remove(String node);

  void judge(TrackedNode node, double now);
}
