package org.swarmloc.devices.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.lifecycle.MqttClientDisconnectedContext;
import com.hivemq.client.mqtt.mqtt3.Mqtt3AsyncClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3ClientBuilder;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt3.message.auth.Mqtt3SimpleAuth;
import com.hivemq.client.mqtt.mqtt3.message.subscribe.suback.Mqtt3SubAckReturnCode;
import io.netty.handler.codec.http.websocketx.WebSocketHandshakeException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.swarmloc.protocol.text.Ids;

/**
 * A client of an outside broker, in MQTT 3.1.1. It connects, and reconnects, until it is closed.
 */
@SuppressWarnings("FutureReturnValueIgnored") // the listener hears of each failure
public final class MqttConnection implements AutoCloseable {
  /** A broker that has vanished is noticed within twice this. */
  private static final int KEEP_ALIVE_SECONDS = 15;

  private static final int CLOSE_SECONDS = 2;

  /** The longest id that every broker must take. */
  private static final int ID_LENGTH = 23;

  /** Hears what becomes of the connection. Only {@link #received} may block. */
  public interface Listener {
    /** Each time that it is connected and subscribed. */
    void connected();

    /** Each time that it is lost, refused or not made. The cause is fit to show. */
    void failed(String cause);

    /** Called by one thread, in the order of arrival. */
    default void received(MqttMessage message) {}
  }

  private final List<String> filters;
  private final List<String> paths;
  private final Listener listener;
  private final Mqtt3AsyncClient client;
  private final ExecutorService reader = Executors.newSingleThreadExecutor();
  private volatile boolean closed;

  /** Begins to connect, and returns at once. With no topic filters it only publishes. */
  public MqttConnection(BrokerAddress broker, List<String> filters, Listener listener) {
    this.filters = filters;
    this.paths = broker.paths();
    this.listener = listener;
    client =
        builder(broker)
            .addConnectedListener(context -> subscribe())
            .addDisconnectedListener(this::reconnect)
            .buildAsync();
    client.connectWith().keepAlive(KEEP_ALIVE_SECONDS).send();
  }

  private static Mqtt3ClientBuilder builder(BrokerAddress broker) {
    String id = ("swarmloc" + UUID.randomUUID()).replace("-", "").substring(0, ID_LENGTH);
    Mqtt3ClientBuilder builder =
        MqttClient.builder()
            .useMqttVersion3()
            .identifier(id)
            .serverHost(broker.host())
            .serverPort(broker.port());
    if (broker.user().isPresent()) {
      var login = Mqtt3SimpleAuth.builder().username(broker.user().get());
      builder =
          builder.simpleAuth(
              broker
                  .password()
                  .map(it -> login.password(it.getBytes(UTF_8)))
                  .orElse(login)
                  .build());
    }
    if (broker.isSecure()) {
      builder =
          builder.sslConfig().trustManagerFactory(broker.trust().orElse(null)).applySslConfig();
    }
    return broker.isWebSocket()
        ? builder.webSocketConfig().serverPath(broker.paths().get(0)).applyWebSocketConfig()
        : builder;
  }

  private void subscribe() {
    if (closed) {
      client.disconnect();
      return;
    }
    // Each connection is a new session, and the end of the last one ended its flow of messages.
    client.publishes(
        MqttGlobalPublishFilter.ALL,
        it ->
            listener.received(
                new MqttMessage(it.getTopic().toString(), it.getPayloadAsBytes(), it.isRetain())),
        task -> {
          synchronized (reader) {
            if (!reader.isShutdown()) {
              reader.execute(task);
            }
          }
        });
    CompletableFuture.allOf(
            filters.stream().map(this::subscribe).toArray(CompletableFuture<?>[]::new))
        .thenRun(listener::connected);
  }

  private CompletableFuture<?> subscribe(String filter) {
    return client
        .subscribeWith()
        .topicFilter(filter)
        .qos(MqttQos.AT_LEAST_ONCE)
        .send()
        .whenComplete(
            (granted, failure) -> {
              if (failure != null
                  || granted.getReturnCodes().contains(Mqtt3SubAckReturnCode.FAILURE)) {
                listener.failed("the broker did not grant the topic " + Ids.quote(filter));
              }
            });
  }

  private void reconnect(MqttClientDisconnectedContext context) {
    if (!closed) {
      var next = context.getReconnector();
      next.reconnect(true)
          .resubscribeIfSessionExpired(false)
          .delay(Backoff.millisAfter(next.getAttempts()), TimeUnit.MILLISECONDS);
      boolean mayBeElsewhere =
          Stream.iterate(context.getCause(), Objects::nonNull, Throwable::getCause)
              .anyMatch(WebSocketHandshakeException.class::isInstance);
      if (mayBeElsewhere) {
        String tried = next.getTransportConfig().getWebSocketConfig().orElseThrow().getServerPath();
        next.transportConfig()
            .webSocketConfig()
            .serverPath(paths.get((paths.indexOf(tried) + 1) % paths.size()))
            .applyWebSocketConfig()
            .applyTransportConfig();
      }
      if (!mayBeElsewhere || next.getAttempts() >= paths.size()) {
        listener.failed(causeOf(context.getCause()));
      }
    }
  }

  private static String causeOf(Throwable failure) {
    if (failure instanceof Mqtt3ConnAckException refusal) {
      String code = refusal.getMqttMessage().getReturnCode().name();
      return "the broker refuses: " + code.toLowerCase(Locale.ROOT).replace('_', ' ');
    }
    Throwable cause = failure.getCause();
    return cause == null
        ? Objects.requireNonNullElse(failure.getMessage(), failure.toString())
        : causeOf(cause);
  }

  public boolean isConnected() {
    return client.getState().isConnected();
  }

  /**
   * Sends a message. Nothing is queued while the broker is away: the result then fails at once.
   *
   * @param confirmed whether at QoS 1, so that the result waits until the broker has it
   * @throws IllegalArgumentException if its topic is empty or has a wildcard
   */
  public CompletableFuture<?> publish(MqttMessage message, boolean confirmed) {
    if (!isConnected()) {
      return CompletableFuture.failedFuture(new IOException("not connected to the broker"));
    }
    return client
        .publishWith()
        .topic(message.topic())
        .payload(message.payload())
        .retain(message.retained())
        .qos(confirmed ? MqttQos.AT_LEAST_ONCE : MqttQos.AT_MOST_ONCE)
        .send();
  }

  @Override
  public void close() {
    closed = true;
    client
        .disconnect()
        .orTimeout(CLOSE_SECONDS, TimeUnit.SECONDS)
        .exceptionally(notConnected -> null)
        .join();
    synchronized (reader) {
      reader.shutdown();
    }
  }
}
