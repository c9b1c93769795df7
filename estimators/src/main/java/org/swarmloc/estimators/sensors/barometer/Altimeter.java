package org.swarmloc.estimators.sensors.barometer;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.swarmloc.estimators.sensors.barometer.state.SavedAltimeter;

/**
 * Turns one barometer's readings into heights, and tells a climb from what else changes pressure.
 *
 * <p>They differ in speed. Weather is worth 0.01 m/s at most, stairs 0.04 to 0.5 m/s, and a door or
 * a fan two metres in as many seconds.
 */
public final class Altimeter {
  /** The standard deviation, in metres, of the height that one climb is found to have. */
  public static final double CLIMB_SIGMA = 0.5;

  /** Metres over which pressure falls by a factor of e, in air at 20 degrees Celsius. */
  private static final double SCALE_HEIGHT = 8580;

  private static final double SEA_LEVEL_HPA = 1013.25;

  /** In seconds: readings that come faster are averaged. */
  private static final double SAMPLE = 0.2;

  /** A node is level if its trend over so many seconds is under so many metres, and the weather. */
  private static final double WINDOW = 20;

  private static final double LEVEL = 0.3;

  /**
   * In m/s: 4 hPa an hour, which only a violent front reaches; and the seconds that a trend lasts.
   */
  private static final double WEATHER = 0.01;

  private static final double WEATHER_MEMORY = 300;

  /** A jump is more metres than anyone falls, and less than a fan adds, within so many seconds. */
  private static final double LEAST_JUMP = 1.7;

  private static final double MOST_JUMP = 6;
  private static final double JUMP_TIME = 3;

  /** In m/s, and in variances of a sample: the fastest climb on foot, and how well it must fit. */
  private static final double STAIRS = 0.5;

  private static final double STAIRS_MISFIT = 3;

  /** In m²: a phone's noise, to start from, and the least that is learnt. */
  private static final double FIRST_NOISE = 0.2 * 0.2;

  private static final double LEAST_NOISE = 0.05 * 0.05;

  private record Sample(double time, double height) {}

  /** A straight line through some samples, by least squares, and its mean squared miss. */
  private record Trend(double time, double height, double slope, double misfit) {}

  private final List<Sample> samples = new ArrayList<>();
  private double sum;
  private double count;
  private double jumps;
  private double weather;
  private double weatherRate;
  private double noise;
  private boolean level;

  /** When a change began that may turn out to be a jump. */
  private double steepSince;

  /**
   * @throws IndexOutOfBoundsException if values are missing
   */
  public Altimeter(SavedAltimeter saved) {
    for (int i = 0; i < saved.getSamplesCount(); i += 2) {
      samples.add(new Sample(saved.getSamples(i), saved.getSamples(i + 1)));
    }
    sum = saved.getSum();
    count = saved.getCount();
    jumps = saved.getJumps();
    weather = saved.getWeather();
    weatherRate = saved.getWeatherRate();
    noise = saved.getNoise() > 0 ? saved.getNoise() : FIRST_NOISE;
    level = saved.getLevel();
    steepSince = saved.hasSteepSince() ? saved.getSteepSince() : Double.NEGATIVE_INFINITY;
  }

  public SavedAltimeter save() {
    var saved =
        SavedAltimeter.newBuilder().setSum(sum).setCount(count).setJumps(jumps).setWeather(weather);
    samples.forEach(it -> saved.addSamples(it.time).addSamples(it.height));
    return saved
        .setWeatherRate(weatherRate)
        .setNoise(noise)
        .setLevel(level)
        .setSteepSince(steepSince)
        .build();
  }

  /**
   * Takes a reading, and gives a height in metres above some fixed level. It gives none while it
   * gathers fast readings, or waits to see whether a change is a jump.
   *
   * @param walks false for what may rise at any speed, whose readings are taken as they are
   */
  public OptionalDouble add(double time, double hpa, boolean walks) {
    sum += SCALE_HEIGHT * Math.log(SEA_LEVEL_HPA / hpa);
    count++;
    double gap = samples.isEmpty() ? SAMPLE : time - samples.get(samples.size() - 1).time;
    if (!samples.isEmpty() && gap < SAMPLE) {
      return OptionalDouble.empty();
    }
    samples.add(new Sample(time, sum / count - jumps));
    sum = 0;
    count = 0;
    learnNoise();
    while (samples.size() > 2 && samples.get(0).time < time - (walks ? WINDOW : 2 * SAMPLE)) {
      samples.remove(0);
    }
    if (walks && awaitsJump(time, gap)) {
      return OptionalDouble.empty();
    }
    double height = samples.get(samples.size() - 1).height;
    Trend trend = trend(Double.NEGATIVE_INFINITY, time);
    double span = time - samples.get(0).time;
    level =
        walks
            && Math.abs(trend.slope - weatherRate) * span
                < Math.max(LEVEL, 6 * Math.sqrt(noise / samples.size()))
                    + WEATHER * (span + gap) / 2
            && Math.abs(height - trend.height - trend.slope * (time - trend.time))
                < LEVEL + 3 * Math.sqrt(noise);
    // A short trend is mostly noise.
    boolean followed = level && span > WINDOW / 2;
    weather += (followed ? trend.slope : weatherRate) * gap;
    if (followed) {
      weatherRate += (trend.slope - weatherRate) * -Math.expm1(-gap / WEATHER_MEMORY);
      weatherRate = Math.max(-WEATHER, Math.min(WEATHER, weatherRate));
    }
    return OptionalDouble.of(height - weather);
  }

