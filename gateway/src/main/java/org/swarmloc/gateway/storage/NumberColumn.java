package org.swarmloc.gateway.storage;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.util.Arrays;

/**
 * Writes a column of 64-bit values in few bytes, and loses no bit.
 *
 * <p>Doubles that are all short decimals become integers. Each value is then taken from the one
 * before it or from the least, whichever leaves less, and zeros that end all of them are shifted
 * out. The rest is written in byte planes, lowest first, so that deflate meets like with like.
 */
final class NumberColumn {
  /** The powers of ten that are tried. Nine places of a degree are a tenth of a millimetre. */
  private static final double[] SCALES = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

  private static final int NOT_DECIMAL = SCALES.length;

  private NumberColumn() {}

  /** Writes values, which may be the bits of doubles. The reader must know how many there are. */
  static void write(long[] values, CodedOutputStream out) throws IOException {
    if (values.length == 0) {
      return;
    }
    int places = decimalPlaces(values);
    long[] whole = values.clone();
    if (places != NOT_DECIMAL) {
      Arrays.setAll(whole, i -> scaled(values[i], places));
    }
    long least = Arrays.stream(whole).min().orElseThrow();
    long differing = Arrays.stream(whole).reduce(0, (bits, value) -> bits | (value - least));
    int shift = Long.numberOfTrailingZeros(differing) % Long.SIZE;
    long[] offsets = new long[whole.length];
    long[] steps = new long[whole.length];
    for (int i = 0; i < whole.length; i++) {
      offsets[i] = (whole[i] - least) >>> shift;
      steps[i] = CodedOutputStream.encodeZigZag64((whole[i] - whole[Math.max(0, i - 1)]) >> shift);
    }
    boolean bySteps = bitsIn(steps) < bitsIn(offsets);
    long[] rest = bySteps ? steps : offsets;
    int width = (bitsIn(Arrays.stream(rest).reduce(0, (a, b) -> a | b)) + 7) / Byte.SIZE;
    out.writeUInt32NoTag(places << 4 | width);
    out.writeUInt32NoTag(shift << 1 | (bySteps ? 1 : 0));
    out.writeSInt64NoTag(bySteps ? whole[0] : least);
    for (int plane = 0; plane < width; plane++) {
      for (long value : rest) {
        out.write((byte) (value >>> (plane * Byte.SIZE)));
      }
    }
  }

  static long[] read(int count, CodedInputStream in) throws IOException {
    long[] values = new long[count];
    if (count == 0) {
      return values;
    }
    int form = in.readUInt32();
    int coding = in.readUInt32();
    long base = in.readSInt64();
    int places = form >>> 4;
    for (int plane = 0; plane < (form & 0xF); plane++) {
      byte[] bytes = in.readRawBytes(count);
      for (int i = 0; i < count; i++) {
        values[i] |= (bytes[i] & 0xFFL) << (plane * Byte.SIZE);
      }
    }
    boolean bySteps = (coding & 1) == 1;
    for (int i = 0; i < count; i++) {
      long whole =
          base
              + ((bySteps ? CodedInputStream.decodeZigZag64(values[i]) : values[i])
                  << (coding >>> 1));
      base = bySteps ? whole : base;
      values[i] = places < NOT_DECIMAL ? unscaled(whole, places) : whole;
    }
    return values;
  }

  private static int decimalPlaces(long[] values) {
    for (int places = 0; places < NOT_DECIMAL; places++) {
      if (surviveScaling(values, places)) {
        return places;
      }
    }
    return NOT_DECIMAL;
  }

  private static boolean surviveScaling(long[] values, int places) {
    for (long bits : values) {
      if (unscaled(scaled(bits, places), places) != bits) {
        return false;
      }
    }
    return true;
  }

  private static long scaled(long bits, int places) {
    return Math.round(Double.longBitsToDouble(bits) * SCALES[places]);
  }

  private static long unscaled(long whole, int places) {
    return Double.doubleToRawLongBits((double) whole / SCALES[places]);
  }

  private static long bitsIn(long[] values) {
    return Arrays.stream(values).map(NumberColumn::bitsIn).sum();
  }

  private static int bitsIn(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value);
  }
}
