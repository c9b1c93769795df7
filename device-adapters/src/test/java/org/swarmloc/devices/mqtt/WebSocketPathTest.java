package org.swarmloc.devices.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a broker that answers 404 at any path but its own, as EMQX does. */
@SuppressWarnings("FutureReturnValueIgnored")
class WebSocketPathTest {
  private static final class Broker extends SimpleChannelInboundHandler<Object> {
    @Override
    protected void channelRead0(ChannelHandlerContext client, Object message) {
      if (message instanceof HttpRequest) {
        client.writeAndFlush(
            new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.NOT_FOUND));
        client.close();
      } else if (message instanceof BinaryWebSocketFrame frame
          && frame.content().getByte(0) == 0x10) {
        client.writeAndFlush(
            new BinaryWebSocketFrame(Unpooled.wrappedBuffer(new byte[] {0x20, 2, 0, 0})));
      } else {
        client.close();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"/, ''", "/mqtt, ''", "/ws/v1, ?path=/ws/v1"})
  void theUsualPathsAreFoundAndAnotherCanBeNamed(String path, String settings) throws Exception {
    var loop = new NioEventLoopGroup(1);
    try {
      var pipeline =
          new ChannelInitializer<SocketChannel>() {
            @Override
            protected void initChannel(SocketChannel client) {
              client
                  .pipeline()
                  .addLast(
                      new HttpServerCodec(),
                      new HttpObjectAggregator(4096),
                      new WebSocketServerProtocolHandler(path, "mqtt"),
                      new Broker());
            }
          };
      var bound =
          new ServerBootstrap()
              .group(loop)
              .channel(NioServerSocketChannel.class)
              .childHandler(pipeline)
              .bind(InetAddress.getLoopbackAddress(), 0)
              .sync();
      int port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
      var outcome = new CompletableFuture<String>();
      var listener =
          new MqttConnection.Listener() {
            @Override
            public void connected() {
              outcome.complete("connected");
            }

            @Override
            public void failed(String cause) {
              outcome.complete(cause);
            }
          };
      var address = BrokerAddress.parse("test", "ws://127.0.0.1:" + port + settings);
      try (var unused = new MqttConnection(address, List.of(), listener)) {
        assertThat(outcome.get(60, TimeUnit.SECONDS)).isEqualTo("connected");
      }
    } finally {
      loop.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    }
  }

  @Test
  void aPathNeedsAWebSocket() {
    assertThatThrownBy(() -> BrokerAddress.parse("test", "mqtt://127.0.0.1?path=/mqtt"))
        .hasMessageContaining("ws or wss only");
  }
}
