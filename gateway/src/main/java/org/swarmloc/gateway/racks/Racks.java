package org.swarmloc.gateway.racks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.swarmloc.estimators.site.PlanFeature;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;

/** A site's racks, in a spatial index. Immutable. */
public final class Racks {
  /**
   * How often a pallet stands in a cubic metre of aisle, against one of rack. A tag is on the face
   * of its load, so half of its estimate lies in the aisle, where the pallet seldom is.
   */
  private static final double AISLE_PRIOR = 0.02;

  /** Standard deviations around an estimate in which racks are looked for. */
  private static final double REACH = 4;

  private final STRtree index = new STRtree();

  public Racks(Site site) {
    for (PlanFeature.Rack rack : site.plan(PlanFeature.Rack.class)) {
      if (rack.geometry().getArea() > 0) {
        var shape = new RackShape(rack, site.elevation(rack.floor()));
        index.insert(rack.geometry().getEnvelopeInternal(), shape);
      }
    }
    index.build();
  }

  /** The likeliest slot; empty unless the node is more likely in a rack than not. */
  public Optional<Slot> slotOf(Estimate at) {
    if (index.isEmpty() || !at.getFrame().isEmpty()) {
      return Optional.empty();
    }
    var reach = new Envelope(new Coordinate(at.getX(), at.getY()));
    reach.expandBy(REACH * Math.sqrt(at.getCovXx()), REACH * Math.sqrt(at.getCovYy()));
    List<RackShape.Share> shares = new ArrayList<>();
    index.query(
        reach,
        item -> {
          // A tall rack reaches past the height of the next floor, whether there is one or not.
          if (item instanceof RackShape rack
              && (rack.floor() == at.getFloor() || (at.hasZ() && rack.spans(at.getZ())))) {
            shares.add(rack.shareOf(at));
          }
        });
    double inRacks = shares.stream().mapToDouble(RackShape.Share::whole).sum();
    double total = inRacks + AISLE_PRIOR * Math.max(0, 1 - inRacks);
    return shares.stream()
        .map(RackShape.Share::best)
        .max(Comparator.comparingDouble(Slot::probability))
        .filter(best -> inRacks > total / 2)
        .map(best -> new Slot(best.rack(), best.bay(), best.level(), best.probability() / total));
  }
}
