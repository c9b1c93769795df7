package org.swarmloc.gateway.outputs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.swarmloc.devices.mqtt.MqttConnection;
import org.swarmloc.devices.mqtt.MqttMessage;
import org.swarmloc.gateway.documents.EventDocuments;
import org.swarmloc.gateway.documents.SwarmDocuments;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.protocol.Event;

/**
 * Publishes each node and its orders, retained, and each event at QoS 1, in the JSON of the HTTP
 * API.
 */
final class MqttChannel implements OutputChannel.Live {
  /** Positions, and as many events, that may be under way. The client blocks its caller at 64. */
  private static final int WINDOW = 20;

  private final MqttBroker broker;
  private final SwarmDocuments documents;
  private final MqttConnection connection;
  private final AtomicLong connections = new AtomicLong();
  private final CountDownLatch tried = new CountDownLatch(1);
  private volatile String cause = "no answer";

  /** The orders that the broker has, and over which connection they went. */
  private Map<String, String> ordersShown = Map.of();

  private long ordersLink;

  MqttChannel(MqttBroker broker, SwarmDocuments documents) {
    this.broker = broker;
    this.documents = documents;
    var listener =
        new MqttConnection.Listener() {
          @Override
          public void connected() {
            connections.incrementAndGet();
            tried.countDown();
          }

          @Override
          public void failed(String why) {
            cause = why;
            tried.countDown();
          }
        };
    connection = new MqttConnection(broker.address(), List.of(), listener);
  }

  @Override
  public Duration period() {
    return broker.period();
  }

  @Override
  public long connect() throws IOException, InterruptedException {
    if (!tried.await(PATIENCE.toSeconds(), TimeUnit.SECONDS) || !connection.isConnected()) {
      throw new IOException(cause);
    }
    return connections.get();
  }

  @Override
  public int batch() {
    return WINDOW;
  }

  @Override
  public void deliver(List<Event> events) throws IOException, InterruptedException {
    connect();
    List<Future<?>> sent = new ArrayList<>();
    for (Event event : events) {
      String topic = broker.prefix() + "/events/" + EventDocuments.word(event.getType());
      byte[] json = EventDocuments.of(event).toString().getBytes(UTF_8);
      sent.add(connection.publish(new MqttMessage(topic, json, false), true));
    }
    for (Future<?> confirmation : sent) {
      NetworkWaits.await(confirmation);
    }
  }

  /** An empty message deletes the one that the broker keeps. */
  @Override
  public void show(List<NodeView> nodes, List<String> removed)
      throws IOException, InterruptedException {
    Queue<Future<?>> window = new ArrayDeque<>();
    for (String node : removed) {
      retain("nodes", node, "", window);
    }
    for (NodeView node : nodes) {
      retain("nodes", node.id(), documents.node(node).toString(), window);
    }
    long link = connections.get();
    Map<String, String> orders = documents.offeredOrders();
    Map<String, String> known = link == ordersLink ? ordersShown : Map.of();
    for (var offer : orders.entrySet()) {
      if (!offer.getValue().equals(known.get(offer.getKey()))) {
        retain("orders", offer.getKey(), offer.getValue(), window);
      }
    }
    for (Future<?> sent : window) {
      NetworkWaits.await(sent);
    }
    ordersShown = orders;
    ordersLink = link;
  }

  private void retain(String branch, String node, String json, Queue<Future<?>> window)
      throws IOException, InterruptedException {
    if (window.size() == WINDOW) {
      NetworkWaits.await(window.remove());
    }
    String topic = broker.prefix() + "/" + branch + "/" + MqttMessage.level(node);
    window.add(
        connection.publish(
            new MqttMessage(topic, json.getBytes(UTF_8), true), branch.equals("orders")));
  }

  @Override
  public void close() {
    connection.close();
  }
}
