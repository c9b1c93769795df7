package org.swarmloc.estimators.fusion;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.fusion.state.SavedFilter;
import org.swarmloc.estimators.gaussian.State;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

/** Makes the default filter, new or from its saved state. */
public final class CollaborativeFactory implements FilterFactory {
  /** Of the saved state. */
  static final int VERSION = 2;

  private static final String PLACE = "saved filter";

  private final Correlation correlation;
  private final SensorModels sensors;
  private final Supplier<Optional<RadioMap>> map;

  private CollaborativeFactory(Correlation correlation) {
    this(correlation, SensorModels.BUILT_IN, Optional::empty);
  }

  private CollaborativeFactory(
      Correlation correlation, SensorModels sensors, Supplier<Optional<RadioMap>> map) {
    this.sensors = sensors;
    this.map = map;
    this.correlation = correlation;
  }

  public static FilterFactory standard() {
    return new CollaborativeFactory(Correlation.TRACKED);
  }

  /** The same filter, but overconfident: for comparisons, and to show that a check can fail. */
  public static FilterFactory ignoringCorrelation() {
    return new CollaborativeFactory(Correlation.IGNORED);
  }

  /** The same filter for a relative frame, where the plan does not apply. */
  public static FilterFactory relative() {
    return new CollaborativeFactory(Correlation.RELATIVE);
  }

  @Override
  public Filter create(Site site, String node, long life) {
    return build(site, SavedFilter.newBuilder().setNode(node).setLife(life).build());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    return build(site, parse(saved));
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    var filter = build(site, parse(saved).toBuilder().setLife(life).build());
    filter.beginLife();
    return filter;
  }

  @Override
  public FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return new CollaborativeFactory(correlation, sensors, current);
  }

  @Override
  public FilterFactory withSensors(List<SensorModel> more) {
    return new CollaborativeFactory(correlation, sensors.with(more), map);
  }

  @Override
  public List<SensorModel> sensors() {
    return sensors.all();
  }

  private CollaborativeFilter build(Site site, SavedFilter saved) {
    try {
      return new CollaborativeFilter(site, sensors, correlation, map, saved);
    } catch (IndexOutOfBoundsException cut) {
      throw new BadInputException(PLACE, "damaged: a part of it is missing", cut);
    }
  }

  private SavedFilter parse(ByteString bytes) {
    SavedFilter saved;
    try {
      saved = SavedFilter.parseFrom(bytes);
    } catch (InvalidProtocolBufferException damaged) {
      throw new BadInputException(PLACE, "damaged, or not of the default filter", damaged);
    }
    if (!saved.getKind().equals(correlation.kind)) {
      throw new BadInputException(PLACE, "not a state of the " + correlation.kind + " filter");
    }
    if (saved.getVersion() < 1 || saved.getVersion() > VERSION) {
      throw new BadInputException(
          PLACE,
          "format version " + saved.getVersion() + ", but this release reads 1 to " + VERSION);
    }
    if (saved.getGaussian().getMeanCount() < State.SIZE || !saved.hasSearch()) {
      throw new BadInputException(PLACE, "damaged: a part of it is missing");
    }
    return saved;
  }
}
