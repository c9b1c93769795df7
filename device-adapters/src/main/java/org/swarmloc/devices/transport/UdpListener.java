package org.swarmloc.devices.transport;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.util.Arrays;
import org.swarmloc.devices.mqtt.MqttMessage;

/** Takes datagrams, each of whole frames. A sender is named by its address if need be. */
record UdpListener(Doorway doorway) implements Transport {
  static final String SCHEME = "udp";

  private static final int MAX_DATAGRAM = 0xFFFF;

  @Override
  public Runnable start(Device device) {
    DatagramSocket socket;
    try {
      socket = new DatagramSocket(doorway.address());
    } catch (IOException e) {
      throw doorway.taken(SCHEME, e);
    }
    device.movedTo(doorway.url(SCHEME, socket.getLocalPort()));
    return Redial.start(device, redial -> receive(socket, device, redial));
  }

  private void receive(DatagramSocket socket, Device device, Redial redial) throws IOException {
    redial.closeOnStop(socket);
    device.connected();
    var feeds = new Feeds(device);
    var buffer = new byte[MAX_DATAGRAM];
    while (!redial.isStopped()) {
      var packet = new DatagramPacket(buffer, buffer.length);
      socket.receive(packet);
      if (doorway.admits(packet.getAddress(), device)) {
        String sender = packet.getAddress().getHostAddress();
        feeds
            .of(sender, sender)
            .message(new MqttMessage("", Arrays.copyOf(buffer, packet.getLength()), false));
      }
    }
  }

  @Override
  public String toString() {
    return doorway.url(SCHEME, doorway.address().getPort());
  }
}
