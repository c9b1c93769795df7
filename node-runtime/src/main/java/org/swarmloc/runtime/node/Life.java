package org.swarmloc.runtime.node;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerOffer;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerReply;
import org.swarmloc.runtime.wire.Answer;
import org.swarmloc.runtime.wire.NodeState;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * One stay of a node in the swarm: its filter, and the filter's dealings with anchors and peers.
 */
final class Life {
  /** Beyond this many, the oldest offer counts as lost. It covers 2 s at 100 ranges a second. */
  private static final int MAX_OPEN_OFFERS = 256;

  private final String node;
  private final long id;
  private final AnchorCache anchors;
  private final SensorModels sensors;
  private final SignalReports listening;
  private final Map<Long, PeerRange> openOffers = new LinkedHashMap<>(4);
  private final Sources sensorsHeard = new Sources();
  private final Sources anchorsHeard = new Sources();
  private final Sources peersHeard = new Sources();
  private Site site;
  private Filter filter;
  private long offers;

  Life(
      String node,
      long id,
      Site site,
      Filter filter,
      AnchorSummaries anchorSummaries,
      FilterFactory filters) {
    this.listening = new SignalReports(node, filters);
    this.anchors = new AnchorCache(anchorSummaries);
    this.sensors = SensorModels.of(filters.sensors());
    this.node = node;
    this.id = id;
    this.site = site;
    this.filter = filter;
  }

  Filter filter() {
    return filter;
  }

  void saveExchanges(NodeState.Builder state) {
    state.setOffers(offers).addAllOpenOffers(openOffers.values());
  }

  void load(NodeState state) {
    offers = state.getOffers();
    state.getOpenOffersList().forEach(range -> openOffers.put(range.getNumber(), range));
    sensorsHeard.load(state.getStatus().getSensorsList());
    anchorsHeard.load(state.getStatus().getAnchorsList());
    peersHeard.load(state.getStatus().getPeersList());
  }

  void changeSite(Site changed, FilterFactory filters) {
    site = changed;
    filter = filters.restore(changed, filter.save());
    anchors.changeSite(changed);
  }

  void sense(Measurement row, Outbox out) {
    List<String> peers = RowRouter.peersOf(row, site, sensors);
    if (!peers.isEmpty()) {
      offer(PeerRange.newBuilder().setRow(row).setPeer(peers.get(0)), out);
      return;
    }
    Outcome outcome = filter.update(row);
    sensorsHeard.note(SensorModels.typeOf(row), row.getTime(), outcome);
    for (String radio : sensors.radios(row)) {
      if (RowRouter.isAnchor(site, radio)) {
        noteAnchor(radio, row, outcome);
      }
    }
    if (row.hasRss() && RowRouter.isAnchor(site, row.getRss().getPeer())) {
      noteAnchor(row.getRss().getPeer(), row, outcome);
    }
    if (row.hasRss()) {
      listening.hear(row, site, filter, out);
    }
    out.settled(row, outcome);
  }

  void range(Measurement row, Outbox out) {
    boolean own = row.getNode().equals(node);
    String other = own ? row.getRange().getPeer() : row.getNode();
    Optional<AnchorSummary> anchor = anchors.summary(site, other);
    if (anchor.isPresent()) {
      Outcome outcome = filter.rangeToAnchor(row, anchor.get());
      noteAnchor(anchor.get().getId(), row, outcome);
      out.settled(row, outcome);
    } else if (own) {
      offer(PeerRange.newBuilder().setRow(row), out);
    } else {
      // The anchor that reported it was taken out of the site while the row was under way.
      out.settled(row, Outcome.LATE);
    }
  }

  private void noteAnchor(String anchor, Measurement row, Outcome outcome) {
    anchors.note(anchor, row.getTime(), outcome);
    anchorsHeard.note(anchor, row.getTime(), outcome);
  }

