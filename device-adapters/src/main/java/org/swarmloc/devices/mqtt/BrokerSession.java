package org.swarmloc.devices.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.mqtt.MqttConnectMessage;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttFixedHeader;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttMessageIdVariableHeader;
import io.netty.handler.codec.mqtt.MqttMessageType;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttSubscribeMessage;
import io.netty.handler.codec.mqtt.MqttTopicSubscription;
import io.netty.handler.codec.mqtt.MqttUnsubscribeMessage;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.netty.handler.timeout.ReadTimeoutHandler;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** One connection to the embedded broker. Its subscriptions end with it, and its will is unused. */
@SuppressWarnings("FutureReturnValueIgnored") // a write that fails closes the connection
final class BrokerSession
    extends SimpleChannelInboundHandler<io.netty.handler.codec.mqtt.MqttMessage> {
  private static final int LOGIN_SECONDS = 30;

  /** In bytes: twice all that can be retained. A client that leaves more unread is dropped. */
  private static final long MAX_UNREAD = 8 << 20;

  /** Enough for a gateway that fetches the orders of each of its tags. */
  private static final int MAX_FILTERS = 1000;

  private final Set<String> filters = new HashSet<>();
  private final Channel client;
  private final Optional<Predicate<String>> passwords;
  private final KeptSessions sessions;
  private final SharedTopics shared;
  private final Consumer<MqttMessage> out;
  private final Consumer<MqttMessage> subscriber = this::forward;

  /** The ids of messages at QoS 2 that have been taken, and may yet be sent again. */
  private BitSet unreleased = new BitSet();

  private String clientId = "";
  private boolean admitted;
  private boolean ended;
  private boolean isVersion5;

  BrokerSession(
      Channel client,
      Optional<Predicate<String>> passwords,
      KeptSessions sessions,
      SharedTopics shared,
      Consumer<MqttMessage> out) {
    this.client = client;
    this.passwords = passwords;
    this.sessions = sessions;
    this.shared = shared;
    this.out = out;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    context.executor().schedule(this::endUnlessAdmitted, LOGIN_SECONDS, TimeUnit.SECONDS);
  }

  private void endUnlessAdmitted() {
    if (!admitted) {
      end();
    }
  }

  @Override
  protected void channelRead0(
      ChannelHandlerContext context, io.netty.handler.codec.mqtt.MqttMessage packet) {
    if (ended) {
      return;
    }
    if (packet.decoderResult().isFailure() || admitted == (packet instanceof MqttConnectMessage)) {
      end();
      return;
    }
    switch (packet.fixedHeader().messageType()) {
      case CONNECT -> connect((MqttConnectMessage) packet);
      case PUBLISH -> publish((MqttPublishMessage) packet);
      case PUBREL -> release(((MqttMessageIdVariableHeader) packet.variableHeader()).messageId());
      case SUBSCRIBE -> subscribe((MqttSubscribeMessage) packet);
      case UNSUBSCRIBE -> unsubscribe((MqttUnsubscribeMessage) packet);
      case PINGREQ -> send(io.netty.handler.codec.mqtt.MqttMessage.PINGRESP);
      default -> end();
    }
  }

  private void connect(MqttConnectMessage request) {
    isVersion5 = request.variableHeader().version() == MqttVersion.MQTT_5.protocolLevel();
    byte[] password = request.payload().passwordInBytes();
    admitted =
        passwords
            .map(right -> password != null && right.test(new String(password, UTF_8)))
            .orElse(true);
    if (!admitted) {
      ended = true;
      var refusal =
          isVersion5
              ? MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USERNAME_OR_PASSWORD
              : MqttConnectReturnCode.CONNECTION_REFUSED_BAD_USER_NAME_OR_PASSWORD;
      client
          .writeAndFlush(MqttMessageBuilders.connAck().returnCode(refusal).build())
          .addListener(ChannelFutureListener.CLOSE);
      return;
    }
    long keepAlive = request.variableHeader().keepAliveTimeSeconds();
    client.pipeline().addFirst(new ReadTimeoutHandler(1500 * keepAlive, TimeUnit.MILLISECONDS));
    var properties =
        new MqttMessageBuilders.ConnAckPropertiesBuilder()
            .maximumPacketSize(EmbeddedBroker.MAX_MESSAGE);
    clientId = request.payload().clientIdentifier();
    if (clientId.isEmpty()) {
      properties.assignedClientId(UUID.randomUUID().toString());
    }
    boolean resumed = takeSession(request);
    send(
        MqttMessageBuilders.connAck()
            .sessionPresent(resumed)
            .returnCode(MqttConnectReturnCode.CONNECTION_ACCEPTED)
            .properties(properties.build())
            .build());
  }

  /** Says whether to announce an earlier session, which version 3.1 has no flag for. */
  private boolean takeSession(MqttConnectMessage request) {
    if (isVersion5 || request.variableHeader().isCleanSession()) {
      sessions.forget(clientId);
      return false;
    }
    boolean known = sessions.has(clientId);
    unreleased = sessions.resume(clientId);
    return known && request.variableHeader().version() == MqttVersion.MQTT_3_1_1.protocolLevel();
  }

  private void publish(MqttPublishMessage packet) {
    int id = packet.variableHeader().packetId();
    MqttQoS quality = packet.fixedHeader().qosLevel();
    if (quality != MqttQoS.EXACTLY_ONCE || !unreleased.get(id)) {
      String topic = packet.variableHeader().topicName();
      byte[] payload = ByteBufUtil.getBytes(packet.payload());
      shared.publish(new MqttMessage(topic, payload, packet.fixedHeader().isRetain()));
      out.accept(new MqttMessage(topic, payload, false));
    }
    if (quality == MqttQoS.EXACTLY_ONCE) {
      unreleased.set(id);
      confirm(MqttMessageType.PUBREC, id);
    } else if (quality == MqttQoS.AT_LEAST_ONCE) {
      confirm(MqttMessageType.PUBACK, id);
    }
  }

  private void release(int id) {
    unreleased.clear(id);
    confirm(MqttMessageType.PUBCOMP, id);
  }

  private void subscribe(MqttSubscribeMessage request) {
    var answer = MqttMessageBuilders.subAck().packetId(request.variableHeader().messageId());
    List<String> granted = new ArrayList<>();
    for (MqttTopicSubscription wanted : request.payload().topicSubscriptions()) {
      boolean grant =
          filters.size() < MAX_FILTERS && shared.subscribe(subscriber, wanted.topicFilter());
      answer.addGrantedQos(grant ? MqttQoS.AT_MOST_ONCE : MqttQoS.FAILURE);
      if (grant && !granted.contains(wanted.topicFilter())) {
        granted.add(wanted.topicFilter());
        filters.add(wanted.topicFilter());
      }
    }
    if (!granted.isEmpty()) {
      // Told that its session is there, a client would not subscribe again.
      sessions.forget(clientId);
    }
    send(answer.build());
    granted.forEach(filter -> shared.retainedUnder(filter).forEach(subscriber));
  }

  private void unsubscribe(MqttUnsubscribeMessage request) {
    for (String filter : request.payload().topics()) {
      filters.remove(filter);
      shared.unsubscribe(subscriber, filter);
    }
    var answer = MqttMessageBuilders.unsubAck().packetId(request.variableHeader().messageId());
    if (isVersion5) {
      request.payload().topics().forEach(topic -> answer.addReasonCode((short) 0));
    }
    send(answer.build());
  }

  private void forward(MqttMessage message) {
    send(
        MqttMessageBuilders.publish()
            .topicName(message.topic())
            .qos(MqttQoS.AT_MOST_ONCE)
            .retained(message.retained())
            .payload(Unpooled.wrappedBuffer(message.payload()))
            .build());
  }

  private void confirm(MqttMessageType type, int id) {
    send(
        new io.netty.handler.codec.mqtt.MqttMessage(
            new MqttFixedHeader(type, false, MqttQoS.AT_MOST_ONCE, false, 0),
            MqttMessageIdVariableHeader.from(id)));
  }

  private void send(Object packet) {
    client.writeAndFlush(packet).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    if (client.bytesBeforeWritable() > MAX_UNREAD) {
      end();
    }
  }

  private void end() {
    ended = true;
    client.close();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    filters.forEach(filter -> shared.unsubscribe(subscriber, filter));
  }

  /** A reset, a silence past the keep-alive, or bytes that are no TLS. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    end();
  }
}
