package org.swarmloc.devices.transport;

import java.util.List;
import org.swarmloc.devices.mqtt.BrokerAddress;
import org.swarmloc.devices.mqtt.MqttConnection;
import org.swarmloc.devices.mqtt.MqttMessage;

/** Subscribes at an outside broker. */
record Subscriber(BrokerAddress broker, List<String> filters) implements Transport {
  @Override
  public Runnable start(Device device) {
    device.connecting();
    var feeds = new Feeds(device);
    var listener =
        new MqttConnection.Listener() {
          @Override
          public void connected() {
            device.connected();
          }

          @Override
          public void failed(String cause) {
            device.failed(cause);
          }

          @Override
          public void received(MqttMessage message) {
            feeds.take(message);
          }
        };
    return new MqttConnection(broker, filters, listener)::close;
  }

  @Override
  public String toString() {
    return broker.toString();
  }
}
