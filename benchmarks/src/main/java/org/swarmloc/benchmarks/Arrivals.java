package org.swarmloc.benchmarks;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.WebSocket;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.Measurement;

/** Times each row, from when it was due until the stream shows that its node has had it. */
final class Arrivals implements WebSocket.Listener {
  private static final JsonFactory JSON = new JsonFactory();

  /** In seconds: the stream's times are rounded. */
  private static final double ROUNDING = 0.001;

  private final Map<String, Deque<Double>> awaited = new HashMap<>();
  private final StringBuilder message = new StringBuilder();
  private DoubleStream.Builder delays = DoubleStream.builder();
  private int waiting;

  synchronized void expect(List<Measurement> rows) {
    rows.forEach(
        row -> awaited.computeIfAbsent(row.getNode(), id -> new ArrayDeque<>()).add(row.getTime()));
    waiting += rows.size();
  }

  /** The server has refused these. */
  synchronized void cancel(List<Measurement> rows) {
    for (Measurement row : rows) {
      Deque<Double> times = awaited.get(row.getNode());
      waiting -= times != null && times.removeLastOccurrence(row.getTime()) ? 1 : 0;
    }
  }

  synchronized int waiting() {
    return waiting;
  }

  /** In seconds, ascending, of the rows that have come since the last call. */
  synchronized double[] takeDelays() {
    double[] sorted = delays.build().sorted().toArray();
    delays = DoubleStream.builder();
    return sorted;
  }

  @Override
  public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
    message.append(part);
    if (last) {
      read(message.toString(), Fleet.now());
      message.setLength(0);
    }
    socket.request(1);
    return null;
  }

  private void read(String text, double now) {
    try (JsonParser json = JSON.createParser(text)) {
      String id = "";
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING && "id".equals(json.currentName())) {
          id = json.getText();
        } else if (token.isNumeric() && "last_heard".equals(json.currentName())) {
          arrive(id, json.getDoubleValue(), now);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private synchronized void arrive(String node, double heard, double now) {
    Deque<Double> times = awaited.get(node);
    while (times != null && !times.isEmpty() && times.element() <= heard + ROUNDING) {
      delays.add(now - times.remove());
      waiting--;
    }
  }
}
