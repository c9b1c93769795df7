package org.swarmloc.cli.map;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A relay on loopback between the browser and the server, which a test can break. */
final class Cable implements AutoCloseable {
  enum State {
    WHOLE,
    /** Connections close. */
    CUT,
    /** Connections stay open and carry nothing, as when a tablet walks out of range. */
    DEAF
  }

  private final ServerSocket entry = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private volatile State state = State.WHOLE;

  Cable(URI server) throws IOException {
    threads.execute(() -> accept(server));
  }

  URI page() {
    return URI.create("http://127.0.0.1:" + entry.getLocalPort() + "/");
  }

  /** Mending closes the connections too, since they have lost bytes. */
  void set(State next) throws IOException {
    boolean closing = next != state && next != State.DEAF;
    state = next;
    while (closing && !sockets.isEmpty()) {
      sockets.remove().close();
    }
  }

  private void accept(URI server) {
    try {
      while (true) {
        Socket near = entry.accept();
        var far = new Socket(entry.getInetAddress(), server.getPort());
        sockets.add(near);
        threads.execute(() -> carry(near, far));
        threads.execute(() -> carry(far, near));
      }
    } catch (IOException closed) {
      // The test is over.
    }
  }

  private void carry(Socket from, Socket to) {
    var buffer = new byte[1 << 16];
    try (from;
        to) {
      InputStream in = from.getInputStream();
      for (int n = in.read(buffer); n >= 0 && state != State.CUT; n = in.read(buffer)) {
        if (state == State.WHOLE) {
          to.getOutputStream().write(buffer, 0, n);
        }
      }
    } catch (IOException closed) {
      // One end has gone, and the other is closed with it.
    }
  }

  @Override
  public void close() throws IOException {
    entry.close();
    set(State.CUT);
    threads.shutdown();
  }
}
