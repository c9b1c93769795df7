package org.swarmloc.gateway.telemetry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Optional;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.rules.Thresholds;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.wire.NodeStatus;

/** Each node's latest reading of each name, on every member. Thread-safe. */
public final class LatestReadings {
  static final int MAX_NAMES = 32;

  private static final Duration LIFETIME = Duration.ofDays(7);

  record Reading(double value, double time) {}

  private final SharedTable<Reading> table;
  private final ReadingHistory history;
  private final Situation situation;
  private final Thresholds thresholds;

  public LatestReadings(
      SharedRecords records, ReadingHistory history, Situation situation, Thresholds thresholds) {
    this.history = history;
    this.situation = situation;
    this.thresholds = thresholds;
    table = records.table("telemetry", Reading.class, LIFETIME);
    table.onChange(key -> situation.nodes().touch(SharedTable.parts(key).get(0), situation.now()));
  }

  /** Gives the reason if the row is refused. One that is overtaken goes to the history alone. */
  public Optional<String> take(Measurement row) {
    String name = row.getTelemetry().getName();
    String key = SharedTable.key(row.getNode(), name);
    Optional<String> fault = Ids.fault(name);
    if (fault.isPresent()) {
      return fault.map(it -> "name " + it);
    }
    if (table.get(key).isEmpty() && table.under(row.getNode()).size() >= MAX_NAMES) {
      return Optional.of("the node is at its limit of " + MAX_NAMES + " names of readings");
    }
    history.record(row);
    if (table.putAsOf(
        row.getTime(), key, new Reading(row.getTelemetry().getValue(), row.getTime()))) {
      Optional<Estimate> at =
          situation
              .nodes()
              .get(row.getNode())
              .map(NodeView::status)
              .filter(NodeStatus::hasMeasured)
              .map(NodeStatus::getMeasured);
      thresholds.judge(situation.site().site(), row, at);
    }
    return Optional.empty();
  }

  public void addTo(ObjectNode json, String node) {
    table
        .under(node)
        .forEach(
            (name, reading) ->
                json.withObjectProperty("telemetry")
                    .putObject(name)
                    .put("value", reading.value())
                    .set("time", Numbers.seconds(reading.time())));
  }
}
