package org.swarmloc.estimators.maps.radio;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.swarmloc.estimators.site.Site;

/** Makes a map source by source: name one, then put its cells. */
public final class MapBuilder {
  private static final int FIRST_CAPACITY = 1024;

  private final Lattice lattice;
  private final List<String> names = new ArrayList<>();
  private final byte[] weakness;
  private int size;
  private int[] cells = new int[FIRST_CAPACITY];
  private int[] sources = new int[FIRST_CAPACITY];
  private byte[] means = new byte[FIRST_CAPACITY];
  private byte[] deviations = new byte[FIRST_CAPACITY];
  private byte[] chances = new byte[FIRST_CAPACITY];

  public MapBuilder(Lattice lattice) {
    this.lattice = lattice;
    this.weakness = new byte[lattice.size()];
  }

  /** Begins the next source. */
  public void source(String name) {
    names.add(name);
  }

  /**
   * Says what is heard of the current source in a cell, once at most.
   *
   * @param mean in dBm
   * @param deviation in dB: how far the true mean at a point of the cell may be from that
   * @param chance that a full scan lists the source; 0 if that is not known
   */
  public void put(int cell, double mean, double deviation, double chance) {
    if (size == cells.length) {
      int capacity = size + size / 2;
      cells = Arrays.copyOf(cells, capacity);
      sources = Arrays.copyOf(sources, capacity);
      means = Arrays.copyOf(means, capacity);
      deviations = Arrays.copyOf(deviations, capacity);
      chances = Arrays.copyOf(chances, capacity);
    }
    cells[size] = cell;
    sources[size] = names.size() - 1;
    means[size] = CellLevels.meanCode(mean);
    deviations[size] = CellLevels.deviationCode(deviation);
    chances[size++] = CellLevels.shareCode(chance);
  }

  /** See {@link SignalModel#weakness}. */
  public void weakness(int cell, double share) {
    weakness[cell] = CellLevels.shareCode(share);
  }

  public SignalModel build(Site site, Trust trust) {
    int[] starts = new int[lattice.size() + 1];
    for (int i = 0; i < size; i++) {
      starts[cells[i] + 1]++;
    }
    for (int cell = 0; cell < lattice.size(); cell++) {
      starts[cell + 1] += starts[cell];
    }
    var field =
        new CellLevels(starts, new int[size], new byte[size], new byte[size], new byte[size]);
    int[] next = starts.clone();
    for (int i = 0; i < size; i++) {
      int entry = next[cells[i]]++;
      field.sources[entry] = sources[i];
      field.means[entry] = means[i];
      field.deviations[entry] = deviations[i];
      field.chances[entry] = chances[i];
    }
    return new SignalModel(SiteMark.of(site), lattice, names, field, weakness.clone(), trust);
  }
}
