package org.swarmloc.runtime.live;

import java.util.OptionalDouble;

/**
 * What a live swarm is holding back.
 *
 * @param strangers the ids that have been heard too little to become nodes
 * @param turnedAway how often, since the start, the limit of nodes has kept one out or put one out
 * @param mapProgress from 0 to 1, while a signal map is taking long to build
 */
public record Strain(int strangers, long turnedAway, OptionalDouble mapProgress) {
  public static final Strain NONE = new Strain(0, 0, OptionalDouble.empty());
}
