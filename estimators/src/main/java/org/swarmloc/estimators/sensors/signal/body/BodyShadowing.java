package org.swarmloc.estimators.sensors.signal.body;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.sensors.signal.body.state.SavedWearer;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.wrapping.WrappedState;

/**
 * Puts chapter 3 of Trogh's thesis in front of any filter of signal strengths. A node that has no
 * tags in the site when its filter is created gets that filter itself.
 */
public final class BodyShadowing implements FilterFactory {
  private static final WrappedState<SavedWearer> FORMAT =
      new WrappedState<>(0, 1, SavedWearer.parser(), SavedWearer::getVersion);

  private final FilterFactory filters;
  private final Supplier<Optional<RadioMap>> map;

  public BodyShadowing(FilterFactory filters) {
    this(filters, filters::radioMap);
  }

  private BodyShadowing(FilterFactory filters, Supplier<Optional<RadioMap>> map) {
    this.filters = filters;
    this.map = map;
  }

  @Override
  public Filter create(Site site, String node, long life) {
    Filter filter = filters.create(site, node, life);
    return site.profile(node).tags().isEmpty()
        ? filter
        : new WearerFilter(filter, site, SavedWearer.newBuilder().setNode(node).build());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    return open(site, saved, inner -> filters.restore(site, inner));
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    return open(site, saved, inner -> filters.resume(site, inner, life));
  }

  @Override
  public FilterFactory withSensors(List<SensorModel> more) {
    return new BodyShadowing(filters.withSensors(more), map);
  }

  @Override
  public List<SensorModel> sensors() {
    return filters.sensors();
  }

  @Override
  public FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return new BodyShadowing(filters.withRadioMap(current), current);
  }

  @Override
  public Optional<RadioMap> radioMap() {
    return map.get();
  }

  static ByteString bytes(SavedWearer.Builder wearer) {
    return FORMAT.bytes(wearer.setVersion(FORMAT.version()).build());
  }

  private static Filter open(Site site, ByteString saved, Function<ByteString, Filter> inner) {
    return FORMAT
        .parse(saved)
        .<Filter>map(wearer -> new WearerFilter(inner.apply(wearer.getFilter()), site, wearer))
        .orElseGet(() -> inner.apply(saved));
  }
}
