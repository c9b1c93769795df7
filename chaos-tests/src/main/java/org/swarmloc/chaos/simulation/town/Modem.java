package org.swarmloc.chaos.simulation.town;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.protocol.Measurement;

/** A phone that reports its serving cell with the timing, and its strongest neighbours. */
public final class Modem implements Sensor {
  /** In dB: the deviations of its gain and of one reading; and what a building takes. */
  private static final double GAIN_SPREAD = 5;

  private static final double FADING = 2.5;
  private static final double INDOORS = 15;

  /** In dB: by how much another cell must be stronger to take over, and may be weaker and heard. */
  private static final double HYSTERESIS = 3;

  private static final double REPORTED = 9;
  private static final int MOST_REPORTED = 6;

  /** In metres. */
  private static final double TIMING_NOISE = 30;

  private record Reading(Network.Cell cell, double level) {}

  private final Network network;
  private final double period;
  private final Random random;
  private final double gain;
  private Network.@Nullable Cell serving;
  private double due;

  /** It reports about every so many seconds: after half to one and a half of that. */
  public Modem(Network network, double period, long seed) {
    this.network = network;
    this.period = period;
    random = new Random(seed);
    gain = GAIN_SPREAD * random.nextGaussian();
  }

  @Override
  public void sense(Body body, World world, Consumer<Measurement.Builder> out) {
    if (isDue(world.time())) {
      report(world.time(), body.position(), world.terrain().isIndoors(body.position()), out);
    }
  }

  boolean isDue(double time) {
    return time >= due;
  }

  void report(double time, Coordinate at, boolean indoors, Consumer<Measurement.Builder> out) {
    due = time + period * (0.5 + random.nextDouble());
    List<Reading> readings = new ArrayList<>();
    for (Network.Cell cell : network.around(at)) {
      double level = network.level(cell, at) + gain + FADING * random.nextGaussian();
      readings.add(new Reading(cell, level - (indoors ? INDOORS : 0)));
    }
    readings.sort(Comparator.comparingDouble(reading -> -reading.level));
    double best = readings.get(0).level;
    if (readings.stream()
        .noneMatch(it -> it.cell.equals(serving) && it.level > best - HYSTERESIS)) {
      serving = readings.get(0).cell;
    }
    readings.stream()
        .filter(it -> it.level > best - REPORTED)
        .sorted(Comparator.comparing(it -> !it.cell.equals(serving)))
        .limit(MOST_REPORTED)
        .forEach(it -> out.accept(row(it, at)));
  }

  private Measurement.Builder row(Reading reading, Coordinate at) {
    var row = Measurement.newBuilder();
    boolean serves = reading.cell.equals(serving);
    var cell = row.getCellBuilder().setPeer(reading.cell.id()).setServing(serves);
    cell.setRss(Math.rint(reading.level));
    if (serves) {
      cell.setTa(network.count(reading.cell, at, TIMING_NOISE * random.nextGaussian()));
    }
    return row;
  }
}
