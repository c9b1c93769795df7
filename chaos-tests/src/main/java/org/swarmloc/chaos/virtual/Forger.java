package org.swarmloc.chaos.virtual;

import java.util.HashMap;
import java.util.Map;
import org.swarmloc.chaos.plan.Trouble;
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
final class Forger {
  private final Makeup makeup;
  private final Network network;

  /** By liar, how far east and north its claims are moved. */
  private final Map<String, Position> shifts = new HashMap<>();

  Forger(Makeup makeup, Network network) {
    this.makeup = makeup;
    this.network = network;
  }

  void begin(Trouble trouble) {
    if (trouble instanceof Trouble.Liar liar) {
      double bearing = network.between(0, 2 * Math.PI);
      shifts.put(
          liar.node(),
          new Position(
              liar.metres() * StrictMath.cos(bearing), liar.metres() * StrictMath.sin(bearing)));
    }
  }

  void end(Trouble trouble) {
    if (trouble instanceof Trouble.Liar liar) {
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
    Filter filter = makeup.filter().create(makeup.site(), node, network.seed());
    filter.update(row.build());
    return filter.summarize(range);
  }
}
