package org.swarmloc.devices.transport;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.Optional;
import jdk.net.ExtendedSocketOptions;

/** Connects to a device, or to a serial bridge, that listens. */
record TcpClient(String host, int port) implements Transport {
  private static final int CONNECT_MILLIS = 5000;

  /** With these, a peer that has lost its power is noticed in half a minute. */
  private static final int PROBE_SECONDS = 10;

  private static final int PROBES = 2;

  @Override
  public Runnable start(Device device) {
    device.connecting();
    return Redial.start(device, redial -> attempt(device, redial));
  }

  private void attempt(Device device, Redial redial) throws IOException {
    try (var socket = new Socket()) {
      redial.closeOnStop(socket);
      socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
      keepAlive(socket);
      device.connected();
      new Feed(device, host, Optional.of(host)).drain(socket.getInputStream());
    } catch (UnknownHostException e) {
      throw new IOException("the name " + host + " is not known", e);
    }
    throw new IOException("the device closed the connection");
  }

  /** Silence is no reason to hang up, as some boards never connect again. */
  static void keepAlive(Socket socket) throws IOException {
    socket.setKeepAlive(true);
    if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
      socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, PROBE_SECONDS);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, PROBE_SECONDS);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, PROBES);
    }
  }

  @Override
  public String toString() {
    return "tcp://" + host + ":" + port;
  }
}
