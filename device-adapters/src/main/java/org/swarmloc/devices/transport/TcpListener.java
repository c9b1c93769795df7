package org.swarmloc.devices.transport;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Takes connections from boards. Each has a thread, and is named by its address if need be. */
record TcpListener(Doorway doorway) implements Transport {
  static final String SCHEME = "tcp-listen";

  private static final int MAX_CONNECTIONS = 256;

  @Override
  public Runnable start(Device device) {
    ServerSocket server;
    try {
      server =
          new ServerSocket(
              doorway.address().getPort(), MAX_CONNECTIONS, doorway.address().getAddress());
    } catch (IOException e) {
      throw doorway.taken(SCHEME, e);
    }
    device.movedTo(doorway.url(SCHEME, server.getLocalPort()));
    Set<Socket> open = ConcurrentHashMap.newKeySet();
    Runnable stop = Redial.start(device, redial -> accept(server, open, device, redial));
    return () -> {
      Redial.closeQuietly(server);
      stop.run();
      open.forEach(Redial::closeQuietly);
    };
  }

  private void accept(ServerSocket server, Set<Socket> open, Device device, Redial redial)
      throws IOException {
    device.connected();
    while (!redial.isStopped()) {
      Socket socket = server.accept();
      if (!doorway.admits(socket.getInetAddress(), device)) {
        socket.close();
      } else if (open.size() >= MAX_CONNECTIONS) {
        device.skipped("too many connections", 1, "a port takes " + MAX_CONNECTIONS);
        socket.close();
      } else {
        open.add(socket);
        Redial.daemon(() -> read(socket, open, device)).start();
      }
    }
  }

  private static void read(Socket socket, Set<Socket> open, Device device) {
    String sender = socket.getInetAddress().getHostAddress();
    try (socket) {
      TcpClient.keepAlive(socket);
      new Feed(device, sender + ":" + socket.getPort(), Optional.of(sender))
          .drain(socket.getInputStream());
    } catch (IOException e) {
      device.note("the connection from " + sender + " broke: " + e.getMessage());
    } finally {
      open.remove(socket);
    }
  }

  @Override
  public String toString() {
    return doorway.url(SCHEME, doorway.address().getPort());
  }
}
