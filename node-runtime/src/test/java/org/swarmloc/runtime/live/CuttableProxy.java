package org.swarmloc.runtime.live;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A TCP proxy in front of each member, which can cut any direction between two of them. A member is
 * told by the loopback address that it calls from. A cut swallows bytes and resets nothing, and a
 * connection that has lost bytes stays dead, like one that TCP has backed off for minutes.
 */
final class CuttableProxy implements AutoCloseable {
  private final Set<List<Integer>> cuts = ConcurrentHashMap.newKeySet();
  private final List<AutoCloseable> sockets = new CopyOnWriteArrayList<>();

  static String callingAddress(int member) {
    return "127.0.0." + (10 + member);
  }

  /** Gives the port that leads to the member. */
  int front(int member, int port) throws IOException {
    var front = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    sockets.add(front);
    spawn(
        () -> {
          while (!front.isClosed()) {
            Socket caller = front.accept();
            spawn(() -> connect(caller, member, port));
          }
        });
    return front.getLocalPort();
  }

  void cutOneWay(int from, int to) {
    cuts.add(List.of(from, to));
  }

  void cut(int one, int... others) {
    for (int other : others) {
      cutOneWay(one, other);
      cutOneWay(other, one);
    }
  }

  void heal() {
    cuts.clear();
  }

  private void connect(Socket caller, int member, int port) throws IOException {
    List<Integer> link = List.of(caller.getInetAddress().getAddress()[3] - 10, member);
    try (caller;
        var callee = new Socket(InetAddress.getLoopbackAddress(), port)) {
      sockets.add(caller);
      caller.setTcpNoDelay(true);
      callee.setTcpNoDelay(true);
      var dead = new AtomicBoolean();
      spawn(
          () -> {
            try {
              callee.getInputStream().transferTo(caller.getOutputStream());
            } finally {
              if (!dead.get()) {
                caller.close();
              }
            }
          });
      byte[] bytes = new byte[1 << 16];
      for (int count; (count = caller.getInputStream().read(bytes)) >= 0; ) {
        dead.compareAndSet(false, cuts.contains(link));
        if (!dead.get()) {
          callee.getOutputStream().write(bytes, 0, count);
        }
      }
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void spawn(Work work) {
    var thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // One end has gone, which the other learns when its socket closes.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws Exception {
    for (AutoCloseable socket : sockets) {
      socket.close();
    }
  }
}
