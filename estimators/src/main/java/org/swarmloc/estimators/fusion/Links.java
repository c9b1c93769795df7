package org.swarmloc.estimators.fusion;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.state.SavedLink;
import org.swarmloc.estimators.fusion.state.SavedLinks;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Calibration;

/** A node's recent links, and their states in its belief. */
final class Links {
  /** In m², of a radio's offset before anything is learnt: uncalibrated antenna delay. */
  static final double OFFSET_VARIANCE = 0.2 * 0.2;

  /** Of a radio's scale. Most have none, some a few percent. */
  static final double SCALE_VARIANCE = 0.02 * 0.02;

  /** A rover's own offset and scale take up what its anchors have in common. This is the rest. */
  private static final double ANCHOR_OFFSET_VARIANCE = 0.1 * 0.1;

  private static final double ANCHOR_SCALE_VARIANCE = 0.0005 * 0.0005;

  /** In metres: a lasting error beyond this is more than multipath. */
  private static final double BLOCKED = 0.3;

  /** Bound the state, and with it a node's memory and the cost of a range. */
  private static final int MAX_STATES = State.SIZE + 64;

  private static final int MAX_LINKS = 64;

  final RangeNoise noise;
  private final FactoredGaussian belief;

  /** The most recently used comes last. */
  private final List<Link> links = new ArrayList<>();

  private final BitSet taken = new BitSet();
  private int reserved;

  Links(FactoredGaussian belief, SavedLinks saved) {
    this.belief = belief;
    noise = new RangeNoise(saved.getNoise());
    taken.set(0, State.SIZE);
    for (var link : saved.getLinksList()) {
      links.add(new Link(link));
      link.getStatesList().forEach(taken::set);
    }
  }

  SavedLinks save() {
    var saved = SavedLinks.newBuilder().setNoise(noise.save());
    links.forEach(link -> saved.addLinks(link.save()));
    return saved.build();
  }

  /** What a range to an anchor is unsure by, when the link has no states. */
  double unmodelled(Link link, double distance) {
    return noise.lasting(link)
        + (link.anchor ? ANCHOR_OFFSET_VARIANCE + ANCHOR_SCALE_VARIANCE * distance * distance : 0);
  }

  /** The links that were used last, the latest first. */
  List<Link> latest(int count) {
    var latest = new ArrayList<Link>(count);
    for (int i = links.size() - 1; i >= 0 && latest.size() < count; i--) {
      latest.add(links.get(i));
    }
    return latest;
  }

  /** Forgets every link's lasting error. */
  void absolve() {
    links.forEach(link -> fade(link, 0));
  }

  void pardon() {
    links.forEach(link -> link.record.pardon());
  }

  /** The link to a node, brought up to the motion's time. */
  Link toPeer(String radio, Motion motion) {
    Link link = use(radio, false, motion);
    if (!link.modelled()) {
      place(link, 1, motion);
    }
    return link;
  }

  /** The link to an anchor, brought up to the motion's time and to what the anchor has learnt. */
  Link toAnchor(AnchorSummary anchor, Motion motion) {
    Link link = use(anchor.getId(), true, motion);
    link.distrusted = anchor.getDistrusted();
    if (!link.modelled() && place(link, 3, motion)) {
      Calibration known = anchor.getCalibration();
      adopt(link, 1, known.getOffset(), known.getOffsetVariance(), ANCHOR_OFFSET_VARIANCE);
      adopt(link, 2, known.getScale(), known.getScaleVariance(), ANCHOR_SCALE_VARIANCE);
    }
    return link;
  }

  /** Every rover is wrong about an anchor by the same amount at first, so the error has a name. */
  private void adopt(Link link, int which, double value, double variance, double prior) {
    boolean learnt = variance > 0 && variance < prior;
    belief.mean[link.states[which]] = learnt ? value : 0;
    belief.addSource(
        Factor.name(link.radio, which), link.states[which], Math.sqrt(learnt ? variance : prior));
  }

