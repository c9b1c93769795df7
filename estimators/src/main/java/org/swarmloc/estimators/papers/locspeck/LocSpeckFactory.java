package org.swarmloc.estimators.papers.locspeck;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.papers.locspeck.state.LocSpeckState;
import org.swarmloc.estimators.particles.SavedParticles;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;

/** Makes locspeck filters, and checks their saved states. */
public record LocSpeckFactory(int particles, Supplier<Optional<RadioMap>> map)
    implements FilterFactory {
  /** The number of particles in section 3 of the paper. */
  public static final int PAPER_PARTICLES = 150;

  /** Fewer cannot give a usable covariance of position and heading. */
  private static final int MIN_PARTICLES = 10;

  /** More would make a checkpoint of several megabytes. */
  private static final int MAX_PARTICLES = 100_000;

  private static final String NAME = "locspeck";
  private static final SavedParticles FORMAT = new SavedParticles(NAME, 1);

  private static final Supplier<Optional<RadioMap>> NO_MAP = Optional::empty;

  public LocSpeckFactory(int particles) {
    this(particles, NO_MAP);
  }

  public LocSpeckFactory {
    if (particles < MIN_PARTICLES || particles > MAX_PARTICLES) {
      throw new BadInputException(
          NAME, "takes " + MIN_PARTICLES + " to " + MAX_PARTICLES + " particles, not " + particles);
    }
  }

  @Override
  public Filter create(Site site, String node, long life) {
    var blank =
        header(node)
            .setTime(Double.NEGATIVE_INFINITY)
            .setOdometryTime(Double.NEGATIVE_INFINITY)
            .setRandom(life);
    return new LocSpeckFilter(site, this, blank.build());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    return new LocSpeckFilter(site, this, parse(saved));
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    var state = parse(saved).toBuilder().setRandom(life).clearLinks().build();
    var filter = new LocSpeckFilter(site, this, state);
    filter.allowForLostRows();
    return filter;
  }

  @Override
  public FilterFactory withRadioMap(Supplier<Optional<RadioMap>> current) {
    return new LocSpeckFactory(particles, current);
  }

  @Override
  public Optional<RadioMap> radioMap() {
    return map.get();
  }

  static LocSpeckState.Builder header(String node) {
    return LocSpeckState.newBuilder().setVersion(FORMAT.version()).setFilter(NAME).setNode(node);
  }

  private static LocSpeckState parse(ByteString saved) {
    return FORMAT.parse(
        saved,
        LocSpeckState.parser(),
        LocSpeckState::getFilter,
        LocSpeckState::getVersion,
        LocSpeckFactory::isWhole);
  }

  private static boolean isWhole(LocSpeckState state) {
    int count = state.getXCount();
    return state.hasRandom()
        && (count == 0 || (count >= MIN_PARTICLES && Double.isFinite(state.getTime())))
        && Stream.of(
                state.getXList(),
                state.getYList(),
                state.getHeadingList(),
                state.getLogWeightList())
            .allMatch(column -> areFinite(column, count))
        && state.getLinksList().stream().allMatch(link -> areFinite(link.getCrossList(), 4));
  }

  private static boolean areFinite(List<Double> values, int count) {
    return values.size() == count && values.stream().allMatch(Double::isFinite);
  }
}
