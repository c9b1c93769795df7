package org.swarmloc.estimators.maps.cells;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.estimators.maps.cells.state.SavedCrowd;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.particles.SplitMix;
import org.swarmloc.estimators.particles.Systematic;
import org.swarmloc.protocol.BadInputException;

/** Weighted {@link Traveller}s at one time. The weights sum to 1. */
public final class TravellerCloud {
  /** The values of {@link #states}: x, y and their rates. */
  public static final int STATE = 4;

  private static final int SAVED_VALUES = 7;

  /** In m²: a metre of road holds as many subscribers as this much open ground. */
  private static final double GROUND_PER_METRE = 1000;

  private final @Nullable RoadNetwork roads;
  private final SplitMix random;
  private Traveller[] all;
  private double time;

  /** At the origin, until they are placed. */
  public TravellerCloud(int size, double time, Optional<RoadNetwork> roads, long seed) {
    this.roads = roads.orElse(null);
    this.time = time;
    random = new SplitMix(seed);
    all = fresh(size);
  }

  /** Those who were on the roads of another map are set free where they are. */
  @SuppressWarnings("EnumOrdinal") // the order is part of the format
  public static TravellerCloud restore(SavedCrowd saved, Optional<RoadNetwork> roads) {
    int size = saved.getArcCount();
    if (size == 0
        || saved.getGaitCount() != size
        || saved.getValuesCount() != SAVED_VALUES * size) {
      throw new BadInputException("saved filter", "damaged: a part of it is missing");
    }
    var crowd = new TravellerCloud(size, saved.getTime(), roads, saved.getRandom());
    boolean sameRoads = roads.filter(it -> it.fingerprint() == saved.getRoads()).isPresent();
    for (int i = 0, next = 0; i < size; i++) {
      Traveller one = crowd.all[i];
      one.arc = sameRoads ? saved.getArc(i) : Traveller.NO_ROAD;
      one.gait = TravelMode.values()[Math.floorMod(saved.getGait(i), TravelMode.values().length)];
      one.offset = saved.getValues(next++);
      one.x = saved.getValues(next++);
      one.y = saved.getValues(next++);
      one.heading = saved.getValues(next++);
      one.pace = saved.getValues(next++);
      one.gain = saved.getValues(next++);
      one.weight = saved.getValues(next++);
    }
    return crowd;
  }

  @SuppressWarnings("EnumOrdinal") // the order is part of the format
  public SavedCrowd save() {
    var saved = SavedCrowd.newBuilder().setTime(time).setRandom(random.state());
    for (Traveller one : all) {
      saved.addArc(one.arc).addGait(one.gait.ordinal());
      saved.addValues(one.offset).addValues(one.x).addValues(one.y).addValues(one.heading);
      saved.addValues(one.pace).addValues(one.gain).addValues(one.weight);
    }
    return saved.setRoads(roads == null ? 0 : roads.fingerprint()).build();
  }

  public TravellerCloud copy() {
    var copy = new TravellerCloud(all.length, time, Optional.ofNullable(roads), random.state());
    for (int i = 0; i < all.length; i++) {
      copy.all[i].copy(all[i]);
      copy.all[i].weight = all[i].weight;
    }
    return copy;
  }

  public double time() {
    return time;
  }

  public RandomGenerator random() {
    return random;
  }

  public @Nullable RoadNetwork roads() {
    return roads;
  }

  public void forEach(Consumer<Traveller> action) {
    for (Traveller one : all) {
      action.accept(one);
    }
  }

  /** Puts them anywhere in a square about a point, and mostly on its roads. */
  public void scatter(double x, double y, double reach) {
    var box = new Envelope(x - reach, x + reach, y - reach, y + reach);
    List<Integer> arcs = roads == null ? List.of() : roads.arcsIn(box);
    double[] shares = new double[arcs.size() + 1];
    for (int i = 0; roads != null && i < arcs.size(); i++) {
      shares[i] = roads.length(arcs.get(i));
    }
    shares[arcs.size()] = box.getArea() / GROUND_PER_METRE;
    double total = Arrays.stream(shares).sum();
    Arrays.setAll(shares, i -> shares[i] / total);
    int[] drawn = new int[all.length];
    Systematic.draw(shares, drawn, random);
    for (int i = 0; i < all.length; i++) {
      if (roads != null && drawn[i] < arcs.size()) {
        int arc = arcs.get(drawn[i]) + random.nextInt(2);
        all[i].place(roads.at(arc, random.nextDouble() * roads.length(arc)));
      } else {
        all[i].place(
            x + reach * random.nextDouble(-1, 1),
            y + reach * random.nextDouble(-1, 1),
            random.nextDouble(2 * Math.PI));
      }
    }
  }

  /** Brings each to a later time, by the caller's own motion. */
  public void advance(double to, Consumer<Traveller> motion) {
    forEach(motion);
    time = to;
  }

  /** By the logarithm of a likelihood, which must be finite. */
  public void weigh(ToDoubleFunction<Traveller> likelihood) {
    float most = Float.NEGATIVE_INFINITY;
    for (Traveller one : all) {
      one.weight += (float) likelihood.applyAsDouble(one);
      most = Math.max(most, one.weight);
    }
    double total = 0;
    for (Traveller one : all) {
      total += Math.exp(one.weight - most);
    }
    float scale = most + (float) Math.log(total);
    forEach(one -> one.weight -= scale);
  }

  public double[] weights() {
    double[] weights = new double[all.length];
    Arrays.setAll(weights, i -> Math.exp(all[i].weight));
    return weights;
  }

  /** Whether fewer than half of them count. */
  public boolean isThin() {
    return Arrays.stream(weights()).map(it -> it * it).sum() > 2.0 / all.length;
  }

  public void resample(int size) {
    int[] parents = new int[size];
    Systematic.draw(weights(), parents, random);
    Traveller[] next = fresh(size);
    for (int i = 0; i < size; i++) {
      next[i].copy(all[parents[i]]);
    }
    all = next;
  }

  public double mean(ToDoubleFunction<Traveller> value) {
    double sum = 0;
    for (Traveller one : all) {
      sum += Math.exp(one.weight) * value.applyAsDouble(one);
    }
    return sum;
  }

  /** Their root mean square, in m/s. */
  public double speed() {
    return Math.sqrt(mean(one -> one.speed(roads) * one.speed(roads)));
  }

  /** {@link #STATE} values for each in turn. */
  public double[] states() {
    double[] states = new double[STATE * all.length];
    for (int i = 0; i < all.length; i++) {
      Traveller one = all[i];
      double speed = one.speed(roads);
      states[STATE * i] = one.x;
      states[STATE * i + 1] = one.y;
      states[STATE * i + 2] = speed * Math.cos(one.heading);
      states[STATE * i + 3] = speed * Math.sin(one.heading);
    }
    return states;
  }

  private static Traveller[] fresh(int size) {
    Traveller[] made = Stream.generate(Traveller::new).limit(size).toArray(Traveller[]::new);
    float even = (float) -Math.log(size);
    for (Traveller one : made) {
      one.weight = even;
    }
    return made;
  }
}
