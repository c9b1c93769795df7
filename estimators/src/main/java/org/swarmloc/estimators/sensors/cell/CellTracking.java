package org.swarmloc.estimators.sensors.cell;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.maps.cells.OutdoorMapSet;
import org.swarmloc.estimators.maps.cells.state.SavedCellular;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.wrapping.WrappedState;

/**
 * Puts cellular tracking around any filter. With no cell table, a node gets that filter itself. A
 * saved state may be of either kind.
 */
public record CellTracking(FilterFactory filters, OutdoorMapSet maps) implements FilterFactory {
  private static final WrappedState<SavedCellular> FORMAT =
      new WrappedState<>(2, 1, SavedCellular.parser(), SavedCellular::getVersion);

  public CellTracking(FilterFactory filters) {
    this(filters, OutdoorMapSet.NONE);
  }

  @Override
  public Filter create(Site site, String node, long life) {
    var blank = SavedCellular.newBuilder().setNode(node).setLife(life).build();
    return wrap(filters.create(site, node, life), site, blank);
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    SavedCellular state = parse(saved);
    return wrap(filters.restore(site, state.getFilter()), site, state);
  }

  /** The particles spread by themselves for the time that has passed. */
  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    SavedCellular state = parse(saved).toBuilder().setLife(life).build();
    return wrap(filters.resume(site, state.getFilter(), life), site, state);
  }

  @Override
  public FilterFactory withCells(CellMap cells) {
    return new CellTracking(filters, maps.with(cells));
  }

  @Override
  public FilterFactory withRoads(RoadMap roads) {
    return new CellTracking(filters.withRoads(roads), maps.with(roads));
  }

  @Override
  public FilterFactory withSensors(List<SensorModel> more) {
    return new CellTracking(filters.withSensors(more), maps);
  }

  @Override
  public List<SensorModel> sensors() {
    return filters.sensors();
  }

  @Override
  public FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return new CellTracking(filters.withRadioMap(current), maps);
  }

  @Override
  public Optional<RadioMap> radioMap() {
    return filters.radioMap();
  }

  static ByteString bytes(SavedCellular.Builder state) {
    return FORMAT.bytes(state.setVersion(FORMAT.version()).build());
  }

  private Filter wrap(Filter filter, Site site, SavedCellular saved) {
    return maps.cells().isEmpty() ? filter : new CellFilter(filter, site, maps, saved);
  }

  private static SavedCellular parse(ByteString saved) {
    return FORMAT.parse(saved).orElseGet(() -> SavedCellular.newBuilder().setFilter(saved).build());
  }
}
