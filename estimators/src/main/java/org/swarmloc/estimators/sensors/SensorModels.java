package org.swarmloc.estimators.sensors;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.sensors.angle.AoaModel;
import org.swarmloc.estimators.sensors.angle.BearingModel;
import org.swarmloc.estimators.sensors.range.RangeModel;
import org.swarmloc.estimators.sensors.tdoa.TdoaModel;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;

/** The sensor models of a filter, by the type of row that each takes. Immutable. */
public final class SensorModels {
  /** A new sensor is registered here. */
  public static final SensorModels BUILT_IN =
      new SensorModels(
          List.of(new RangeModel(), new TdoaModel(), new AoaModel(), new BearingModel()));

  private final Map<String, SensorModel> byType = new LinkedHashMap<>();

  /**
   * @throws BadInputException if two of them take the same type
   */
  public SensorModels(List<SensorModel> models) {
    for (SensorModel model : models) {
      if (byType.putIfAbsent(model.type(), model) != null) {
        throw new BadInputException(
            "sensor model '" + model.type() + "'", "another model takes rows of that type already");
      }
    }
  }

  /** Shares the built-in ones, which nearly every node has. */
  public static SensorModels of(List<SensorModel> models) {
    return models.equals(BUILT_IN.all()) ? BUILT_IN : new SensorModels(models);
  }

  public SensorModels with(List<SensorModel> more) {
    return new SensorModels(Stream.concat(byType.values().stream(), more.stream()).toList());
  }

  public List<SensorModel> all() {
    return List.copyOf(byType.values());
  }

  /** The row's {@code type}, as a log gives it. */
  public static String typeOf(Measurement row) {
    return row.hasRange()
        ? "range"
        : row.hasCustom()
            ? row.getCustom().getType()
            : row.getTypeCase().name().toLowerCase(Locale.ROOT);
  }

  public Optional<SensorModel> of(Measurement row) {
    return Optional.ofNullable(byType.get(typeOf(row)));
  }

  /** The radios that a row involves beside its node; none if no model takes it. */
  public List<String> radios(Measurement row) {
    return of(row).map(model -> model.radios(row)).orElse(List.of());
  }

  /** The other end of an exchange, as one of its two ends sees it. */
  public static String otherEnd(PeerRange range, String node) {
    Measurement row = range.getRow();
    if (!row.getNode().equals(node)) {
      return row.getNode();
    }
    return row.hasRange() ? row.getRange().getPeer() : range.getPeer();
  }
}
