package org.swarmloc.examples;

import java.util.List;
import java.util.Locale;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * Filters with no actors and no threads. A scout at (4, 3) hears only two anchors, which leave it a
 * mirror image at (4, -3). Its ranges to a leader at (4, 8), who has fixes, rule that out.
 */
public final class TwoRadios {
  private static final List<AnchorSummary> ANCHORS =
      List.of(
          AnchorSummary.newBuilder().setId("west").setX(0).setY(0).build(),
          AnchorSummary.newBuilder().setId("east").setX(8).setY(0).build());

  /** Each life of each node needs a number of its own, which also seeds its filter. */
  private static final long SCOUTS_LIFE = 1;

  private static final long LEADERS_LIFE = 2;

  private TwoRadios() {}

  public static void main(String... args) {
    Filter scout = Filters.standard().create(Site.empty(), "scout", SCOUTS_LIFE);
    Filter leader = Filters.standard().create(Site.empty(), "leader", LEADERS_LIFE);
    int seconds = 10;
    for (int time = 1; time <= seconds; time++) {
      var fix = Measurement.Fix.newBuilder().setX(4).setY(8).setSigma(0.2);
      leader.update(Measurement.newBuilder().setTime(time).setNode("leader").setFix(fix).build());
      for (AnchorSummary anchor : ANCHORS) {
        scout.rangeToAnchor(range(time, anchor.getId(), 5), anchor);
      }

      // The two summaries are all that the radios trade, and each is a protobuf message.
      Measurement row = range(time, "leader", 5);
      var exchange =
          PeerRange.newBuilder().setRow(row).setLife(SCOUTS_LIFE).setNumber(time).build();
      PeerSummary offer = scout.summarize(exchange);
      PeerSummary reply = leader.summarize(exchange);
      leader.fuse(exchange, offer);
      scout.fuse(exchange, reply);
    }
    Estimate at = scout.estimate(seconds).orElseThrow();
    System.out.printf(Locale.ROOT, "scout %.1f %.1f%n", at.getX(), at.getY());
  }

  private static Measurement range(double time, String peer, double metres) {
    var range = Measurement.Range.newBuilder().setPeer(peer).setRange(metres);
    return Measurement.newBuilder().setTime(time).setNode("scout").setRange(range).build();
  }
}