  /** Whether it has kept its height for a while. */
  public boolean isLevel() {
    return level;
  }

  /** The variance of one height, in m². */
  public double noise() {
    return noise;
  }

  /** From second differences, in which a steady climb has no part. */
  private void learnNoise() {
    int n = samples.size();
    if (n > 2) {
      double bend =
          samples.get(n - 1).height - 2 * samples.get(n - 2).height + samples.get(n - 3).height;
      noise =
          Math.max(LEAST_NOISE, noise + (Math.min(bend * bend / 6, 6 * noise) - noise) / WINDOW);
    }
  }

  /**
   * A jump is a steep change with the same trend on either side. It is taken out once it is sure.
   */
  private boolean awaitsJump(double time, double gap) {
    double due = steepSince + 2 * JUMP_TIME + 1;
    if (time < due) {
      return true;
    }
    double height = samples.get(samples.size() - 1).height;
    if (time - gap < due && gap < JUMP_TIME) {
      Trend before = trend(steepSince - JUMP_TIME - 1, steepSince);
      Trend after = trend(time - JUMP_TIME, time);
      double slope = (before.slope + after.slope) / 2;
      slope = Math.abs(slope) * JUMP_TIME < 2 * LEVEL ? 0 : slope;
      double jump = after.height - before.height - slope * (after.time - before.time);
      if (Math.abs(jump) > LEAST_JUMP
          && Math.abs(jump) < MOST_JUMP
          && Math.abs(after.slope - before.slope) * JUMP_TIME < LEAST_JUMP
          && !fitsStairs(steepSince - JUMP_TIME - 1, time)) {
        jumps += jump;
        samples.removeIf(it -> it.time > steepSince && it.time < time - JUMP_TIME);
        samples.replaceAll(it -> it.time > steepSince ? new Sample(it.time, it.height - jump) : it);
      }
    } else if (time > due + JUMP_TIME) {
      for (Sample earlier : samples) {
        if (earlier.time >= time - JUMP_TIME - SAMPLE
            && Math.abs(height - earlier.height) > LEAST_JUMP - LEVEL) {
          steepSince = time - JUMP_TIME;
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Whether the samples between those times are a climb on foot, which may begin and end among
   * them. Either end of a climb looks like a jump to trends that are taken on its two sides.
   */
  private boolean fitsStairs(double from, double to) {
    Trend best = trend(from, to);
    for (int begins = 0; from + begins < to; begins++) {
      for (int ends = begins + 1; from + ends < to + 1; ends++) {
        Trend ramp = trend(from, to, from + begins, from + ends);
        best = ramp.misfit < best.misfit ? ramp : best;
      }
    }
    return Math.abs(best.slope) < STAIRS && best.misfit < STAIRS_MISFIT * noise;
  }

  /** Not a number if there is no sample between those times. */
  private Trend trend(double from, double to) {
    return trend(from, to, from, to);
  }

  /** The same for a line that is level before it begins and after it ends. */
  private Trend trend(double from, double to, double begins, double ends) {
    double n = 0;
    double t = 0;
    double h = 0;
    double tt = 0;
    double th = 0;
    double hh = 0;
    for (Sample it : samples) {
      if (it.time >= from && it.time <= to) {
        double time = Math.max(begins, Math.min(ends, it.time)) - to;
        n++;
        t += time;
        h += it.height;
        tt += time * time;
        th += time * it.height;
        hh += it.height * it.height;
      }
    }
    double spread = n * tt - t * t;
    double slope = spread < SAMPLE * SAMPLE / 2 ? 0 : (n * th - t * h) / spread;
    return new Trend(to + t / n, h / n, slope, (hh - h * h / n - slope * (th - t * h / n)) / n);
  }
}
