package org.swarmloc.gateway.reports;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.swarmloc.gateway.reports.stored.HeatLayer;
import org.swarmloc.protocol.Estimate;

/** Seconds spent in each square metre, by kind of node and floor. For one thread. */
final class HeatGrid {
  /** Some 80 MB. Further cells are left out, and a report of them is refused. */
  static final int MAX_CELLS = 1_000_000;

  /** A square by its south-west corner, in metres. */
  record Cell(int floor, long x, long y) {}

  private record Layer(String kind, int floor) {}

  private final Map<Layer, Map<Long, double[]>> layers = new HashMap<>();
  private int cells;

  boolean isFull() {
    return cells >= MAX_CELLS;
  }

  /** A place in a relative frame is nowhere on the map. */
  void add(String kind, Estimate at, double seconds) {
    if (seconds > 0 && at.getFrame().isEmpty()) {
      add(
          layer(kind, at.getFloor()),
          (int) Math.floor(at.getX()),
          (int) Math.floor(at.getY()),
          seconds);
    }
  }

  void add(HeatLayer stored) {
    Map<Long, double[]> layer = layer(stored.getKind(), stored.getFloor());
    for (int i = 0; i < stored.getSecondsCount(); i++) {
      add(layer, stored.getX(i), stored.getY(i), stored.getSeconds(i));
    }
  }

  private Map<Long, double[]> layer(String kind, int floor) {
    return layers.computeIfAbsent(new Layer(kind, floor), it -> new HashMap<>());
  }

  private void add(Map<Long, double[]> layer, int x, int y, double seconds) {
    Long key = key(x, y);
    double[] sum = layer.get(key);
    if (sum != null) {
      sum[0] += seconds;
    } else if (!isFull()) {
      layer.put(key, new double[] {seconds});
      cells++;
    }
  }

  /** The lower half is scrambled, as a long's hash code would be the same along each diagonal. */
  private static long key(int x, int y) {
    return ((long) x << Integer.SIZE) | Integer.toUnsignedLong(y + x * 0x9E3779B9);
  }

  private static int x(long key) {
    return (int) (key >> Integer.SIZE);
  }

  private static int y(long key) {
    return (int) key - x(key) * 0x9E3779B9;
  }

  List<HeatLayer> stored() {
    List<HeatLayer> all = new ArrayList<>();
    layers.forEach(
        (layer, sums) -> {
          var stored = HeatLayer.newBuilder().setKind(layer.kind()).setFloor(layer.floor());
          sums.forEach((key, sum) -> stored.addX(x(key)).addY(y(key)).addSeconds((float) sum[0]));
          all.add(stored.build());
        });
    return all;
  }

  /** In squares of so many metres, by floor, then from south to north and from west to east. */
  SortedMap<Cell, Double> inCells(int size, Predicate<String> kinds) {
    SortedMap<Cell, Double> sums =
        new TreeMap<>(
            Comparator.comparingInt(Cell::floor)
                .thenComparingLong(Cell::y)
                .thenComparingLong(Cell::x));
    layers.forEach(
        (layer, fine) -> {
          if (kinds.test(layer.kind())) {
            fine.forEach(
                (key, sum) ->
                    sums.merge(
                        new Cell(layer.floor(), corner(x(key), size), corner(y(key), size)),
                        sum[0],
                        Double::sum));
          }
        });
    return sums;
  }

  private static long corner(long metres, int size) {
    return metres - Math.floorMod(metres, size);
  }
}
