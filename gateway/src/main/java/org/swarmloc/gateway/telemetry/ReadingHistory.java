package org.swarmloc.gateway.telemetry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.sharing.ClusterStores;
import org.swarmloc.gateway.sharing.Peers;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.gateway.sharing.wire.Findings;
import org.swarmloc.gateway.sharing.wire.Search;
import org.swarmloc.gateway.storage.Records;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;

/**
 * Past readings. Each member stores those that it took, apart from the other measurements, of which
 * there are a thousand times as many.
 */
public final class ReadingHistory {
  private static final Peers.Topic<Search, Findings> SEARCH =
      new Peers.Topic<>("telemetry.search", Search.parser(), Findings.parser());

  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final int MAX_READINGS = 20_000;

  private record Bucket(String name, long index) {}

  private final Records stored;
  private final ClusterStores clusterStores;
  private final Peers peers;

  public ReadingHistory(Store store, ClusterStores clusterStores, Peers peers) {
    this.clusterStores = clusterStores;
    this.peers = peers;
    stored = store.expiringRecords("readings");
    peers.serve(SEARCH, (from, search) -> findHere(search));
  }

  void record(Measurement row) {
    String key =
        SharedTable.key(row.getNode(), row.getTelemetry().getName(), Decimals.time(row.getTime()));
    stored.queue(new Records.Entry(key, 0, row.getTime(), row.toByteString()));
  }

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.api("GET /nodes/{id}/telemetry", Role.VIEW, this::list)
            .withQuery("from", "to", "step")
            .in(Endpoint.Pool.STORAGE));
  }

  private HttpResponse list(Call call) {
    Query.Span span = call.query().span();
    Ids.fault(call.variable())
        .ifPresent(
            fault -> {
              throw new Problem(400, "the id " + fault);
            });
    var asked = Search.newBuilder().setNode(call.variable()).setFrom(span.from()).setTo(span.to());
    Search search = asked.setStep(call.query().number("step", 0.001, 1e9).orElse(0.001)).build();
    var others = peers.askAll(SEARCH, search, TIMEOUT);
    Map<Bucket, Measurement> found = new HashMap<>();
    Stream.concat(Stream.of(findHere(search)), others.join().stream())
        .forEach(part -> part.getRowsList().forEach(row -> keepLast(found, row, search)));
    if (found.size() > MAX_READINGS) {
      throw new Problem(
          400,
          "there are more than the limit of "
              + MAX_READINGS
              + " readings; shorten the span or give a step");
    }
    List<Measurement> rows = new ArrayList<>(found.values());
    rows.sort(
        Comparator.comparingDouble(Measurement::getTime)
            .thenComparing(it -> it.getTelemetry().getName()));
    return Replies.json(Lists.of(rows, ReadingHistory::document));
  }

  private static JsonNode document(Measurement row) {
    ObjectNode json = Replies.object().set("time", Numbers.seconds(row.getTime()));
    return json.put("name", row.getTelemetry().getName())
        .put("value", row.getTelemetry().getValue());
  }

  /** It stops just past the limit. */
  private Findings findHere(Search search) {
    clusterStores.flush();
    Map<Bucket, Measurement> found = new HashMap<>();
    Iterator<Records.Entry> entries =
        stored.between(SharedTable.key(search.getNode(), ""), search.getFrom(), search.getTo());
    while (entries.hasNext() && found.size() <= MAX_READINGS) {
      try {
        keepLast(found, Measurement.parseFrom(entries.next().body()), search);
      } catch (InvalidProtocolBufferException e) {
        throw new Problem(500, "a stored reading is damaged");
      }
    }
    return Findings.newBuilder().addAllRows(found.values()).build();
  }

  private static void keepLast(Map<Bucket, Measurement> found, Measurement row, Search search) {
    var bucket =
        new Bucket(
            row.getTelemetry().getName(), (long) Math.floor(row.getTime() / search.getStep()));
    found.merge(bucket, row, (a, b) -> a.getTime() > b.getTime() ? a : b);
  }
}
