package org.swarmloc.protocol.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.SkippedRow;

class TwoWayRangingTest {
  private static final double TICKS_PER_SECOND = 63_897_600_000.0;
  private static final String HEADER = "time,node,type,peer,t1,t2,t3,t4,t5,t6,bits\n0,a,twr,b,";

  private final List<SkippedRow> skipped = new ArrayList<>();

  /** A radio's clock, with any start and a rate that is off by so many parts in a million. */
  private record Clock(long start, double ppm, int bits, double antennaDelay) {
    long sent(double seconds) {
      return stamp(seconds, -antennaDelay);
    }

    long heard(double seconds) {
      return stamp(seconds, antennaDelay);
    }

    private long stamp(double seconds, double delay) {
      long ticks = Math.round(seconds * TICKS_PER_SECOND * (1 + ppm / 1e6) + delay);
      return Math.floorMod(start + ticks, 1L << bits);
    }
  }

  private static Measurement.Twr.Builder exchange(
      Clock a, Clock b, double metres, double reply1, double reply2) {
    double flight = metres / 299_702_547;
    return Measurement.Twr.newBuilder()
        .setPeer("b")
        .setT1(a.sent(0))
        .setT2(b.heard(flight))
        .setT3(b.sent(flight + reply1))
        .setT4(a.heard(2 * flight + reply1))
        .setT5(a.sent(2 * flight + reply1 + reply2))
        .setT6(b.heard(3 * flight + reply1 + reply2));
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 40})
  void clocksThatWrapDuringTheExchangeGiveTheRightRange(int bits) {
    var random = new Random(bits);
    for (int i = 0; i < 500; i++) {
      double longest = bits == 32 ? 0.06 : 0.5;
      double reply1 = random.nextDouble(1e-4, longest);
      double reply2 = random.nextDouble(1e-4, longest);
      long span = (long) ((reply1 + reply2) * TICKS_PER_SECOND);
      var a = new Clock(-random.nextLong(span), random.nextDouble(-20, 20), bits, 0);
      var b = new Clock(-random.nextLong(span), random.nextDouble(-20, 20), bits, 0);
      double metres = random.nextDouble(0.1, 100);
      var twr = exchange(a, b, metres, reply1, reply2);
      assertThat(range(bits == 40 ? twr : twr.setBits(bits)).getRange())
          .isCloseTo(metres, within(0.007));
    }
  }

  /** Half of 3 ms times 10 ppm is 15 ns, or 4.5 m. */
  @Test
  void aSingleSidedRangeSuffersFromDriftAndSaysSoUnlessItIsToldTheOffset() {
    var twr = exchange(new Clock(-9, 0, 40, 0), new Clock(-9999, 10, 40, 0), 10, 0.003, 0.005);
    assertThat(range(twr).hasSigma()).isFalse();
    twr.clearT5().clearT6();
    assertThat(range(twr).getRange()).isCloseTo(5.5, within(0.01));
    assertThat(range(twr).getSigma()).isCloseTo(4.5, within(0.01));
    assertThat(range(twr.setClockOffset(10)).getRange()).isCloseTo(10, within(0.005));
    assertThat(range(twr).hasSigma()).isFalse();
  }

  @Test
  void takesOffTheAntennaDelaysAndKeepsWhatTheRadioSaidOfTheSignal() {
    var a = new Clock(7, 0, 40, 16_400);
    var alike = exchange(a, a, 4, 0.001, 0.002);
    assertThat(range(alike).getRange()).isCloseTo(4 + 153.84, within(0.01));
    assertThat(range(alike.setAntennaDelay(16_400)).getRange()).isCloseTo(4, within(0.005));

    var unlike = exchange(a, new Clock(99, 0, 40, 16_300), 4, 0.001, 0.002);
    unlike.setAntennaDelay(16_400).setPeerAntennaDelay(16_300);
    assertThat(range(unlike).getRange()).isCloseTo(4, within(0.005));
    var single = range(unlike.clearT5().clearT6().setSigma(0.2).setRss(-80).setFirstPath(-90));
    assertThat(single.getRange()).isCloseTo(4, within(0.005));
    assertThat(List.of(single.getSigma(), single.getRss(), single.getFirstPath()))
        .containsExactly(0.2, -80.0, -90.0);
  }

  /** Rounds that are 2,000 ticks longer than the replies: 1,000 ticks of flight, or 4.69 m. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "1099511627000,50,20000050,20001224,50001224,50002050,",
        HEADER + "1099511627000.0,50,20000050,20001224,NA,NA,",
        HEADER + "0xFFFFFFFCF8,0x32,20000050,20001224,,,40",
        "{'time':0,'node':'a','type':'twr','peer':'b','t1':1099511627000.0,'t2':'50',"
            + "'t3':20000050,'t4':20001224}"
      })
  void readsStampsAsToolsWriteThem(String text) {
    assertThat(range(read(text).get(0).getTwr().toBuilder()).getRange())
        .isCloseTo(4.690, within(0.001));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.09951E+12,50,20000050,20001224,,, | has been rounded",
        "1099511627776,50,20000050,20001224,,, | t1 is 1099511627776",
        "-5,50,20000050,20001224,,, | t1 is -5",
        "0.5,50,20000050,20001224,,, | not a whole number",
        "0,50,20000050,,,, | t4",
        "0,50,20000050,20002000,30000000,, | t5 and t6",
        "0,20000050,50,20002000,,, | t3 must follow t2",
        "4294967000,50,20000050,20001704,,, | give bits",
        "0,0,0,0,0,0, | t4 must follow t1",
        "0,50,20000050,19998000,,, | range of -4.69 m",
        "0,50,20000050,20002000,,,64 | bits is 64"
      })
  void saysWhyStampsAreNoExchange(String cells, String reason) {
    read(HEADER + cells + "\n1,a,join");
    assertThat(skipped).singleElement().extracting(SkippedRow::detail).asString().contains(reason);
  }

  private List<Measurement> read(String text) {
    List<Measurement> rows = new ArrayList<>();
    var in = new ByteArrayInputStream(text.replace('\'', '"').getBytes(UTF_8));
    MeasurementReader.LOG.read("log", in, rows::add, skipped::add);
    return rows;
  }

  private static Measurement.Range range(Measurement.Twr.Builder twr) {
    Measurement row = Measurement.newBuilder().setNode("a").setTwr(twr).build();
    return TwoWayRanging.asRange(MeasurementValidator.check(row)).getRange();
  }
}
