package org.swarmloc.estimators.papers.locspeck;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrix2x2;
import org.swarmloc.estimators.papers.locspeck.state.LocSpeckState;

/** This node's cross-covariances with the peers that it has met most recently. */
final class LocSpeckLinks {
  /** More than share one ranging channel to any purpose; the paper's peaks at 18 nodes. */
  private static final int MAX_PEERS = 32;

  private final Map<String, LocSpeckLink> byPeer = new LinkedHashMap<>();

  LocSpeckLinks(List<LocSpeckState.Link> saved) {
    for (var link : saved) {
      var cross =
          new DMatrix2x2(link.getCross(0), link.getCross(1), link.getCross(2), link.getCross(3));
      put(link.getPeer(), new LocSpeckLink(cross, link.getPeerSpread()));
    }
  }

  /** A peer that is new, or forgotten, counts as independent. */
  PeerConditional condition(String id, Gaussian local, Gaussian peer) {
    LocSpeckLink link = byPeer.get(id);
    return link == null
        ? PeerConditional.independent(peer)
        : PeerConditional.of(local, peer, link.crossFor(local, peer));
  }

  void put(String id, LocSpeckLink link) {
    byPeer.remove(id);
    byPeer.put(id, link);
    if (byPeer.size() > MAX_PEERS) {
      byPeer.remove(byPeer.keySet().iterator().next());
    }
  }

  /** Carries each link through an update of this node: C ← P⁺ · P⁻¹ · C. */
  void carry(Gaussian before, Gaussian after) {
    DMatrix2x2 shrinkage = LocSpeckLink.product(after.covariance(), before.information());
    byPeer.replaceAll((id, link) -> link.shrunk(shrinkage));
  }

  void clear() {
    byPeer.clear();
  }

  void saveTo(LocSpeckState.Builder state) {
    byPeer.forEach(
        (id, link) -> {
          DMatrix2x2 cross = link.cross();
          state
              .addLinksBuilder()
              .setPeer(id)
              .addAllCross(List.of(cross.a11, cross.a12, cross.a21, cross.a22))
              .setPeerSpread(link.peerSpread());
        });
  }
}
