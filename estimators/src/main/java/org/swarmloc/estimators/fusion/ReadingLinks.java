package org.swarmloc.estimators.fusion;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.gaussian.Gradient;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Measurement;

/**
 * One reading as one of its radios takes it: who else is involved, and this node's links to them.
 */
final class ReadingLinks {
  final Measurement row;
  final Reading reading;

  /** Which of the row's readings this is. */
  final int index;

  /** This node's place among the reading's poses. */
  final int self;

  final LearntErrors errors;

  /** The links whose errors this node holds, the one that is judged first, and their signs. */
  final Link[] links;

  final double[] signs;

  /** Each link's radio's place among the poses. */
  final int[] ends;

  /**
   * The row's node has a link to each of its radios, and each radio one to the row's node.
   *
   * @param ids the row's node and its radios
   * @param anchors for each of those, its summary if it is an anchor
   */
  ReadingLinks(
      Belief belief,
      Measurement row,
      Reading reading,
      int index,
      int self,
      List<String> ids,
      @Nullable AnchorSummary[] anchors) {
    this.row = row;
    this.reading = reading;
    this.index = index;
    this.self = self;
    errors = belief.links.errors(reading.errors());
    int count = self == 0 ? Math.max(1, ids.size() - 1) : 1;
    links = new Link[count];
    signs = new double[count];
    ends = new int[count];
    for (int k = count - 1; k >= 0; k--) {
      // A reading with no radio has a lasting error too: its link leads to the node itself.
      ends[k] = self == 0 && ids.size() > 1 ? k + 1 : 0;
      signs[k] = ids.size() == 1 ? 1 : reading.sign(self == 0 ? ends[k] : self);
      AnchorSummary anchor =
          ids.size() == 1 ? AnchorSummary.getDefaultInstance() : anchors[ends[k]];
      links[k] =
          anchor == null
              ? belief.links.toPeer(errors, ids.get(ends[k]), belief.motion)
              : belief.links.toAnchor(errors, anchor, belief.motion);
      links[k].secondary = k > 0;
      links[k].tail = !reading.errors().isRadioPath() ? Link.Tail.BOTH : Link.Tail.LONG;
      links[k].oneSided = count == 1 && reading.errors().isRadioPath();
    }
  }

  /** Adds what this node's end adds to the reading, whatever its size. */
  Gradient addBias(Gradient gradient, LinkTable table) {
    if (self == 0 || errors.isRanging()) {
      table.offsetOf(errors).ifPresent(state -> gradient.plus(state, 1));
    }
    for (int k = 0; k < links.length; k++) {
      if (links[k].modelled()) {
        gradient.plus(links[k].error(), signs[k]);
        if (links[k].hasOffset()) {
          gradient.plus(links[k].offset(), signs[k]);
        }
      }
    }
    return gradient;
  }

  /** The variance of the lasting errors for which the state had no room. */
  double unmodelled() {
    double variance = 0;
    for (Link link : links) {
      variance += link.modelled() ? 0 : errors.unknownLink(link);
    }
    return variance;
  }
}
