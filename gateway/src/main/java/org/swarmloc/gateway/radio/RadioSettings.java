package org.swarmloc.gateway.radio;

import java.nio.file.Path;
import java.util.Optional;

/**
 * Where a server's radio map comes from.
 *
 * @param learnEvery seconds between rounds of learning from the recorded rows; 0 for none
 */
public record RadioSettings(Optional<Path> file, double learnEvery) {
  public static final RadioSettings NONE = new RadioSettings(Optional.empty(), 0);
}