  Optional<Calibration> calibrationOf(String anchor) {
    return Optional.ofNullable(find(anchor, true))
        .filter(Link::modelled)
        .map(link -> calibration(anchor, link.offset(), link.scale()));
  }

  Calibration calibration(String radio, int offset, int scale) {
    return Calibration.newBuilder()
        .setRadio(radio)
        .setOffset(belief.mean[offset])
        .setOffsetVariance(belief.variance(offset))
        .setScale(belief.mean[scale])
        .setScaleVariance(belief.variance(scale))
        .build();
  }

  /** Lets a link's lasting error drift, keeping the given correlation with what it was. */
  void fade(Link link, double correlation) {
    if (link.modelled() && correlation < 1) {
      link.fresh = 1 - (1 - link.fresh) * correlation * correlation;
      belief.multiply(link.error(), correlation);
      belief.addNoise(
          link.error(), (noise.lasting(link) + link.foreseen) * (1 - correlation * correlation));
    }
  }

  /** Makes a link's lasting error cover the variance that is foreseen from its geometry. */
  void foresee(Link link, double variance) {
    if (link.modelled()) {
      double share = link.anchor ? variance : variance / 2;
      belief.addNoise(link.error(), Math.max(0, share - link.foreseen));
      link.foreseen = share;
    }
  }

  /** Whether a link is obstructed, or its ranges have been too long for a while. */
  boolean blocked(Link link) {
    double error = link.modelled() ? belief.mean[link.error()] : 0;
    return link.obstructed
        || error > Math.max(BLOCKED, 2 * Math.sqrt(noise.lasting(link)))
        || (link.record.contradicts() && link.record.miss() > 0);
  }

  Optional<Link> to(String radio) {
    for (var link : links) {
      if (link.isTo(radio)) {
        return Optional.of(link);
      }
    }
    return Optional.empty();
  }

  private @Nullable Link find(String radio, boolean anchor) {
    for (var link : links) {
      if (link.anchor == anchor && link.isTo(radio)) {
        return link;
      }
    }
    return null;
  }

  private Link use(String radio, boolean anchor, Motion motion) {
    Link link = find(radio, anchor);
    if (link == null) {
      link = new Link(SavedLink.newBuilder().setRadio(radio).setAnchor(anchor).build());
      if (links.size() == MAX_LINKS) {
        // A link with states is worth more than one without, however old.
        Link spare = links.stream().filter(old -> !old.modelled()).findFirst().orElse(links.get(0));
        release(spare);
        links.remove(spare);
      }
    }
    links.remove(link);
    links.add(link);
    fade(link, link.touch(motion, noise.length(link)));
    return link;
  }

  /** Finds a link its states, if there is room. Peers give way first: they have nothing to lose. */
  private boolean place(Link link, int count, Motion motion) {
    for (var old : links) {
      if (!old.anchor && old.spent(motion)) {
        release(old);
      }
    }
    for (var old : links) {
      if (taken.cardinality() + count > MAX_STATES + reserved && old.spent(motion)) {
        release(old);
      }
    }
    if (taken.cardinality() + count > MAX_STATES + reserved) {
      return false;
    }
    link.states = take(count);
    link.foreseen = 0;
    link.fresh = 1;
    belief.addNoise(link.error(), noise.lasting(link));
    return true;
  }

  /** Sets states aside for another use, at no cost to the links. */
  int[] reserve(int count) {
    reserved += count;
    return take(count);
  }

  private int[] take(int count) {
    var states = new int[count];
    for (int i = 0; i < count; i++) {
      states[i] = taken.nextClearBit(0);
      taken.set(states[i]);
    }
    if (taken.length() > belief.size()) {
      belief.grow(taken.length());
    }
    // A restored belief may still hold what was set aside before it was saved.
    for (int state : states) {
      belief.multiply(state, 0);
    }
    return states;
  }

  private void release(Link link) {
    for (int state : link.states) {
      belief.multiply(state, 0);
      taken.clear(state);
    }
    link.states = new int[0];
  }
}
