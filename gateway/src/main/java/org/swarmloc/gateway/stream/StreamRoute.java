package org.swarmloc.gateway.stream;

import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.apache.pekko.NotUsed;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.ws.Message;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.sharing.SharedEvents;
import org.swarmloc.gateway.storage.StorageException;

/** The map's WebSocket. A tick that finds a client's socket full is dropped. */
public record StreamRoute(Sockets sockets, Subscription.Sources sources, SharedEvents events) {
  /** Between two polls for a client that keeps up. */
  private static final Duration PERIOD = Duration.ofSeconds(1).dividedBy(Subscription.RATE);

  public List<Endpoint> endpoints() {
    return List.of(Endpoint.api("GET /stream", Role.VIEW, this::open).withQuery("after"));
  }

  private HttpResponse open(Call call) {
    return sockets.open(
        call,
        () -> {
          OptionalLong after =
              call.query().text("after").stream().mapToLong(this::sequenceOf).findAny();
          Supplier<List<String>> poll = new Subscription(sources, call.role(), after)::poll;
          return Flow.fromSinkAndSourceCoupled(
              ignoring(), Source.tick(Duration.ZERO, PERIOD, poll));
        });
  }

  /** Where the id is not known, or cannot be looked up, sending everything loses nothing. */
  private long sequenceOf(String id) {
    try {
      return id.matches("[\\w-]+") ? events.resumeAfter(id) : 0;
    } catch (StorageException e) {
      return 0;
    }
  }

  /** A message that is not read to its end would block the frames behind it. */
  private static Sink<Message, NotUsed> ignoring() {
    return Flow.of(Message.class)
        .flatMapConcat(
            message ->
                message.isText()
                    ? message
                        .asTextMessage()
                        .getStreamedText()
                        .map(part -> true)
                        .mapMaterializedValue(Object.class::cast)
                    : message
                        .asBinaryMessage()
                        .getStreamedData()
                        .map(part -> true)
                        .mapMaterializedValue(Object.class::cast))
        .to(Sink.ignore());
  }
}
