package org.swarmloc.estimators.papers.nlosapf;

import com.google.protobuf.ByteString;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.papers.nlosapf.state.NlosApfState;
import org.swarmloc.estimators.particles.SavedParticles;
import org.swarmloc.estimators.site.Site;

/** Makes nlos-apf filters, and checks their saved states. */
public record NlosApfFactory(int particles) implements FilterFactory {
  /** The paper gives no number. Nine dimensions need thousands. */
  public static final int USUAL_PARTICLES = 2000;

  private static final SavedParticles FORMAT = new SavedParticles("nlos-apf", 1);

  @Override
  public Filter create(Site site, String node, long life) {
    return new NlosApfFilter(site, particles, header(node).setRandom(life).build());
  }

  @Override
  public Filter restore(Site site, ByteString saved) {
    return new NlosApfFilter(site, particles, parse(saved));
  }

  @Override
  public Filter resume(Site site, ByteString saved, long life) {
    var filter =
        new NlosApfFilter(site, particles, parse(saved).toBuilder().setRandom(life).build());
    filter.allowForLostRows();
    return filter;
  }

  static NlosApfState.Builder header(String node) {
    return NlosApfState.newBuilder()
        .setVersion(FORMAT.version())
        .setFilter(FORMAT.filter())
        .setNode(node);
  }

  private static NlosApfState parse(ByteString saved) {
    return FORMAT.parse(
        saved,
        NlosApfState.parser(),
        NlosApfState::getFilter,
        NlosApfState::getVersion,
        state ->
            state.hasRandom()
                && Double.isFinite(state.getTime())
                && state.getParticlesCount() % Particle.SIZE == 0
                && state.getParticlesList().stream().allMatch(Double::isFinite));
  }
}
