package org.swarmloc.protocol.codec;

import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.BadRowException.Reason;
import org.swarmloc.protocol.text.Decimals;

/** The range that the timestamps of a twr row stand for (Sakr et al., equations 3 and 4). */
public final class TwoWayRanging {
  /** Of a DW1000's or DW3000's timestamps, which so wrap every 17.2 s. */
  static final int CLOCK_BITS = 40;

  private static final double TICKS_PER_SECOND = 128 * 499.2e6;

  /** At the speed of light in air. */
  private static final double METRES_PER_TICK = 299_702_547 / TICKS_PER_SECOND;

  /** Replies take milliseconds. Stamps in the wrong order wrap round to nearly 17 s. */
  private static final double LONGEST_INTERVAL = 2 * TICKS_PER_SECOND;

  /** The usual difference in rate between two crystals that keep the standard's 20 ppm. */
  private static final double CLOCK_SPREAD = 10e-6;

  /** Metres: the noise of a range between perfect clocks. */
  private static final double STAMP_SIGMA = 0.1;

  private TwoWayRanging() {}

  /** A valid twr row as a range row; any other row as it is. */
  public static Measurement asRange(Measurement row) {
    if (!row.hasTwr()) {
      return row;
    }
    Measurement.Twr twr = row.getTwr();
    var range = Measurement.Range.newBuilder().setPeer(twr.getPeer()).setRange(metres(twr));
    if (twr.hasSigma()) {
      range.setSigma(twr.getSigma());
    } else if (!twr.hasT5() && !twr.hasClockOffset()) {
      double drift = CLOCK_SPREAD * interval(twr, 2, 3) / 2 * METRES_PER_TICK;
      range.setSigma(Math.sqrt(STAMP_SIGMA * STAMP_SIGMA + drift * drift));
    }
    if (twr.hasRss()) {
      range.setRss(twr.getRss());
    }
    if (twr.hasFirstPath()) {
      range.setFirstPath(twr.getFirstPath());
    }
    return row.toBuilder().setRange(range).build();
  }

  /** Throws {@link BadRowException} unless the stamps can be those of one exchange. */
  static void check(Measurement.Twr twr) {
    double metres = metres(twr);
    if (metres < 0) {
      throw new BadRowException(
          Reason.NEGATIVE_RANGE,
          "the timestamps give a range of "
              + Decimals.fixed(metres, 3)
              + " m; check antenna_delay"
              + (twr.hasT5() ? "" : " and clock_offset"));
    }
    Limits.number("range", metres);
  }

  /** In doubles, since the products overflow a long once replies take 48 ms. */
  private static double metres(Measurement.Twr twr) {
    // A signal leaves the antenna after its stamp, and arrives at it before.
    double ownDelay = 2 * twr.getAntennaDelay();
    double peerDelay = twr.hasPeerAntennaDelay() ? 2 * twr.getPeerAntennaDelay() : ownDelay;
    double round1 = interval(twr, 1, 4) - ownDelay;
    double reply1 = interval(twr, 2, 3) + peerDelay;
    if (!twr.hasT5()) {
      return (round1 - reply1 / (1 + twr.getClockOffset() * 1e-6)) / 2 * METRES_PER_TICK;
    }
    double round2 = interval(twr, 3, 6) - peerDelay;
    double reply2 = interval(twr, 4, 5) + ownDelay;
    double flight = (round1 * round2 - reply1 * reply2) / (round1 + round2 + reply1 + reply2);
    return flight * METRES_PER_TICK;
  }

  /** The ticks between two stamps of one clock, by their numbers. */
  private static double interval(Measurement.Twr twr, int from, int to) {
    long[] stamps = {twr.getT1(), twr.getT2(), twr.getT3(), twr.getT4(), twr.getT5(), twr.getT6()};
    int bits = twr.hasBits() ? twr.getBits() : CLOCK_BITS;
    long ticks = Math.floorMod(stamps[to - 1] - stamps[from - 1], 1L << bits);
    if (ticks == 0 || (double) ticks > LONGEST_INTERVAL) {
      throw new BadRowException(
          Reason.OUT_OF_RANGE,
          ("t" + to + " must follow t" + from + " within 2 s, but is ")
              + Decimals.fixed((double) ticks / TICKS_PER_SECOND, 3)
              + " s after it; for stamps cut to 32 bits, give bits");
    }
    return (double) ticks;
  }
}
