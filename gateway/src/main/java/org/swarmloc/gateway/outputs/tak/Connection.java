package org.swarmloc.gateway.outputs.tak;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;
import org.swarmloc.gateway.outputs.NetworkWaits;
import org.swarmloc.gateway.outputs.OutputChannel;

/** A stream to a TAK server, with nothing between its messages. */
final class Connection implements Wire {
  private interface Step {
    void run() throws IOException;
  }

  /**
   * FreeTAKServer takes the first bytes that it reads for one whole event, and for the client's
   * identity. So the greeting goes alone.
   */
  private static final Duration AFTER_GREETING = Duration.ofSeconds(1);

  private final Supplier<String> greeting;
  private final String host;
  private final int port;
  private final Optional<SSLContext> tls;

  /** Fair, so that an alert gets in between two positions. */
  private final Lock lock = new ReentrantLock(true);

  /** Below any TLS, whose own close would wait for a write that is stuck. */
  private volatile Socket plain = new Socket();

  /** Why the other end hung up. In TLS 1.3, only this tells that it refuses our certificate. */
  private final AtomicReference<@Nullable IOException> ending = new AtomicReference<>();

  private volatile boolean closed;
  private OutputStream out = OutputStream.nullOutputStream();
  private long connections;

  Connection(String host, int port, Optional<SSLContext> tls, Supplier<String> greeting) {
    this.greeting = greeting;
    this.host = host;
    this.port = port;
    this.tls = tls;
    hangUp(plain);
  }

  @Override
  public boolean repeatsFirstAlert() {
    return true;
  }

  @Override
  public long connect() throws IOException {
    lock.lock();
    try {
      if (closed) {
        throw new IOException("the server is stopping");
      }
      if (plain.isClosed()) {
        IOException unreported = ending.getAndSet(null);
        if (unreported != null) {
          throw unreported;
        }
        plain = new Socket();
        inTime(this::dial);
      }
      return connections;
    } finally {
      lock.unlock();
    }
  }

  private void dial() throws IOException {
    Socket below = plain;
    below.connect(new InetSocketAddress(host, port));
    below.setTcpNoDelay(true);
    Socket socket = tls.isPresent() ? secure(tls.get()) : below;
    out = socket.getOutputStream();
    connections++;
    var reader = new Thread(() -> drain(socket, below), "swarmloc-tak-reader");
    reader.setDaemon(true);
    reader.start();
    out.write(greeting.get().getBytes(UTF_8));
    try {
      Thread.sleep(AFTER_GREETING.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the server is stopping");
    }
  }

  private Socket secure(SSLContext context) throws IOException {
    var socket = (SSLSocket) context.getSocketFactory().createSocket(plain, host, port, true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    return socket;
  }

  /** A server sends everyone's events, and would drop a client that does not read them. */
  private void drain(Socket socket, Socket below) {
    try {
      socket.getInputStream().transferTo(OutputStream.nullOutputStream());
      ending.set(new IOException("it closed the connection"));
    } catch (IOException e) {
      if (!below.isClosed() || e instanceof SSLException) {
        ending.set(NetworkWaits.failure(e));
      }
    } finally {
      hangUp(below);
    }
  }

  @Override
  public void send(byte[] message) throws IOException {
    lock.lock();
    try {
      connect();
      inTime(() -> out.write(message));
    } finally {
      lock.unlock();
    }
  }

  /** A socket has no time limit for a write, so one that takes too long is closed. */
  private void inTime(Step step) throws IOException {
    Socket socket = plain;
    long seconds = OutputChannel.PATIENCE.toSeconds();
    var late = new CompletableFuture<Boolean>().completeOnTimeout(true, seconds, TimeUnit.SECONDS);
    var unused =
        late.thenAccept(
            tooLate -> {
              if (tooLate) {
                hangUp(socket);
              }
            });
    try {
      step.run();
    } catch (IOException e) {
      hangUp(socket);
      throw late.isDone()
          ? new IOException("it has taken nothing for " + seconds + " s", e)
          : NetworkWaits.failure(e);
    } finally {
      late.complete(false);
    }
  }

  private static void hangUp(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // It is of no more use either way.
    }
  }

  @Override
  public void close() {
    closed = true;
    hangUp(plain);
  }
}
