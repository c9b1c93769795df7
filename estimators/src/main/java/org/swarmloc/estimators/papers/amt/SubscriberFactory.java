package org.swarmloc.estimators.papers.amt;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RoadMap;
import org.swarmloc.estimators.maps.cells.OutdoorMapSet;
import org.swarmloc.estimators.maps.cells.state.SavedSubscriber;
import org.swarmloc.estimators.maps.roads.RoadNetwork;
import org.swarmloc.estimators.particles.SavedParticles;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;

/** Makes the filters of the thesis's chapter 6, which take cell rows alone. */
public record SubscriberFactory(Kind kind, OutdoorMapSet maps) implements FilterFactory {
  private static final int VERSION = 1;

  /** The methods of the thesis's Table 6.2. */
  public enum Kind {
    AMT,
    CELL_ID,
    CENTROID,
    CELL_PF;

    /** As users write it. */
    public String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public SubscriberFactory(Kind kind) {
    this(kind, OutdoorMapSet.NONE);
  }

  @Override
  public Filter create(Site site, String node, long life) {
    var blank = SavedSubscriber.newBuilder().setVersion(VERSION).setFilter(kind.word());
    blank.getCrowdBuilder().setRandom(life);
    return build(site, blank.setNode(node).build());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    return build(site, parse(saved));
  }

  /** A phone's reports have gaps of minutes in any case, and each method allows for them. */
  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    return restore(site, saved);
  }

  @Override
  public FilterFactory withRoads(RoadMap roads) {
    return new SubscriberFactory(kind, maps.with(roads));
  }

  @Override
  public FilterFactory withCells(CellMap cells) {
    return new SubscriberFactory(kind, maps.with(cells));
  }

  private Filter build(Site site, SavedSubscriber saved) {
    List<Measurement> window = new ArrayList<>();
    try {
      for (ByteString row : saved.getWindowList()) {
        window.add(Measurement.parseFrom(row));
      }
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException("saved " + kind.word() + " filter", "damaged", e);
    }
    return new SubscriberFilter(
        saved, window, row -> maps.hear(row, site), method(maps.roadsIn(site), saved));
  }

  private Method method(Optional<RoadNetwork> roads, SavedSubscriber saved) {
    return switch (kind) {
      case CELL_ID -> (report, mode) -> Masts.serving(report);
      case CENTROID -> (report, mode) -> Masts.centroid(report);
      case CELL_PF -> new RoadParticles(roads, saved);
      case AMT ->
          roads.isPresent()
              ? new RouteFilter(new RoadGrid(roads.get()), saved.getPaths())
              : (report, mode) -> new Overlap(Optional.empty()).estimate(report);
    };
  }

  private SavedSubscriber parse(ByteString saved) {
    return new SavedParticles(kind.word(), VERSION)
        .parse(
            saved,
            SavedSubscriber.parser(),
            SavedSubscriber::getFilter,
            SavedSubscriber::getVersion,
            it ->
                it.hasPending() && it.getPaths().getPointsCount() == it.getPaths().getCostsCount());
  }
}
