package org.swarmloc.devices.mqtt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.hivemq.client.mqtt.MqttClient;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5BlockingClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.devices.formats.Espresense;
import org.swarmloc.protocol.Fuzzer;

@Timeout(120)
class EmbeddedBrokerTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String ALIASES = "espresense/settings/+/config";

  /** Version 3.1.1, as client "c", with the user "u" and the password "token". */
  private static final String CONNECT = "\20\27\0\4MQTT\4\302\0\0\0\1c\0\1u\0\5token";

  /** The message "m" to the topic "t" at QoS 2, with the id 7. */
  private static final String PUBLISH = "\64\6\0\1t\0\7m";

  private final List<String> heard = new CopyOnWriteArrayList<>();
  private final EmbeddedBroker broker =
      new EmbeddedBroker(
          new EmbeddedBroker.Settings(
              new InetSocketAddress(LOOPBACK, 0), Optional.empty(), Optional.of("token"::equals)),
          new Espresense().sharedTopics(),
          it -> heard.add(it.topic() + " " + new String(it.payload(), UTF_8)));

  @AfterEach
  void stop() {
    broker.close();
  }

  private Mqtt3BlockingClient scanner() {
    var client =
        MqttClient.builder()
            .serverHost(LOOPBACK)
            .serverPort(broker.port())
            .useMqttVersion3()
            .buildBlocking();
    client
        .connectWith()
        .simpleAuth()
        .username("u")
        .password("token".getBytes(UTF_8))
        .applySimpleAuth()
        .send();
    return client;
  }

  private Mqtt5BlockingClient iphone(String password) {
    var client =
        MqttClient.builder()
            .serverHost(LOOPBACK)
            .serverPort(broker.port())
            .useMqttVersion5()
            .buildBlocking();
    client
        .connectWith()
        .simpleAuth()
        .username("u")
        .password(password.getBytes(UTF_8))
        .applySimpleAuth()
        .send();
    return client;
  }

  private String exchange(String bytes) {
    return exchange(bytes.getBytes(ISO_8859_1));
  }

  /** Sends some bytes, and gives all that is answered. */
  private String exchange(byte[] bytes) {
    try (var socket = new Socket(LOOPBACK, broker.port())) {
      socket.getOutputStream().write(bytes);
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    } catch (IOException reset) {
      return "";
    }
  }

  @Test
  void aPhoneThatSpeaksVersion5IsHeardAtEveryQualityAndStaysThoughItMayNotListen() {
    assertThatThrownBy(() -> iphone("guess")).hasMessageContaining("BAD_USER_NAME_OR_PASSWORD");
    Mqtt5BlockingClient phone = iphone("token");
    assertThatThrownBy(() -> phone.subscribeWith().topicFilter("owntracks/+/+").send())
        .hasMessageContaining("Error");
    phone.unsubscribeWith().topicFilter("owntracks/+/+").send();
    for (MqttQos quality : MqttQos.values()) {
      phone
          .publishWith()
          .topic("owntracks/a/b")
          .payload(new byte[] {(byte) ('0' + quality.getCode())})
          .qos(quality)
          .send();
    }
    phone.disconnect();
    assertThat(heard).containsExactly("owntracks/a/b 0", "owntracks/a/b 1", "owntracks/a/b 2");
  }

  @Test
  void scannersLearnAliasesFromBeforeAndAfterTheySubscribedAndNothingElse() throws Exception {
    Mqtt3BlockingClient first = scanner();
    Mqtt3BlockingClient second = scanner();
    var retain =
        first
            .publishWith()
            .topic("espresense/settings/old/config")
            .qos(MqttQos.AT_LEAST_ONCE)
            .retain(true);
    retain.payload("{}".getBytes(UTF_8)).send();
    retain.payload(new byte[0]).send();
    retain.topic("espresense/settings/irk:01/config").payload("{}".getBytes(UTF_8)).send();
    try (var messages = second.publishes(MqttGlobalPublishFilter.ALL)) {
      for (String filter :
          List.of("#", "espresense/#", "espresense/+/+/config", "espresense/devices/x/config")) {
        assertThatThrownBy(() -> second.subscribeWith().topicFilter(filter).send())
            .hasMessageContaining("Error");
      }
      second.subscribeWith().topicFilter(ALIASES).send();
      retain.topic("espresense/devices/phone/hall").send();
      retain.topic("espresense/settings/irk:02/config").send();
      assertThat(List.of(messages.receive(), messages.receive()))
          .map(it -> it.getTopic() + " " + it.isRetain())
          .containsExactly(
              "espresense/settings/irk:01/config true", "espresense/settings/irk:02/config false");
    }
    first.disconnect();
    second.disconnect();
  }

  @Test
  void ordersComeFromTheServerAloneAndOnlyToThoseWhoNameTheNode() throws Exception {
    Mqtt3BlockingClient tag = scanner();
    broker.offerOrders("a", "first");
    broker.offerOrders("b", "another's");
    try (var messages = tag.publishes(MqttGlobalPublishFilter.ALL)) {
      assertThatThrownBy(() -> tag.subscribeWith().topicFilter("swarmloc/orders/+").send())
          .hasMessageContaining("Error");
      tag.subscribeWith().topicFilter("swarmloc/orders/a").send();
      tag.publishWith()
          .topic("swarmloc/orders/a")
          .qos(MqttQos.AT_LEAST_ONCE)
          .payload(new byte[1])
          .send();
      broker.offerOrders("a", "second");
      assertThat(List.of(messages.receive(), messages.receive()))
          .map(it -> new String(it.getPayloadAsBytes(), UTF_8))
          .containsExactly("first", "second");
    }
    tag.disconnect();
  }

  @Test
  void nothingIsTakenWithoutThePasswordAndARepeatAtQuality2IsTakenOnce() {
    exchange(PUBLISH.getBytes(ISO_8859_1));
    exchange((CONNECT.replace("token", "guess") + CONNECT + PUBLISH).getBytes(ISO_8859_1));
    assertThat(heard).isEmpty();
    assertThat(
            exchange((CONNECT + PUBLISH + PUBLISH + "\142\2\0\7" + "\300\0").getBytes(ISO_8859_1)))
        .isEqualTo("\40\2\0\0" + "\120\2\0\7".repeat(2) + "\160\2\0\7" + "\320\0");
    assertThat(heard).containsExactly("t m");
  }

  @Test
  void aPublisherFindsItsSessionAgainUntilItStartsCleanOrSubscribes() {
    String lasting = CONNECT.replace('\302', '\300');
    String fresh = "\40\2\0\0";
    String resumed = "\40\2\1\0";
    String taken = "\120\2\0\7";
    String refusedFilter = "\202\6\0\1\0\1#\0";
    String ordersFilter = "\202\26\0\1\0\21swarmloc/orders/a\0";
    assertThat(exchange(lasting + PUBLISH + refusedFilter)).startsWith(fresh + taken);
    exchange(CONNECT.replace("token", "guess"));
    assertThat(exchange(lasting + PUBLISH + "\142\2\0\7"))
        .isEqualTo(resumed + taken + "\160\2\0\7");
    assertThat(heard).containsExactly("t m");

    assertThat(exchange(CONNECT)).isEqualTo(fresh);
    assertThat(exchange(lasting)).isEqualTo(fresh);
    assertThat(exchange(lasting + ordersFilter)).isEqualTo(resumed + "\220\3\0\1\0");
    assertThat(exchange(lasting)).isEqualTo(fresh);
  }

  @Test
  void aClientWithAWillIsHeardButItsWillIsNot() {
    String withWill = "\20\35\0\4MQTT\4\306\0\0\0\1c\0\1t\0\1w\0\1u\0\5token";
    assertThat(exchange(withWill + PUBLISH)).isEqualTo("\40\2\0\0" + "\120\2\0\7");
    broker.close();
    assertThat(heard).containsExactly("t m");
  }

  @Test
  void spoiltPacketsCostOnlyTheirConnection() {
    byte[] good = (CONNECT + PUBLISH).getBytes(ISO_8859_1);
    Fuzzer.standard().bytes(good, this::exchange);
    heard.clear();
    exchange(good);
    assertThat(heard).containsExactly("t m");
  }
}
