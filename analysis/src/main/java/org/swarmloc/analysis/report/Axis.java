package org.swarmloc.analysis.report;

import java.util.stream.IntStream;
import org.swarmloc.protocol.text.Decimals;

/** Maps a range of values onto a range of pixels. */
record Axis(double min, double max, double fromPixel, double toPixel) {
  private static final int MAX_PLACES = 12;

  double pixel(double value) {
    return fromPixel + (value - min) / (max - min) * (toPixel - fromPixel);
  }

  /** The least of 1, 2 or 5 times a power of ten that keeps ticks so many pixels apart. */
  double step(double spacing) {
    double least = (max - min) * spacing / Math.abs(toPixel - fromPixel);
    double power = StrictMath.pow(10, Math.floor(StrictMath.log10(least)));
    double factor = least / power;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
  }

  double[] ticks(double spacing) {
    double step = step(spacing);
    double first = Math.ceil(min / step);
    int count = (int) (Math.floor(max / step) - first) + 1;
    return IntStream.range(0, count).mapToDouble(i -> (first + i) * step).toArray();
  }

  String label(double tick, double spacing) {
    double places = -Math.floor(StrictMath.log10(step(spacing)));
    return Decimals.fixed(tick, (int) Math.max(0, Math.min(places, MAX_PLACES)));
  }
}
