package org.swarmloc.gateway.documents;

import static org.swarmloc.gateway.documents.Numbers.covariance;
import static org.swarmloc.gateway.documents.Numbers.degrees;
import static org.swarmloc.gateway.documents.Numbers.metres;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.swarmloc.protocol.Estimate;

/**
 * An estimate as members of a JSON object: the same for a node, its measured place and an event.
 */
public final class Positions {
  private Positions() {}

  /** Adds all of it but its time. */
  public static ObjectNode put(ObjectNode json, Estimate estimate) {
    json.set("x", metres(estimate.getX()));
    json.set("y", metres(estimate.getY()));
    if (estimate.hasZ()) {
      json.set("z", metres(estimate.getZ()));
    }
    json.put("floor", estimate.getFloor());
    if (hasFloorProbability(estimate)) {
      json.set("floor_probability", Numbers.probability(estimate.getFloorProbability()));
    }
    if (!estimate.getFrame().isEmpty()) {
      json.put("frame", estimate.getFrame());
    }
    if (estimate.hasLat()) {
      json.set("lat", degrees(estimate.getLat()));
      json.set("lon", degrees(estimate.getLon()));
    }
    json.set("cov_xx", covariance(estimate.getCovXx()));
    json.set("cov_xy", covariance(estimate.getCovXy()));
    json.set("cov_yy", covariance(estimate.getCovYy()));
    if (estimate.hasCovZz()) {
      json.set("cov_zz", covariance(estimate.getCovZz()));
    }
    return estimate.hasLane() ? json.put("lane", estimate.getLane()) : json;
  }

  /** JSON cannot hold what is not a number, and one such value would spoil a whole message. */
  static boolean hasFloorProbability(Estimate estimate) {
    return estimate.hasFloorProbability() && Double.isFinite(estimate.getFloorProbability());
  }
}
