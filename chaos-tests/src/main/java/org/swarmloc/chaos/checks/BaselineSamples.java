package org.swarmloc.chaos.checks;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.swarmloc.chaos.history.History;
import org.swarmloc.chaos.history.Promises;
import org.swarmloc.chaos.history.Sample;

/** Finds what the run without faults showed of the same body at the same time. */
final class BaselineSamples {
  private record Key(String body, int look) {}

  private record Seen(Sample sample, double answeredSince) {}

  private final Map<Key, Seen> seen = new HashMap<>();

  BaselineSamples(History calm) {
    for (Sample sample : calm.samples()) {
      if (sample.isAnswered()) {
        Seen before = seen.get(new Key(sample.device().body(), sample.look() - 1));
        seen.put(
            key(sample), new Seen(sample, before == null ? sample.time() : before.answeredSince()));
      }
    }
  }

  /** Empty unless the body was answered there. */
  Optional<Sample> twin(Sample sample) {
    return Optional.ofNullable(seen.get(key(sample))).map(Seen::sample);
  }

  /** Whether the measurements allow a position: without faults there has been one for a while. */
  boolean isPlaceable(Sample sample) {
    Seen twin = seen.get(key(sample));
    return twin != null && sample.time() - twin.answeredSince() >= Promises.JOINING;
  }

  private static Key key(Sample sample) {
    return new Key(sample.device().body(), sample.look());
  }
}
