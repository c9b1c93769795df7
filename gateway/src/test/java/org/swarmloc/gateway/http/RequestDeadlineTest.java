package org.swarmloc.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.http.javadsl.Http;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.ws.Message;
import org.apache.pekko.http.javadsl.model.ws.TextMessage;
import org.apache.pekko.http.javadsl.model.ws.WebSocket;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class RequestDeadlineTest {
  private static final Duration SHORT = Duration.ofMillis(100);
  private static final Duration SLOW = SHORT.multipliedBy(4);
  private static final Duration LONG = Duration.ofMinutes(10);

  private static HttpActors actors;

  @BeforeAll
  static void start() {
    actors = HttpActors.start();
  }

  @AfterAll
  static void stop() {
    actors.close();
  }

  /** The answer begins after the deadline, and so does its body. */
  private static CompletionStage<HttpResponse> slowly(HttpRequest request) {
    var late = Source.single(ByteString.fromString("late")).initialDelay(SLOW);
    Source<Message, ?> messages = late.map(it -> TextMessage.create(it.utf8String()));
    HttpResponse answer =
        request.getUri().getPathString().equals("/socket")
            ? WebSocket.handleWebSocketRequestWith(
                request, Flow.fromSinkAndSource(Sink.ignore(), messages))
            : HttpResponse.create()
                .withEntity(HttpEntities.createChunked(ContentTypes.TEXT_PLAIN_UTF8, late));
    return new CompletableFuture<HttpResponse>()
        .completeOnTimeout(answer, SLOW.toMillis(), TimeUnit.MILLISECONDS);
  }

  private static int listen(Duration first, Duration between) {
    return Http.get(actors.system())
        .newServerAt("127.0.0.1", 0)
        .bindFlow(RequestDeadline.around(RequestDeadlineTest::slowly, first, between))
        .toCompletableFuture()
        .join()
        .localAddress()
        .getPort();
  }

  private static Socket sending(int port, String text) throws IOException {
    var socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  /** Too slowly for the limit on a header's length to end it within the test's time. */
  private static void assertDroppedWhileTrickling(Socket socket) {
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 3000; i++) {
                socket.getOutputStream().write('a');
                Thread.sleep(10);
              }
            })
        .isInstanceOf(IOException.class);
  }

  @Test
  void clientsThatTrickleTheirFirstHeadersAreDropped() throws IOException {
    int port = listen(SHORT, LONG);
    List<Socket> sockets = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      sockets.add(sending(port, "GET / HTTP/1.1\r\nX-Slow: "));
    }
    assertDroppedWhileTrickling(sockets.get(299));
    for (Socket socket : sockets) {
      try (socket) {
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
      } catch (SocketException reset) {
        assertThat(reset).hasMessageContaining("reset");
      }
    }
  }

  @Test
  void soIsOneThatTricklesItsSecondButItsSlowAnswerArrivesWhole() throws IOException {
    String requests = "GET / HTTP/1.1\r\nHost: a\r\n\r\nGET / HTTP/1.1\r\nX-Slow: ";
    try (Socket socket = sending(listen(LONG, SHORT), requests)) {
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains("late")
          .endsWith("0\r\n\r\n");
    }
  }

  @Test
  void aWebSocketOutlastsTheDeadline() throws IOException {
    String request =
        """
        GET /socket HTTP/1.1\r
        Host: a\r
        Upgrade: websocket\r
        Connection: Upgrade\r
        Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r
        Sec-WebSocket-Version: 13\r
        \r
        """;
    try (Socket socket = sending(listen(LONG, SHORT), request)) {
      var received = new StringBuilder();
      for (int next = 0; next >= 0 && received.indexOf("late") < 0; received.append((char) next)) {
        next = socket.getInputStream().read();
      }
      assertThat(received).contains("101", "late");
    }
  }
}
