package org.swarmloc.runtime.plugins;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.wire.PluginState;

/** Makes a plug-in's filters, each inside a {@link GuardedFilter}. */
record GuardedFactory(String name, FilterFactory plugin, Set<String> rowTypes, PluginFaults faults)
    implements FilterFactory {
  @Override
  public Filter create(Site site, String node, long life) {
    return new GuardedFilter(this, site, node, life, () -> plugin.create(site, node, life));
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    PluginState state = open(saved);
    return state.hasFilter()
        ? new GuardedFilter(
            this,
            site,
            state.getNode(),
            state.getLife(),
            () -> plugin.restore(site, state.getFilter()))
        : create(site, state.getNode(), state.getLife());
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    PluginState state = open(saved);
    return state.hasFilter()
        ? new GuardedFilter(
            this, site, state.getNode(), life, () -> plugin.resume(site, state.getFilter(), life))
        : create(site, state.getNode(), life);
  }

  @Override
  public FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return changed(() -> plugin.withRadioMap(current));
  }

  @Override
  public FilterFactory withRoads(RoadMap roads) {
    return changed(() -> plugin.withRoads(roads));
  }

  @Override
  public FilterFactory withCells(CellMap cells) {
    return changed(() -> plugin.withCells(cells));
  }

  @Override
  public List<SensorModel> sensors() {
    return plugin.sensors();
  }

  /** How messages name it. */
  String title() {
    return "the plug-in filter " + Ids.quote(name);
  }

  private FilterFactory changed(Supplier<FilterFactory> change) {
    return new GuardedFactory(name, Plugins.atStart(title(), change), rowTypes, faults);
  }

  private PluginState open(ByteString saved) {
    try {
      PluginState state = PluginState.parseFrom(saved);
      if (state.getPlugin().equals(name)) {
        return state;
      }
      throw new BadInputException(title(), "the saved state is of another filter");
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(title(), "the saved state is damaged, or of another filter", e);
    }
  }
}
