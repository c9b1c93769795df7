package org.swarmloc.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** A client of the stream that keeps all it hears, and can stop reading. */
public final class Listener implements WebSocket.Listener, AutoCloseable {
  private final List<JsonNode> messages = new CopyOnWriteArrayList<>();
  private final StringBuilder partial = new StringBuilder();
  private final WebSocket socket;
  private volatile boolean stalled;

  public Listener(Client client, String query) {
    this(client, client.uri("stream" + query));
  }

  Listener(Client client, URI uri) {
    var builder = Client.HTTP.newWebSocketBuilder();
    for (int i = 0; i < client.headers().size(); i += 2) {
      builder.header(client.headers().get(i), client.headers().get(i + 1));
    }
    String url = uri.toString().replaceFirst("http", "ws");
    socket = builder.buildAsync(URI.create(url), this).join();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      messages.add(Client.parse(partial.toString()));
      partial.setLength(0);
    }
    if (!stalled) {
      from.request(1);
    }
    return null;
  }

  /** Single quotes stand for double ones. */
  void say(String message) {
    socket.sendText(message.replace('\'', '"'), true).join();
  }

  List<JsonNode> messages() {
    return messages;
  }

  public void stall() {
    stalled = true;
  }

  /** Keeps a stalled connection from being closed as idle, however slow the test runs. */
  public void showLife() {
    socket.sendPong(ByteBuffer.allocate(0)).join();
  }

  public void resume() {
    stalled = false;
    socket.request(1);
  }

  public List<JsonNode> all(String type) {
    return messages.stream().filter(it -> it.get("type").asText().equals(type)).toList();
  }

  /** Waits for the first such message. */
  public JsonNode first(String type, Predicate<JsonNode> condition) {
    return Client.patiently()
        .until(() -> all(type).stream().filter(condition).findFirst(), it -> it.isPresent())
        .orElseThrow();
  }

  public JsonNode first(String type) {
    return first(type, any -> true);
  }

  /** The events of one type that have been streamed, in order. */
  public List<JsonNode> events(String type) {
    return all("events").stream()
        .flatMap(message -> message.get("events").valueStream())
        .filter(event -> event.get("type").asText().equals(type))
        .toList();
  }

  @Override
  public void close() {
    socket.abort();
  }
}
