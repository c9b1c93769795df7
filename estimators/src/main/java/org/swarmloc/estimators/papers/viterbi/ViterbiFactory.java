package org.swarmloc.estimators.papers.viterbi;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Optional;
import java.util.function.Supplier;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.papers.viterbi.state.ViterbiState;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

/** Makes Viterbi trackers. They draw no random numbers, so a life's number changes nothing. */
public final class ViterbiFactory implements FilterFactory {
  private static final int VERSION = 1;
  private static final String NAME = "viterbi";
  private static final String PLACE = "saved viterbi filter";

  /** Dividing the costs by this doubles the deviation of a resumed position. */
  private static final double WIDENING = 4;

  private final int beam;
  private final Supplier<Optional<RadioMap>> maps;

  /** With the most paths to keep after each step. */
  public ViterbiFactory(int beam) {
    this(beam, Optional::empty);
    if (beam < 1) {
      throw new BadInputException("beam", "must be at least 1, not " + beam);
    }
  }

  private ViterbiFactory(int beam, Supplier<Optional<RadioMap>> maps) {
    this.beam = beam;
    this.maps = maps;
  }

  @Override
  public FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return new ViterbiFactory(beam, current);
  }

  @Override
  public Optional<RadioMap> radioMap() {
    return maps.get();
  }

  @Override
  public Filter create(Site site, String node, long life) {
    return from(site, blank(node).build());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    return from(site, parse(saved));
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    ViterbiState state = parse(saved);
    var widened = state.toBuilder().clearCosts();
    state.getCostsList().forEach(cost -> widened.addCosts(cost / WIDENING));
    // The open scan would narrow the position again at once; a first one is all there is to go by.
    return from(site, (state.getPointsCount() > 0 ? widened.clearGatherer() : widened).build());
  }

  static ViterbiState.Builder blank(String node) {
    return ViterbiState.newBuilder().setVersion(VERSION).setFilter(NAME).setNode(node);
  }

  private Filter from(Site site, ViterbiState state) {
    String node = state.getNode();
    return new ViterbiFilter(site, beam, () -> SignalModel.choose(maps.get(), site, node), state);
  }

  private static ViterbiState parse(ByteString saved) {
    ViterbiState state;
    try {
      state = ViterbiState.parseFrom(saved);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException(PLACE, "damaged, or saved by another kind of filter", e);
    }
    if (!state.getFilter().equals(NAME)) {
      throw new BadInputException(PLACE, "damaged, or saved by another kind of filter");
    }
    long version = Integer.toUnsignedLong(state.getVersion());
    if (version > VERSION) {
      throw new BadInputException(
          PLACE, "has format version " + version + ", and this release reads up to " + VERSION);
    }
    if (state.getPointsCount() != state.getCostsCount()
        || !Double.isFinite(state.getTime())
        || state.getPointsList().stream().anyMatch(point -> point < 0)
        || !state.getCostsList().stream().allMatch(Double::isFinite)) {
      throw new BadInputException(PLACE, "damaged");
    }
    return state;
  }
}
