package org.swarmloc.estimators;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.site.Site;

/** Makes filters of one kind. */
public interface FilterFactory {
  /**
   * A filter that knows nothing yet.
   *
   * @param life differs for every life of every node, and seeds the filter's random numbers
   */
  Filter create(Site site, String node, long life);

  /**
   * The same life, going on exactly where {@link Filter#save} left it. The saved filter must not be
   * used again.
   *
   * @throws org.swarmloc.protocol.BadInputException if the state is damaged, or not of this kind
   */
  Filter restore(Site site, ByteString saved);

  /**
   * A new life from the state of an earlier one, which may have gone on after it was saved. It
   * keeps what was learnt of the radios, and widens the position's covariance.
   *
   * @throws org.swarmloc.protocol.BadInputException if the state is damaged, or not of this kind
   */
  Filter resume(Site site, ByteString saved, long life);

  /**
   * A factory whose filters locate by signal strength on a radio map. A kind of filter that has no
   * use for one returns itself.
   *
   * @param current gives the map as it is now, cheaply and from any thread; it may change while a
   *     filter lives, as when a server learns
   */
  default FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return this;
  }

  /**
   * A factory whose filters keep travellers to these roads, in a site that is {@linkplain
   * RoadMap#tie tied to the globe}. A kind of filter that has no use for them returns itself.
   */
  default FilterFactory withRoads(RoadMap roads) {
    return this;
  }

  /**
   * A factory whose filters locate by these cells, in a site that is {@linkplain CellMap#tie tied
   * to the globe}. A kind of filter that has no use for them returns itself.
   */
  default FilterFactory withCells(CellMap cells) {
    return this;
  }

  /**
   * The types of row, beyond the built-in ones, that its filters take. Readers pass such rows on as
   * {@link org.swarmloc.protocol.Measurement.Custom}.
   */
  default Set<String> rowTypes() {
    return sensors().stream()
        .filter(model -> !SensorModels.BUILT_IN.all().contains(model))
        .map(SensorModel::type)
        .collect(Collectors.toUnmodifiableSet());
  }

  /**
   * A factory whose filters also take the rows of these sensors. A kind of filter that has no use
   * for them returns itself.
   *
   * @throws org.swarmloc.protocol.BadInputException if two models would take the same type of row
   */
  default FilterFactory withSensors(List<SensorModel> more) {
    return this;
  }

  /** The models by which its filters take rows. The runtime routes a row by its model's radios. */
  default List<SensorModel> sensors() {
    return List.of();
  }

  /** The map that its filters use now; empty if {@link #withRadioMap} has given it none. */
  default Optional<RadioMap> radioMap() {
    return Optional.empty();
  }
}
