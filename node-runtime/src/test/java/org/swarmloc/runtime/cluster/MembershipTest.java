package org.swarmloc.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.runtime.TraceFilter;
import org.swarmloc.runtime.live.LiveSettings;
import org.swarmloc.runtime.live.MemberCore;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.MemberMessage;
import org.swarmloc.runtime.wire.Probe;

class MembershipTest implements ClusterSystem {
  private static final String OTHER = "127.0.0.1:1";

  private final List<String> joined = new ArrayList<>();
  private final List<MemberMessage> sent = new ArrayList<>();
  private Consumer<MemberMessage> reader;

  /** Release 1 states no format, and joins only those that say that they hear it. */
  @ParameterizedTest
  @CsvSource({"0, 127.0.0.1:2", "2, 127.0.0.1:1", "3, 127.0.0.1:2"})
  void aMemberJoinsOnlyOneOfItsOwnFormat(int format, String expected) {
    var timing = new ManualTiming();
    var settings =
        LiveSettings.DEFAULTS.withCluster(
            ClusterSettings.onLoopback(2, List.of(HostPort.parse("", OTHER))));
    Membership.Systems systems =
        (placement, messages) -> {
          reader = messages;
          return this;
        };
    Membership membership =
        new MemberCore(
                Site.empty(),
                TraceFilter.FACTORY,
                settings,
                status -> {},
                () -> 1,
                timing,
                host -> systems)
            .membership();

    for (; joined.isEmpty(); timing.now += 0.25) {
      var probe = Probe.newBuilder().addSide(OTHER).setHearsYou(true);
      reader.accept(
          MemberMessage.newBuilder().setFrom(OTHER).setFormat(format).setProbe(probe).build());
      membership.round();
    }

    assertThat(joined).containsExactly(expected);
    assertThat(sent)
        .isNotEmpty()
        .allMatch(it -> it.getProbe().getHearsYou() == expected.equals(OTHER));
  }

  @Override
  public void post(Envelope mail) {}

  @Override
  public void send(String to, MemberMessage message) {
    sent.add(message);
  }

  @Override
  public List<Peer> peers() {
    return List.of();
  }

  @Override
  public Set<String> takeQuarantines() {
    return Set.of();
  }

  @Override
  public void join(String member) {
    joined.add(member);
  }

  @Override
  public void down(String member) {}

  @Override
  public CompletableFuture<?> leave() {
    return new CompletableFuture<>();
  }

  @Override
  public boolean isOver() {
    return false;
  }

  @Override
  public boolean stop() {
    return true;
  }
}
