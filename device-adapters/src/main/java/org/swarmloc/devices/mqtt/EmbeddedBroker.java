package org.swarmloc.devices.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.moquette.BrokerConstants;
import io.moquette.broker.Server;
import io.moquette.broker.config.IConfig;
import io.moquette.broker.config.MemoryConfig;
import io.moquette.broker.security.IAuthorizatorPolicy;
import io.moquette.broker.subscriptions.Topic;
import io.moquette.interception.AbstractInterceptHandler;
import io.moquette.interception.messages.InterceptPublishMessage;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/**
 * A broker that devices publish to. They may subscribe to nothing but a node's orders, so a lost
 * device gives no positions away. It keeps nothing on disk.
 */
public final class EmbeddedBroker implements AutoCloseable {
  /** In bytes: a phone's batch of some seconds. */
  private static final int MAX_MESSAGE = 1 << 20;

  private static final String ORDERS = "swarmloc/orders/";

  /**
   * Where it listens, and whom it lets in.
   *
   * @param passwords says which are right; if empty, none is asked for
   */
  public record Settings(
      InetSocketAddress address, Optional<SSLContext> tls, Optional<Predicate<String>> passwords) {}

  private final Server server = new Server();
  private final int port;

  /** Returns once it listens. One thread gives each message to {@code out}. */
  public EmbeddedBroker(Settings settings, Consumer<MqttMessage> out) {
    InetSocketAddress address = settings.address();
    // Moquette leaves its threads running if it cannot bind.
    try (var trial = new ServerSocket(address.getPort(), 1, address.getAddress())) {
      port = trial.getLocalPort();
    } catch (IOException e) {
      throw new BadInputException(
          "--mqtt-port " + address.getPort(), "cannot listen: " + e.getMessage(), e);
    }
    try {
      server.startServer(
          new MemoryConfig(properties(settings, port)),
          List.of(new Relay(out)),
          () ->
              new JdkSslContext(
                  settings.tls().orElseThrow(),
                  false,
                  null,
                  IdentityCipherSuiteFilter.INSTANCE,
                  null,
                  ClientAuth.NONE,
                  null,
                  false),
          (client, user, password) ->
              settings
                  .passwords()
                  .map(right -> password != null && right.test(new String(password, UTF_8)))
                  .orElse(true),
          new DevicePolicy());
    } catch (IOException e) {
      throw TextInput.failure("the embedded broker", e);
    }
  }

  static Properties properties(Settings settings, int port) {
    var properties = new Properties();
    // Left on, Moquette reports each start to its makers.
    properties.setProperty(IConfig.ENABLE_TELEMETRY_NAME, "false");
    properties.setProperty(IConfig.PERSISTENCE_ENABLED_PROPERTY_NAME, "false");
    properties.setProperty(IConfig.PERSISTENT_CLIENT_EXPIRATION_PROPERTY_NAME, "1h");
    properties.setProperty(
        IConfig.HOST_PROPERTY_NAME, settings.address().getAddress().getHostAddress());
    properties.setProperty(IConfig.PORT_PROPERTY_NAME, BrokerConstants.DISABLED_PORT_BIND);
    properties.setProperty(
        IConfig.WEB_SOCKET_PORT_PROPERTY_NAME, BrokerConstants.DISABLED_PORT_BIND);
    properties.setProperty(
        settings.tls().isPresent() ? IConfig.SSL_PORT_PROPERTY_NAME : IConfig.PORT_PROPERTY_NAME,
        Integer.toString(port));
    properties.setProperty(
        IConfig.ALLOW_ANONYMOUS_PROPERTY_NAME, Boolean.toString(settings.passwords().isEmpty()));
    properties.setProperty(BrokerConstants.ALLOW_ZERO_BYTE_CLIENT_ID_PROPERTY_NAME, "true");
    properties.setProperty(IConfig.NETTY_MAX_BYTES_PROPERTY_NAME, Integer.toString(MAX_MESSAGE));
    return properties;
  }

  /** Publishes a node's orders, retained, under its id as one level of a topic. */
  public void offerOrders(String level, String json) {
    var message = MqttMessageBuilders.publish().topicName(ORDERS + level).retained(true);
    var unused =
        server.internalPublish(
            message.qos(MqttQoS.AT_LEAST_ONCE).payload(Unpooled.copiedBuffer(json, UTF_8)).build(),
            "swarmloc");
  }

  public int port() {
    return port;
  }

  @Override
  public void close() {
    server.stopServer();
  }

  private static final class Relay extends AbstractInterceptHandler {
    private final Consumer<MqttMessage> out;

    Relay(Consumer<MqttMessage> out) {
      this.out = out;
    }

    @Override
    public String getID() {
      return "swarmloc";
    }

    @Override
    public Class<?>[] getInterceptedMessageTypes() {
      return new Class<?>[] {InterceptPublishMessage.class};
    }

    @Override
    public void onPublish(InterceptPublishMessage message) {
      byte[] payload = ByteBufUtil.getBytes(message.getPayload());
      message.getPayload().release();
      out.accept(new MqttMessage(message.getTopicName(), payload, false));
    }

    @Override
    public void onSessionLoopError(Throwable error) {
      // Moquette has logged it.
    }
  }

  private static final class DevicePolicy implements IAuthorizatorPolicy {
    @Override
    public boolean canWrite(Topic topic, String user, String client) {
      return !topic.toString().startsWith(ORDERS);
    }

    @Override
    public boolean canRead(Topic topic, String user, String client) {
      return topic.toString().matches(ORDERS + "[^/+#]+");
    }
  }
}
