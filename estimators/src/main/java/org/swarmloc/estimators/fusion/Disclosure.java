package org.swarmloc.estimators.fusion;

import org.swarmloc.estimators.fusion.state.SummaryDetail;

/** Works out what a node tells a peer of its own error, for one range. */
final class Disclosure {
  /** For this many seconds, a peer's last position still gives the direction to it. */
  private static final double FRESH = 2;

  private Disclosure() {}

  /**
   * Names the private error that the peer is about to take on, and lists the node's factors. A
   * range sees one direction only; when that is known, one new source is enough.
   */
  static SummaryDetail.Builder of(
      FactoredGaussian belief,
      Motion.Lead lead,
      Links links,
      Link link,
      double time,
      double range) {
    Gradient[] quantities = {
      lead.along(1, 0), lead.along(0, 1), bias(new Gradient(), link), Gradient.of(State.SCALE)
    };
    if (link.far.length > 0 && Math.abs(time - link.far[2]) < FRESH) {
      double bearing = Math.atan2(lead.y(belief) - link.far[1], lead.x(belief) - link.far[0]);
      Gradient along = lead.along(Math.cos(bearing), Math.sin(bearing));
      belief.name(bias(along, link).plus(State.SCALE, range));
    } else {
      belief.name(quantities[0]);
      belief.name(quantities[1]);
      belief.name(bias(new Gradient(), link).plus(State.SCALE, range));
    }
    var detail =
        SummaryDetail.newBuilder()
            .setBias(quantities[2].dot(belief.mean))
            .setScale(belief.mean[State.SCALE])
            .setWhiteVariance(links.noise.white());
    detail.setFactors(SharedFactors.pack(belief.factors, quantities));
    for (int i = 0; i < quantities.length; i++) {
      for (int j = 0; j < quantities.length; j++) {
        double unforeseen = i == j && i <= State.Y ? lead.variance() : 0;
        double unmodelled = i == j && i == 2 && !link.modelled() ? links.noise.lasting(link) : 0;
        detail.addIndependent(quantities[i].form(belief.independent, quantities[j]) + unforeseen);
        detail.addDependent(quantities[i].form(belief.dependent, quantities[j]) + unmodelled);
      }
    }
    return detail;
  }

  /** Adds what this end adds to a range, whatever its length. */
  static Gradient bias(Gradient gradient, Link link) {
    gradient.plus(State.OFFSET, 1);
    if (link.modelled()) {
      gradient.plus(link.error(), 1);
      if (link.anchor) {
        gradient.plus(link.offset(), 1);
      }
    }
    return gradient;
  }
}
