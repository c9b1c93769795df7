package org.swarmloc.runtime.live;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.node.Address;

/**
 * Which members keep a node's checkpoint. They are ranked for each node by rendezvous hashing, so
 * that all agree, and a member that comes or goes changes only the copies that are its own.
 *
 * @param members those that are staying, in the order of their addresses
 */
record CopyHolders(List<String> members) {
  static final int COPIES = 3;

  static CopyHolders of(ClusterView view) {
    return new CopyHolders(
        view.members().stream()
            .filter(
                it -> it.status() == Member.Status.UP || it.status() == Member.Status.UNREACHABLE)
            .map(Member::address)
            .toList());
  }

  /** Of a node that runs nowhere. */
  List<String> atRest(Address node) {
    if (members.size() <= COPIES) {
      return members;
    }
    long hash = new SplitMix(node.id().hashCode()).nextLong();
    return members.stream()
        .sorted(Comparator.comparingLong(it -> new SplitMix(hash ^ it.hashCode()).nextLong()))
        .limit(COPIES)
        .toList();
  }

  /** Of a node that runs: first the member that hears it, which a cut may leave alone with it. */
  List<String> beside(String owner, Address node, String hearer) {
    return Stream.concat(Stream.of(hearer).filter(members::contains), atRest(node).stream())
        .filter(member -> !member.equals(owner))
        .distinct()
        .limit(COPIES - 1)
        .toList();
  }
}
