package org.swarmloc.estimators.maps.radio;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.maps.radio.state.StoredSite;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.OutputFile;
import org.swarmloc.protocol.text.TextInput;

/** A radio map as filters see it: what each source sounds like in each cell. Immutable. */
public final class SignalModel implements RadioMap {
  /**
   * What a source sounds like in a cell.
   *
   * @param mean in dBm
   * @param deviation in dB, of the true mean from that; single readings add {@link Trust#noise}
   * @param chance that a full scan lists the source; 0 if that is not known
   */
  public record Level(double mean, double deviation, double chance) {}

  /** The weakness at which measurements have removed only a third of the variance. */
  private static final double WEAK = 2.0 / 3;

  private final StoredSite mark;
  private final Lattice lattice;
  private final List<String> sources;
  private final Map<String, Integer> indices = new HashMap<>();
  private final CellLevels field;
  private final byte[] weakness;
  private final Trust trust;
  private final boolean fingerprints;
  private final Histogram levels = new Histogram();

  SignalModel(
      StoredSite mark,
      Lattice lattice,
      List<String> sources,
      CellLevels field,
      byte[] weakness,
      Trust trust) {
    this.mark = mark;
    this.lattice = lattice;
    this.sources = List.copyOf(sources);
    this.field = field;
    this.weakness = weakness;
    this.trust = trust;
    fingerprints = IntStream.range(0, field.chances.length).anyMatch(e -> field.chances[e] != 0);
    for (int i = 0; i < sources.size(); i++) {
      indices.put(sources.get(i), i);
    }
    if (!trust.calibrated()) {
      for (int entry = 0; entry < field.sources.length; entry++) {
        levels.add(field.mean(entry), 1);
      }
    }
  }

  /** The inside of a map, which must be one that this library made. */
  public static SignalModel of(RadioMap map) {
    if (map instanceof SignalModel model) {
      return model;
    }
    throw new IllegalArgumentException("a radio map must come from one of RadioMap's methods");
  }

  /** The given map, or else the one from the plan; empty if no anchor has a position either. */
  public static Optional<SignalModel> choose(Optional<RadioMap> map, Site site, String node) {
    return map.map(SignalModel::of).or(() -> PlanMaps.of(site, site.profile(node).height()));
  }

  /** What a scan says of each place, for a node whose radios are known that well. */
  public Likelihood likelihood(Scan scan, Gains gains) {
    return new Likelihood(this, scan, gains);
  }

  public Lattice lattice() {
    return lattice;
  }

  @Override
  public List<String> sources() {
    return sources;
  }

  public boolean knows(String source) {
    return indices.containsKey(source);
  }

  /** Empty if the source is unknown or out of reach there, or the cell is -1. */
  public Optional<Level> level(String source, int cell) {
    int entry = cell < 0 ? -1 : field.entry(cell, indexOf(source));
    return entry < 0
        ? Optional.empty()
        : Optional.of(new Level(field.mean(entry), field.deviation(entry), field.chance(entry)));
  }

  /** The strongest mean of any source in a cell, in dBm; negative infinity if none is heard. */
  public double strongest(int cell) {
    double strongest = Double.NEGATIVE_INFINITY;
    for (int entry = field.starts[cell]; entry < field.starts[cell + 1]; entry++) {
      strongest = Math.max(strongest, field.mean(entry));
    }
    return strongest;
  }

  /** From 0, where a cell is well measured, to 1, where the map has only a model's guess. */
  public double weakness(int cell) {
    return Byte.toUnsignedInt(weakness[cell]) / (double) CellLevels.FULL_BYTE;
  }

  /** The share of the cells that are nearer to a guess than to being measured. */
  public double weakShare() {
    return IntStream.range(0, weakness.length).filter(cell -> weakness(cell) > WEAK).count()
        / (double) weakness.length;
  }

  public Trust trust() {
    return trust;
  }

  /** The same levels, believed otherwise. */
  public SignalModel with(Trust other) {
    return new SignalModel(mark, lattice, sources, field, weakness, other);
  }

  @Override
  public void write(Path path) {
    try (OutputFile file = OutputFile.create(path)) {
      file.stream().write(MapFile.bytes(this));
      file.commit();
    } catch (IOException e) {
      throw TextInput.failure(path.toString(), e);
    }
  }

  /** -1 for a source that the map does not have. */
  int indexOf(String source) {
    return indices.getOrDefault(source, -1);
  }

  /** Whether it was surveyed with a phone's full scans, and so knows where a source is silent. */
  boolean hasFingerprints() {
    return fingerprints;
  }

  CellLevels field() {
    return field;
  }

  /** Of all means; empty if the map is calibrated. */
  Histogram levels() {
    return levels;
  }

  StoredSite mark() {
    return mark;
  }

  ByteString weaknessCodes() {
    return ByteString.copyFrom(weakness);
  }
}
