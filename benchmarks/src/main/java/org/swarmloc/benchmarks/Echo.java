package org.swarmloc.benchmarks;

import com.google.protobuf.InvalidProtocolBufferException;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.ws.Message;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.swarmloc.gateway.ListenSettings;
import org.swarmloc.gateway.access.Hosts;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Sessions;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.AccessCheck;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.HttpActors;
import org.swarmloc.gateway.http.HttpServer;
import org.swarmloc.gateway.http.RefusedSenders;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.routes.IngestRoute;
import org.swarmloc.gateway.situation.ServerFaults;
import org.swarmloc.gateway.stream.Sockets;
import org.swarmloc.protocol.MeasurementBatch;

/** The product's HTTP server, sending each row's node and time straight to one WebSocket. */
final class Echo implements AutoCloseable {
  private static final int QUEUE = 10_000;

  private final HttpActors actors = HttpActors.start();
  private final ServerFaults faults = new ServerFaults(Fleet::now);
  private final AccessCheck access = new AccessCheck(Sessions.NONE, new Hosts(List.of(), true));
  private final Sockets sockets = new Sockets(actors.system(), faults, access);
  private final CompletableFuture<BoundedSourceQueue<Supplier<List<String>>>> client =
      new CompletableFuture<>();
  private final HttpServer server;

  Echo() {
    var api =
        new HttpServer.Api(
            List.of(
                Endpoint.api("POST /measurements", Role.SEND, this::take)
                    .withBody(IngestRoute.MAX_BODY)
                    .in(Endpoint.Pool.INGEST),
                Endpoint.api("GET /stream", Role.VIEW, this::open)),
            access,
            new RefusedSenders(Fleet::now),
            Optional.empty(),
            new SimpleMeterRegistry(),
            faults);
    server =
        new HttpServer(
            actors.system(), ListenSettings.loopback(0).address(), Optional.empty(), api);
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.port() + "/");
  }

  private HttpResponse open(Call call) {
    var source = Source.<Supplier<List<String>>>queue(QUEUE).mapMaterializedValue(client::complete);
    return sockets.open(call, () -> Flow.fromSinkAndSource(Sink.<Message>ignore(), source));
  }

  private HttpResponse take(Call call) {
    try {
      var nodes =
          Lists.of(
              MeasurementBatch.parseFrom(call.body().toArray()).getMeasurementsList(),
              row ->
                  Replies.object()
                      .put("id", row.getNode())
                      .set("last_heard", Numbers.seconds(row.getTime())));
      client.join().offer(() -> List.of(nodes.toString()));
      return Replies.json(Replies.object()).withStatus(202);
    } catch (InvalidProtocolBufferException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    sockets.close();
    server.close();
    actors.close();
  }
}
