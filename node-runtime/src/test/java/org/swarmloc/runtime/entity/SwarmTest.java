package org.swarmloc.runtime.entity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import java.io.NotSerializableException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.serialization.SerializationExtension;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Notice;

@Timeout(120)
class SwarmTest {
  private static final BlockingQueue<Notice> NOTICES = new LinkedBlockingQueue<>();

  /** Each entity echoes its mail's count, and asks to stop after every batch. */
  private static final Swarm SWARM =
      new Swarm(
          new EntityHost() {
            @Override
            public Stage stageFor(Address entity) {
              return (batch, effects) -> {
                for (Envelope mail : batch) {
                  effects.announce(Notice.newBuilder().setTaken(mail.getReport().getUsed()));
                }
                effects.become(Effects.Activity.VACANT);
              };
            }

            @Override
            public void accept(Notice notice) {
              NOTICES.add(notice);
            }

            @Override
            public int mailLimit() {
              return Integer.MAX_VALUE;
            }
          },
          ConfigFactory.empty());

  @AfterAll
  static void stop() {
    SWARM.close();
  }

  private static Envelope mail(String to, int count) {
    return Address.node(to).envelope().setReport(AnchorReport.newBuilder().setUsed(count)).build();
  }

  @Test
  void mailTravelsAsProtobufAndNothingTravelsAsAJavaObject() throws Exception {
    var serialization = SerializationExtension.get(SWARM.system());
    var message = new Command.Deliver(mail("n", 3));
    byte[] bytes = serialization.serialize(message).get();

    assertThat(Envelope.parseFrom(bytes)).isEqualTo(message.mail());
    assertThat(serialization.deserialize(bytes, new MailSerializer().identifier(), "1").get())
        .isEqualTo(message);
    assertThat(serialization.serialize(new ArrayList<>(List.of(1))).isFailure()).isTrue();
    assertThatThrownBy(() -> new MailSerializer().fromBinary(bytes, "2"))
        .isInstanceOf(NotSerializableException.class)
        .hasMessageContaining("format 2");
  }

  @Test
  void theClusterListensOnLoopbackAlone() {
    assertThat(Cluster.get(SWARM.system()).selfAddress().getHost()).contains("127.0.0.1");
  }

  @Test
  void anEntityThatKeepsStoppingLosesNoMailWhateverItsId() throws Exception {
    String id = "a/ü <b>%$";
    for (int i = 0; i < 300; i++) {
      SWARM.send(mail(id, i));
      Notice echo = NOTICES.take();
      assertThat(echo.getTaken()).isEqualTo(i);
      assertThat(echo.getFrom()).isEqualTo(id);
    }
  }
}
