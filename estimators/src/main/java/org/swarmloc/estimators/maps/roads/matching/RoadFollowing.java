package org.swarmloc.estimators.maps.roads.matching;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.maps.roads.matching.state.SavedTraveller;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.wrapping.WrappedState;

/**
 * Puts map matching behind any filter of fixes. With no roads, or in a site that is not tied to the
 * globe, a node gets that filter itself. A saved state may be of either kind.
 */
public final class RoadFollowing implements FilterFactory {
  private static final WrappedState<SavedTraveller> FORMAT =
      new WrappedState<>(1, 1, SavedTraveller.parser(), SavedTraveller::getVersion);

  private final FilterFactory filters;
  private final Optional<RoadMap> roads;

  public RoadFollowing(FilterFactory filters) {
    this(filters, Optional.empty());
  }

  private RoadFollowing(FilterFactory filters, Optional<RoadMap> roads) {
    this.filters = filters;
    this.roads = roads;
  }

  @Override
  public Filter create(Site site, String node, long life) {
    return wrap(
        filters.create(site, node, life), site, SavedTraveller.newBuilder().setNode(node).build());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    SavedTraveller traveller = parse(saved);
    return wrap(filters.restore(site, traveller.getFilter()), site, traveller);
  }

  /** The node may have gone anywhere since, so only its pace is kept. */
  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    SavedTraveller traveller = parse(saved).toBuilder().clearStep().build();
    return wrap(filters.resume(site, traveller.getFilter(), life), site, traveller);
  }

  @Override
  public FilterFactory withRoads(RoadMap given) {
    return new RoadFollowing(filters.withRoads(given), Optional.of(given));
  }

  @Override
  public FilterFactory withSensors(List<SensorModel> more) {
    return new RoadFollowing(filters.withSensors(more), roads);
  }

  @Override
  public List<SensorModel> sensors() {
    return filters.sensors();
  }

  @Override
  public FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return new RoadFollowing(filters.withRadioMap(current), roads);
  }

  @Override
  public Optional<RadioMap> radioMap() {
    return filters.radioMap();
  }

  static ByteString bytes(SavedTraveller.Builder traveller) {
    return FORMAT.bytes(traveller.setVersion(FORMAT.version()).build());
  }

  private Filter wrap(Filter filter, Site site, SavedTraveller saved) {
    return roads
        .flatMap(map -> RoadNetwork.of(map, site))
        .<Filter>map(network -> new RoadFilter(filter, network, site, saved))
        .orElse(filter);
  }

  private static SavedTraveller parse(ByteString saved) {
    return FORMAT
        .parse(saved)
        .orElseGet(() -> SavedTraveller.newBuilder().setFilter(saved).build());
  }
}
