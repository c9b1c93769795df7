package org.swarmloc.gateway.http;

import com.typesafe.config.Config;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import javax.net.ssl.SSLContext;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.ConnectionContext;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.ServerBinding;
import org.apache.pekko.http.javadsl.ServerBuilder;
import org.swarmloc.gateway.situation.ServerFaults;
import org.swarmloc.protocol.BadInputException;

/** A listening socket in front of a table of endpoints. */
public final class HttpServer implements AutoCloseable {
  /** How long requests under way get to finish when the server stops. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  /** What is served, and to whom. */
  public record Api(
      List<Endpoint> endpoints,
      AccessCheck access,
      RefusedSenders refused,
      Optional<Tiles> tiles,
      MeterRegistry meters,
      ServerFaults faults) {}

  private final RequestPools pools;
  private final ServerBinding binding;

  /** The system is that of {@link HttpActors}. */
  public HttpServer(
      ActorSystem<?> system, InetSocketAddress address, Optional<SSLContext> tls, Api api) {
    Config config = system.settings().config();
    pools = new RequestPools(config.getInt("pekko.http.server.max-connections"));
    var dispatcher = new Dispatcher(api, new Bodies(system), pools);
    ServerBuilder plain =
        Http.get(system).newServerAt(address.getAddress().getHostAddress(), address.getPort());
    ServerBuilder server =
        tls.map(context -> plain.enableHttps(ConnectionContext.httpsServer(context))).orElse(plain);
    try {
      binding =
          server
              .bindFlow(
                  RequestDeadline.around(
                      dispatcher::answer,
                      config.getDuration("swarmloc.http.first-request"),
                      config.getDuration("swarmloc.http.next-request")))
              .toCompletableFuture()
              .join();
    } catch (CompletionException e) {
      pools.close();
      throw cannotListen(address, e);
    }
  }

  /** Fails at once, before anything is started or stored, if the address cannot be had. */
  public static void requireFree(InetSocketAddress address) {
    try (var socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(address);
    } catch (IOException e) {
      throw cannotListen(address, e);
    }
  }

  private static BadInputException cannotListen(InetSocketAddress address, Exception failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return new BadInputException(
        address.getHostString() + ":" + address.getPort(),
        "cannot listen there (" + cause.getMessage() + "); choose another --port or --bind",
        failure);
  }

  public int port() {
    return binding.localAddress().getPort();
  }

  @Override
  public void close() {
    binding.terminate(GRACE).toCompletableFuture().join();
    pools.close();
  }
}
