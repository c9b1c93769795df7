package org.swarmloc.chaos.virtual;

import java.util.HashMap;
import java.util.Map;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.workload.Lies;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;

/**
 * Makes a node lie to its peers, whatever its own filter believes: each summary that it sends is
 * swapped for that of a new filter, which knows only one sure and false fix.
 */
final class SummaryForger {
  private final MemberSettings memberSettings;
  private final VirtualNetwork network;

  /** By liar, how far east and north its claims are moved. */
  private final Map<String, Position> shifts = new HashMap<>();

  SummaryForger(MemberSettings memberSettings, VirtualNetwork network) {
    this.memberSettings = memberSettings;
    this.network = network;
  }

  void begin(FaultKind kind) {
    if (kind instanceof FaultKind.Liar liar) {
      double bearing = network.between(0, 2 * Math.PI);
      shifts.put(
          liar.node(),
          new Position(
              liar.metres() * StrictMath.cos(bearing), liar.metres() * StrictMath.sin(bearing)));
    }
  }

  void end(FaultKind kind) {
    if (kind instanceof FaultKind.Liar liar) {
      shifts.remove(liar.node());
    }
  }

  Envelope asSentBy(Address sender, Envelope mail) {
    Position shift = shifts.get(sender.id());
    if (shift == null) {
      return mail;
    }
    var forged = mail.toBuilder();
    if (mail.getOffer().getSummary().hasEstimate()) {
      var offer = forged.getOfferBuilder();
      offer.setSummary(
          forge(sender.id(), offer.getRange(), offer.getSummary().getEstimate(), shift));
    } else if (mail.getAnswer().getReply().getSummary().hasEstimate()) {
      var reply = forged.getAnswerBuilder().getReplyBuilder();
      reply.setSummary(
          forge(sender.id(), reply.getRange(), reply.getSummary().getEstimate(), shift));
    }
    return forged.build();
  }

  private PeerSummary forge(String node, PeerRange range, Estimate believed, Position shift) {
    var row = Measurement.newBuilder().setNode(node).setTime(range.getRow().getTime());
    row.getFixBuilder()
        .setX(believed.getX() + shift.x())
        .setY(believed.getY() + shift.y())
        .setFloor(believed.getFloor())
        .setSigma(Lies.SIGMA);
    Filter filter = memberSettings.filter().create(memberSettings.site(), node, network.seed());
    filter.update(row.build());
    return filter.summarize(range);
  }
}
