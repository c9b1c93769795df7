package org.swarmloc.gateway.outputs.tak;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketException;
import org.swarmloc.gateway.outputs.NetworkWaits;

/** A message in each datagram, to one host or a multicast group. */
final class Datagrams implements Wire {
  private final String host;
  private final int port;
  private final DatagramSocket socket;

  Datagrams(String host, int port) {
    this.host = host;
    this.port = port;
    try {
      socket = new DatagramSocket();
    } catch (SocketException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public long connect() {
    return 0;
  }

  @Override
  public void send(byte[] message) throws IOException {
    try {
      socket.send(new DatagramPacket(message, message.length, InetAddress.getByName(host), port));
    } catch (IOException e) {
      throw NetworkWaits.failure(e);
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
