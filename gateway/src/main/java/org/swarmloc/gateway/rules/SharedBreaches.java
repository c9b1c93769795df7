package org.swarmloc.gateway.rules;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.protocol.Event;

/** Breaches that outlast a restart, and that a node's next owner knows of. */
public final class SharedBreaches implements Breaches {
  /** A breach that lasts longer is announced again. */
  private static final Duration LIFETIME = Duration.ofDays(1);

  record Breach(double since) {}

  private record Subject(String rule, String node) {}

  private final SharedTable<Breach> table;
  private final Consumer<Event> events;
  private final DoubleSupplier clock;

  /** The table again, for a question that every position asks. */
  private final Map<Subject, Set<String>> others = new ConcurrentHashMap<>();

  public SharedBreaches(SharedRecords records, Consumer<Event> events, DoubleSupplier clock) {
    this.events = events;
    this.clock = clock;
    table = records.table("breaches", Breach.class, LIFETIME);
    table.onChange(this::index);
    table.all().keySet().forEach(this::index);
  }

  private void index(String key) {
    List<String> parts = SharedTable.parts(key);
    others.compute(
        new Subject(parts.get(0), parts.get(1)),
        (subject, earlier) -> {
          var present = table.under(SharedTable.key(subject.rule(), subject.node())).keySet();
          return present.isEmpty() ? null : present;
        });
  }

  @Override
  public Set<String> of(String rule, String node) {
    return others.getOrDefault(new Subject(rule, node), Set.of());
  }

  @Override
  public void begin(String rule, Event.Builder event) {
    events.accept(event.setTime(clock.getAsDouble()).setAlert(true).build());
    beginQuietly(rule, event.getNode(), event.getOther());
  }

  @Override
  public void beginQuietly(String rule, String node, String other) {
    table.put(SharedTable.key(rule, node, other), new Breach(clock.getAsDouble()));
  }

  @Override
  public void end(String rule, String node, String other) {
    table.remove(SharedTable.key(rule, node, other));
  }
}
