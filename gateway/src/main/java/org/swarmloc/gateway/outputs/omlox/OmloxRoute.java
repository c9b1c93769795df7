package org.swarmloc.gateway.outputs.omlox;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.pekko.NotUsed;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.ws.Message;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Source;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.stream.Sockets;
import org.swarmloc.gateway.stream.Subscription;

/** The WebSocket, at the path where omlox clients look for it. */
public record OmloxRoute(Sockets sockets, Subscription.Sources sources) {
  private static final Duration PERIOD = Duration.ofMillis(200);

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.forApps(
            "GET /v2/ws/socket", Role.VIEW, call -> CompletableFuture.completedStage(open(call))));
  }

  private HttpResponse open(Call call) {
    var session = new Session(sources.situation(), sources.events());
    Supplier<List<String>> poll = () -> session.poll().stream().map(JsonNode::toString).toList();
    return sockets.open(
        call,
        () ->
            Flow.of(Message.class)
                .flatMapConcat(OmloxRoute::text)
                .<Supplier<List<String>>>map(text -> () -> List.of(session.answer(text).toString()))
                .merge(Source.tick(Duration.ZERO, PERIOD, poll), true));
  }

  /** Reads a message to its end, and keeps no more than shows it to be too long. */
  private static Source<String, NotUsed> text(Message message) {
    Source<String, ?> parts =
        message.isText()
            ? message.asTextMessage().getStreamedText()
            : message.asBinaryMessage().getStreamedData().map(bytes -> bytes.utf8String());
    return parts
        .fold("", (all, part) -> all.length() > Session.MAX_MESSAGE ? all : all + part)
        .mapMaterializedValue(ignored -> NotUsed.getInstance());
  }
}