  private void offer(PeerRange.Builder exchange, Outbox out) {
    var range = exchange.setLife(id).setNumber(++offers).build();
    openOffers.put(offers, range);
    if (openOffers.size() > MAX_OPEN_OFFERS) {
      openOffers.remove(openOffers.keySet().iterator().next());
    }
    var offer = PeerOffer.newBuilder().setRange(range).setSummary(filter.summarize(range));
    out.send(Address.node(SensorModels.otherEnd(range, node)).envelope().setOffer(offer).build());
  }

  Answer answer(PeerOffer offer) {
    PeerRange range = offer.getRange();
    var reply =
        PeerReply.newBuilder()
            .setRange(range.getOthersCount() == 0 ? range : range.toBuilder().clearOthers().build())
            .setSummary(filter.summarize(range));
    Outcome outcome = filter.fuse(range, offer.getSummary());
    peersHeard.note(range.getRow().getNode(), range.getRow().getTime(), outcome);
    return Answer.newBuilder().setReply(reply).setUsed(outcome == Outcome.USED).build();
  }

  /** Does nothing unless this life is still waiting for that very answer. */
  void conclude(Answer answer, Outbox out) {
    PeerReply reply = answer.getReply();
    PeerRange range =
        reply.getRange().getLife() == id ? openOffers.remove(reply.getRange().getNumber()) : null;
    if (range == null) {
      return;
    }
    Measurement row = range.getRow();
    if (!row.hasRange()) {
      // A row with several peers asks one after the other, and tells each what the others said.
      List<String> peers = RowRouter.peersOf(row, site, sensors);
      int next = peers.indexOf(range.getPeer()) + 1;
      if (next > 0 && next < peers.size()) {
        offer(
            range.toBuilder()
                .putOthers(range.getPeer(), reply.getSummary())
                .setPeer(peers.get(next)),
            out);
        return;
      }
    }
    Outcome outcome = reply.hasSummary() ? filter.fuse(range, reply.getSummary()) : Outcome.LATE;
    peersHeard.note(SensorModels.otherEnd(range, node), row.getTime(), outcome);
    out.settled(row, answer.getUsed() ? Outcome.USED : outcome);
  }

  void cache(AnchorSummary summary) {
    anchors.update(site, summary);
  }

  void report(Outbox out) {
    anchors.report(node, filter, out);
  }

  Optional<Estimate> estimate(double time) {
    return filter.estimate(time).map(at -> Estimates.finished(at, site));
  }

  NodeStatus.Builder status(double now, double lastHeard) {
    var status =
        NodeStatus.newBuilder()
            .setId(node)
            .setLife(id)
            .setLastHeard(lastHeard)
            .addAllSensors(sensorsHeard.recent(lastHeard, sensor -> false))
            .addAllAnchors(anchorsHeard.recent(lastHeard, filter::isBlocked))
            .addAllPeers(peersHeard.recent(lastHeard, filter::isBlocked))
            .setResting(filter.isResting());
    filter.calibration().ifPresent(status::setCalibration);
    estimate(now).ifPresentOrElse(status::setEstimate, () -> status.setReason(whyUnplaced(status)));
    Advice.onHeight(site, status).ifPresent(status::setWarning);
    return status;
  }

  private static boolean isUnused(NodeStatus.Builder status, String sensor) {
    return status.getSensorsList().stream()
        .anyMatch(it -> it.getId().equals(sensor) && it.getUsed() == 0);
  }

  private static String whyUnplaced(NodeStatus.Builder status) {
    int radios = status.getAnchorsCount() + status.getPeersCount();
    if (radios == 0) {
      if (isUnused(status, "rss")) {
        return Advice.UNKNOWN_RADIO;
      }
      if (isUnused(status, "cell")) {
        return Advice.UNKNOWN_CELL;
      }
      return status.getSensorsCount() == 0
          ? "no measurement of it has come"
          : "it has had no usable fix, and no range to an anchor or a peer";
    }
    if (status.getAnchorsCount() == 0
        && status.getPeersList().stream().allMatch(peer -> peer.getUsed() == 0)) {
      return "it hears no anchor, and none of its peers could lend it a position";
    }
    return "what it has from "
        + (radios == 1 ? "one other radio" : radios + " other radios")
        + " does not settle where it is";
  }
}
