package org.swarmloc.gateway.outputs;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;

/** Reads what follows the {@code ?} in the address of a destination. */
public final class DestinationOptions {
  private static final double SHORTEST_PERIOD = 0.1;

  /** A node is stale after this many seconds, so a longer period could pass over one. */
  private static final double LONGEST_PERIOD = 10;

  private static final int MAX_SECRET = 4096;

  private DestinationOptions() {}

  public static void requireKnown(String place, Parameters given, Set<String> known) {
    for (String name : given.names()) {
      if (!known.contains(name)) {
        throw new BadInputException(
            place,
            "there is no setting "
                + Ids.quote(name)
                + "; there are "
                + String.join(", ", new TreeSet<>(known)));
      }
    }
  }

  /** The setting {@code every}. */
  public static Duration period(String place, Parameters given) {
    String text = given.first("every").orElse("1");
    double seconds = text.matches("\\d*\\.?\\d+") ? Double.parseDouble(text) : 0;
    if (seconds < SHORTEST_PERIOD || seconds > LONGEST_PERIOD) {
      throw new BadInputException(
          place, "every is " + Ids.quote(text) + "; it must be 0.1 to 10 seconds");
    }
    return Duration.ofMillis(Math.round(1000 * seconds));
  }

  /** The text of a file, without spaces and line ends around it. */
  public static String secret(Path file) {
    return Ids.trim(TextInput.read(file, MAX_SECRET));
  }
}
