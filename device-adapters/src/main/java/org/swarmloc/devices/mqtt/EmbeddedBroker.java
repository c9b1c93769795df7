package org.swarmloc.devices.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.swarmloc.protocol.BadInputException;

/**
 * A broker that devices publish to, in MQTT 3.1, 3.1.1 or 5. They can subscribe to nothing but a
 * node's orders and one another's settings, so a lost device gives no positions away. It keeps
 * nothing on disk.
 */
public final class EmbeddedBroker implements AutoCloseable {
  /** In bytes: a phone's batch of some seconds. */
  static final int MAX_MESSAGE = 1 << 20;

  /** The longest that the protocol allows. Version 3.1 had 23, which few clients keep to. */
  private static final int MAX_CLIENT_ID = 0xFFFF;

  private static final int CLOSE_SECONDS = 5;

  /**
   * Where it listens, and whom it lets in.
   *
   * @param passwords says which are right; if empty, none is asked for
   */
  public record Settings(
      InetSocketAddress address, Optional<SSLContext> tls, Optional<Predicate<String>> passwords) {}

  private final EventLoopGroup loop =
      new NioEventLoopGroup(1, new DefaultThreadFactory("swarmloc-broker"));
  private final KeptSessions sessions = new KeptSessions();
  private final SharedTopics shared;
  private final Channel listener;

  /**
   * Returns once it listens. One thread gives each message to {@code out}, and then confirms it.
   *
   * @param sharedFilters the topics that devices may subscribe to
   */
  public EmbeddedBroker(Settings settings, List<String> sharedFilters, Consumer<MqttMessage> out) {
    shared = new SharedTopics(sharedFilters);
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel client) {
                    settings.tls().ifPresent(tls -> client.pipeline().addLast(secured(tls)));
                    client
                        .pipeline()
                        .addLast(
                            new MqttDecoder(MAX_MESSAGE, MAX_CLIENT_ID),
                            MqttEncoder.INSTANCE,
                            new BrokerSession(client, settings.passwords(), sessions, shared, out));
                  }
                })
            .bind(settings.address())
            .awaitUninterruptibly();
    listener = bound.channel();
    if (!bound.isSuccess()) {
      close();
      throw new BadInputException(
          "--mqtt-port " + settings.address().getPort(),
          "cannot listen: " + bound.cause().getMessage(),
          bound.cause());
    }
  }

  private static SslHandler secured(SSLContext tls) {
    SSLEngine engine = tls.createSSLEngine();
    engine.setUseClientMode(false);
    return new SslHandler(engine);
  }

  /** Publishes a node's orders, retained, under its id as one level of a topic. */
  public void offerOrders(String level, String json) {
    try {
      loop.execute(() -> shared.offerOrders(level, json.getBytes(UTF_8)));
    } catch (RejectedExecutionException closed) {
      // There is no one left to hear them.
    }
  }

  public int port() {
    return ((InetSocketAddress) listener.localAddress()).getPort();
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS)
        .awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
  }
}
