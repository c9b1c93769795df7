package org.swarmloc.estimators.particles;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.swarmloc.protocol.BadInputException;

/** The format of a particle filter's saved state: its name, and the version that is written. */
public record SavedParticles(String filter, int version) {
  /**
   * Reads a state, given how to tell its filter's name, its version and whether it is whole.
   *
   * @throws BadInputException if it is damaged, newer, or of another filter
   */
  public <T> T parse(
      ByteString saved,
      Parser<T> parser,
      Function<T, String> filterOf,
      ToIntFunction<T> versionOf,
      Predicate<T> isWhole) {
    String place = "saved " + filter + " filter";
    String foreign = "damaged, or saved by another kind of filter";
    T state;
    try {
      state = parser.parseFrom(saved);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(place, foreign, e);
    }
    if (!filterOf.apply(state).equals(filter)) {
      throw new BadInputException(place, foreign);
    }
    long found = Integer.toUnsignedLong(versionOf.applyAsInt(state));
    if (found > version) {
      throw new BadInputException(
          place,
          ("format version " + found + " is newer than version " + version)
              + ", which this release reads");
    }
    if (!isWhole.test(state)) {
      throw new BadInputException(place, "damaged");
    }
    return state;
  }
}
