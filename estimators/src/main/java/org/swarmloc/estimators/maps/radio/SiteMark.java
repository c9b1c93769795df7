package org.swarmloc.estimators.maps.radio;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.estimators.maps.radio.state.StoredSite;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;

/** Tells the site of a map from another, while letting it gain zones, rooms and anchors. */
final class SiteMark {
  /** Of the smaller outline's box. A site that gained a wing passes; one drawn elsewhere not. */
  private static final double LEAST_OVERLAP = 0.9;

  /** Of the larger outline's box: a site may double. */
  private static final double LEAST_SHARE = 0.5;

  /** In metres: an anchor that was measured again, not one that hangs elsewhere. */
  private static final double SAME_SPOT = 2;

  /** In metres: beyond this, two origins are not in one building. */
  private static final double SAME_GROUNDS = 2000;

  private SiteMark() {}

  static StoredSite of(Site site) {
    var mark = StoredSite.newBuilder();
    for (Anchor anchor : site.anchors()) {
      anchor
          .position()
          .ifPresent(at -> mark.addAnchorsBuilder().setId(anchor.id()).setX(at.x()).setY(at.y()));
    }
    Envelope bounds = bounds(site);
    if (!bounds.isNull()) {
      mark.addAllBounds(
          List.of(bounds.getMinX(), bounds.getMaxX(), bounds.getMinY(), bounds.getMaxY()));
    }
    site.frame().ifPresent(f -> mark.addOrigin(f.origin().lat()).addOrigin(f.origin().lon()));
    return mark.build();
  }

  /**
   * Where the marked site's origin lies in this one. A site in longitude and latitude may choose
   * another origin when it is edited.
   */
  static Position shift(StoredSite mark, Site site) {
    return site.frame()
        .filter(frame -> mark.getOriginCount() == 2)
        .filter(f -> f.origin().lat() != mark.getOrigin(0) || f.origin().lon() != mark.getOrigin(1))
        .map(frame -> frame.toLocal(mark.getOrigin(0), mark.getOrigin(1)))
        .orElse(new Position(0, 0));
  }

  /** Why this is not the marked site; empty if it may be. */
  static Optional<String> difference(StoredSite mark, Site site) {
    Position shift = shift(mark, site);
    if (!(Math.hypot(shift.x(), shift.y()) <= SAME_GROUNDS)) {
      return Optional.of("it lies elsewhere on the globe");
    }
    Envelope now = bounds(site);
    if (mark.getBoundsCount() == 4 && !now.isNull()) {
      var then =
          new Envelope(mark.getBounds(0), mark.getBounds(1), mark.getBounds(2), mark.getBounds(3));
      then.translate(shift.x(), shift.y());
      double shared = then.intersection(now).getArea();
      if (shared < LEAST_OVERLAP * Math.min(then.getArea(), now.getArea())
          || shared < LEAST_SHARE * Math.max(then.getArea(), now.getArea())) {
        return Optional.of("its floors have another outline");
      }
    }
    long placed = site.anchors().stream().filter(a -> a.position().isPresent()).count();
    long kept = mark.getAnchorsList().stream().filter(a -> isKept(a, shift, site)).count();
    return 2 * kept < Math.min(placed, mark.getAnchorsCount())
        ? Optional.of("most of its anchors are missing or elsewhere")
        : Optional.empty();
  }

  private static boolean isKept(StoredSite.Radio radio, Position shift, Site site) {
    double x = radio.getX() + shift.x();
    double y = radio.getY() + shift.y();
    return site.anchor(radio.getId())
        .flatMap(Anchor::position)
        .filter(at -> Math.hypot(at.x() - x, at.y() - y) <= SAME_SPOT)
        .isPresent();
  }

  private static Envelope bounds(Site site) {
    var bounds = new Envelope();
    site.plan(PlanFeature.Floor.class)
        .forEach(floor -> bounds.expandToInclude(floor.geometry().getEnvelopeInternal()));
    return bounds;
  }
}
