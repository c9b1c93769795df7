package org.swarmloc.estimators.fusion.frames;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.fusion.frames.state.SavedFrames;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.wrapping.WrappedState;
import org.swarmloc.protocol.BadInputException;

/** Lets nodes that nothing places in the site agree on a frame of their own. */
public final class RelativeFrames implements FilterFactory {
  static final WrappedState<SavedFrames> FORMAT =
      new WrappedState<>(7, 1, SavedFrames.parser(), SavedFrames::getVersion);

  /** In seconds: time to hear a round of ranges; and longer where a true position may yet come. */
  private static final double PATIENCE = 1;

  private static final double PATIENCE_IF_EQUIPPED = 10;

  private final FilterFactory inSite;
  private final FilterFactory inFrame;
  private final Supplier<Optional<RadioMap>> map;

  /** With the filters for the site's frame, and those for a relative one. */
  public RelativeFrames(FilterFactory inSite, FilterFactory inFrame) {
    this(inSite, inFrame, Optional::empty);
  }

  private RelativeFrames(
      FilterFactory inSite, FilterFactory inFrame, Supplier<Optional<RadioMap>> map) {
    this.inSite = inSite;
    this.inFrame = inFrame;
    this.map = map;
  }

  @Override
  public Filter create(Site site, String node, long life) {
    var start = SavedFrames.newBuilder().setNode(node).setLife(life).build();
    return build(site, inSite.create(site, node, life), start, List.of());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    SavedFrames state = parse(saved);
    return open(site, state, (filters, inner) -> filters.restore(site, inner));
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    var state = parse(saved).toBuilder().setLife(life).clearNeighbours().clearAdriftSince();
    return open(site, state.build(), (filters, inner) -> filters.resume(site, inner, life));
  }

  @Override
  public FilterFactory withSensors(List<SensorModel> more) {
    return new RelativeFrames(inSite.withSensors(more), inFrame, map);
  }

  @Override
  public List<SensorModel> sensors() {
    return inSite.sensors();
  }

  @Override
  public FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return new RelativeFrames(inSite.withRadioMap(current), inFrame, current);
  }

  private static SavedFrames parse(ByteString saved) {
    return FORMAT
        .parse(saved)
        .orElseThrow(
            () -> new BadInputException("saved filter", "damaged, or not of the default filter"));
  }

  private Filter open(
      Site site, SavedFrames state, BiFunction<FilterFactory, ByteString, Filter> opener) {
    List<FrameMembership> memberships =
        state.getMembershipsList().stream()
            .map(it -> new FrameMembership(it, opener.apply(inFrame, it.getFilter())))
            .toList();
    return build(site, opener.apply(inSite, state.getFilter()), state, memberships);
  }

  private Filter build(
      Site site, Filter filter, SavedFrames state, List<FrameMembership> memberships) {
    String node = state.getNode();
    boolean equipped =
        map.get().isPresent() || site.anchors().stream().anyMatch(it -> it.position().isPresent());
    return new FramedFilter(
        filter,
        state,
        memberships,
        equipped ? PATIENCE_IF_EQUIPPED : PATIENCE,
        life -> inFrame.create(site, node, life));
  }
}
