package org.swarmloc.estimators.fusion;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.fusion.state.SummaryDetail;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.StateBlock;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** The pipeline for a row of any sensor: predict, ask the model, and take each of its readings. */
final class SensorPipeline {
  private final Site site;
  private final Belief belief;
  private final SensorModels sensors;
  private final Correlation correlation;
  private final String node;

  SensorPipeline(
      Site site, Belief belief, SensorModels sensors, Correlation correlation, String node) {
    this.site = site;
    this.belief = belief;
    this.sensors = sensors;
    this.correlation = correlation;
    this.node = node;
  }

  boolean takes(Measurement row) {
    return sensors.of(row).isPresent();
  }

  /** A row of this node whose radios, if it has any, are all anchors of the site. */
  Outcome update(Measurement row) {
    List<String> ids = ids(row);
    var parties = new Party[ids.size()];
    for (int i = 1; i < parties.length; i++) {
      parties[i] = Party.anchor(site, ids.get(i)).orElse(null);
      if (parties[i] == null) {
        return Outcome.UNSUPPORTED;
      }
    }
    return take(row, ids, parties, 0, null);
  }

  /** A range is the same whichever end reported it. */
  Outcome range(Measurement row, Party anchor) {
    return take(row, List.of(node, anchor.id()), new Party[] {null, anchor}, 0, null);
  }

  /**
   * @param far the other end of the exchange
   */
  Outcome fuse(PeerRange exchange, Party far) {
    Measurement row = exchange.getRow();
    List<String> ids = ids(row, far.id());
    int self = ids.indexOf(node);
    var parties = new Party[ids.size()];
    for (int i = 0; i < parties.length; i++) {
      String id = ids.get(i);
      if (i == self) {
        continue;
      }
      PeerSummary told = exchange.getOthersMap().get(id);
      parties[i] =
          id.equals(far.id())
              ? far
              : told == null
                  ? Party.anchor(site, id).orElse(null)
                  : Party.peer(id, told)
                      .filter(it -> told.hasEstimate())
                      .map(correlation::read)
                      .orElse(null);
      if (parties[i] == null) {
        return Outcome.UNPLACED;
      }
    }
    return self < 0 ? Outcome.UNSUPPORTED : take(row, ids, parties, self, exchange);
  }

  /** What the other end of an exchange needs of the Gaussian; empty if the row is of no use. */
  Optional<SummaryDetail> summarize(PeerRange exchange) {
    Measurement row = exchange.getRow();
    List<String> ids = ids(row, SensorModels.otherEnd(exchange, node));
    List<Reading> readings = readings(row);
    int self = ids.indexOf(node);
    if (readings.isEmpty() || self < 0) {
      return Optional.empty();
    }
    var anchors = new AnchorSummary[ids.size()];
    for (int i = 1; i < anchors.length && !row.hasRange(); i++) {
      anchors[i] = Party.anchor(site, ids.get(i)).map(Party::anchor).orElse(null);
    }
    var taken = new ReadingLinks(belief, row, readings.get(0), 0, self, ids, anchors);
    SummaryDetail detail = SummaryWriter.of(belief, taken, ids.size());
    belief.gaussian.prune();
    return Optional.of(detail);
  }

  /** Each end of a range is the first of its poses. */
  private List<String> ids(Measurement row, String other) {
    return row.hasRange() ? List.of(node, other) : ids(row);
  }

  private List<String> ids(Measurement row) {
    var ids = new ArrayList<>(sensors.radios(row));
    ids.add(0, row.getNode());
    return ids;
  }

  private List<Reading> readings(Measurement row) {
    return sensors.of(row).map(model -> model.readings(row, site)).orElse(List.of());
  }

  /** A row counts as used if any of its readings is. */
  private Outcome take(
      Measurement row,
      List<String> ids,
      @Nullable Party[] parties,
      int self,
      @Nullable PeerRange exchange) {
    var anchors = new AnchorSummary[parties.length];
    boolean heights = true;
    for (int i = 0; i < parties.length; i++) {
      Party party = parties[i];
      if (party != null) {
        anchors[i] = party.anchor();
        heights &= party.hasHeight();
        belief.height.meet(party, row.getTime(), belief.placed);
      }
    }
    Outcome outcome = Outcome.UNSUPPORTED;
    List<Reading> readings = readings(row);
    for (int index = 0;
        index < (self == 0 ? readings.size() : Math.min(1, readings.size()));
        index++) {
      Reading reading = readings.get(index);
      boolean needsHeight = reading.needs().contains(StateBlock.HEIGHT);
      if ((needsHeight && !heights) || !Double.isFinite(reading.value())) {
        continue;
      }
      if (needsHeight && !belief.height.isKnown()) {
        belief.height.activate(row.getTime());
      }
      var taken = new ReadingLinks(belief, row, reading, index, self, ids, anchors);
      for (int k = 0; k < taken.links.length; k++) {
        Party far = parties[taken.ends[k]];
        if (far != null && !far.isAnchor()) {
          belief.links.fade(
              taken.links[k],
              correlation.linkMemory() * taken.links[k].touchFar(far.detail().getTravelled()));
        }
      }
      OptionalLong source =
          exchange == null || index > 0 ? OptionalLong.empty() : correlation.source(exchange);
      Outcome one = new ReadingUpdate(belief, taken, parties).apply(source);
      outcome = outcome == Outcome.USED ? outcome : one;
    }
    return outcome;
  }
}
