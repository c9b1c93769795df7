package org.swarmloc.chaos.simulation.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MediumTest {
  private static final Medium.Hearing ONE_ROOM = (a, b) -> true;
  private static final double SECONDS = 200;

  @Test
  void aTagSendsThreeMessagesAndItsAnchorThreeInTheMeasuredTime() {
    Phase tag = Phase.ASLEEP.next().next();
    Phase anchor = Phase.ASLEEP.next();
    List<Message> sent = new ArrayList<>();
    Phase[] radios = {tag, anchor};
    double seconds = 0;
    for (int from = 0; radios[from] instanceof Phase.Sending frame; from = 1 - from) {
      sent.add(frame.message());
      seconds += frame.message().seconds;
      var receiver = (Phase.Receiving) radios[1 - from];
      assertThat(receiver.accepts(1 - from, from, frame)).isTrue();
      assertThat(receiver.accepts(1 - from, 7, frame)).isEqualTo(sent.size() <= 2);
      radios[from] = frame.next();
      radios[1 - from] = receiver.answer(from);
      if (radios[1 - from] instanceof Phase.Processing processing) {
        seconds += Message.TURNAROUND;
        radios[1 - from] = processing.next();
      }
    }
    assertThat(sent).containsExactly(Message.values());
    assertThat(radios).containsOnly(Phase.ASLEEP);
    assertThat(seconds).isCloseTo(0.0431, within(1e-9));
  }

  @Test
  void aRadioAloneOrDeafMakesNoRange() {
    assertThat(rate(1, ONE_ROOM)).isZero();
    assertThat(rate(2, (a, b) -> a == 0)).isZero();
  }

  @Test
  void rolesChangeAndNoTwoExchangesEndAtOnceInOneRoom() {
    List<Medium.Exchange> done = new Medium(6, ONE_ROOM, 1).runUntil(SECONDS);
    assertThat(done).extracting(Medium.Exchange::tag).containsOnly(0, 1, 2, 3, 4, 5);
    assertThat(done).extracting(Medium.Exchange::anchor).containsOnly(0, 1, 2, 3, 4, 5);
    for (int i = 1; i < done.size(); i++) {
      assertThat(done.get(i).time() - done.get(i - 1).time())
          .isGreaterThanOrEqualTo(Message.REPORT.seconds);
    }
  }

  /** The paper's simulation has 2.1 a node at five nodes, and a channel that chokes in a crowd. */
  @Test
  void theRateRisesWithTheCrowdAndThenCollapses() {
    assertThat(2 * rate(5, ONE_ROOM) / 5).isCloseTo(2.1, within(0.2));
    assertThat(rate(7, ONE_ROOM))
        .isGreaterThan(2 * rate(2, ONE_ROOM))
        .isGreaterThan(1.5 * rate(18, ONE_ROOM))
        .isLessThan(Medium.SCHEDULED_RATE);
    assertThat(rate(50, ONE_ROOM)).isLessThan(0.2);
  }

  @Test
  void groupsOutOfEachOthersReachUseTheChannelAtTheSameTime() {
    assertThat(rate(15, (a, b) -> a / 5 == b / 5) / rate(5, ONE_ROOM)).isCloseTo(3, within(0.25));
  }

  @Test
  void howTimeIsCutUpChangesNothing() {
    var medium = new Medium(5, ONE_ROOM, 3);
    List<Medium.Exchange> pieces = new ArrayList<>();
    for (int tick = 1; tick <= 100; tick++) {
      pieces.addAll(medium.runUntil(tick / 10.0));
    }
    assertThat(pieces).isNotEmpty().isEqualTo(new Medium(5, ONE_ROOM, 3).runUntil(10));
  }

  private static double rate(int radios, Medium.Hearing hearing) {
    return new Medium(radios, hearing, 1).runUntil(SECONDS).size() / SECONDS;
  }
}
