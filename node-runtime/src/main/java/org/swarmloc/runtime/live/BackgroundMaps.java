package org.swarmloc.runtime.live;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.site.Site;

/**
 * Builds the signal maps of a live site away from the nodes' threads, each when it is first asked
 * for. Meanwhile filters get the last one that was built, for another height or an earlier plan.
 */
final class BackgroundMaps implements PlanMaps.Source, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BackgroundMaps.class);

  /** A node waits this long for the first map, so that on a small site no scan is lost. */
  private static final long WAIT_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** A build that has taken this long is worth showing. */
  private static final long SLOW_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** The maps of one plan, by the height of the antenna. */
  private record Edition(Site site, List<Object> basis, Map<Double, Build> builds) {}

  private static final class Build {
    final long asked = System.nanoTime();
    volatile double progress;
    volatile Optional<SignalModel> map = Optional.empty();
    volatile boolean done;

    long age() {
      return System.nanoTime() - asked;
    }
  }

  private final Executor builder;
  private volatile Edition edition;
  private volatile Optional<SignalModel> latest = Optional.empty();
  private volatile boolean closed;

  /** The builder must run one task at a time. */
  BackgroundMaps(Site site, Executor builder) {
    this.builder = builder;
    edition = editionOf(site);
    PlanMaps.takeFrom(site, this);
  }

  /** Call it before any node sees the site. A change to zones or nodes keeps the maps. */
  void changeSite(Site site) {
    Edition changed = editionOf(site);
    if (!changed.basis().equals(edition.basis())) {
      edition = changed;
    }
    PlanMaps.takeFrom(site, this);
  }

  private static Edition editionOf(Site site) {
    return new Edition(site, PlanMaps.basis(site), new ConcurrentHashMap<>());
  }

  @Override
  public Optional<SignalModel> at(double height) {
    Build build = buildFor(height);
    return build.done ? build.map : latest;
  }

  @Override
  public boolean isWorthWaitingFor(double height) {
    Build build = buildFor(height);
    return !build.done && build.age() < WAIT_NANOS;
  }

  /** Of all the builds that are under way, once one of them has been slow. */
  OptionalDouble progress() {
    List<Build> open = edition.builds().values().stream().filter(it -> !it.done).toList();
    return open.stream().anyMatch(it -> it.age() > SLOW_NANOS)
        ? open.stream().mapToDouble(it -> it.progress).average()
        : OptionalDouble.empty();
  }

  private Build buildFor(double height) {
    Edition plan = edition;
    return plan.builds()
        .computeIfAbsent(
            height,
            unused -> {
              var build = new Build();
              builder.execute(() -> run(plan, height, build));
              return build;
            });
  }

  @SuppressWarnings("ReferenceEquality") // an edition is replaced when the plan changes
  private void run(Edition plan, double height, Build build) {
    try {
      build.map =
          PlanMaps.build(
              plan.site(),
              height,
              share -> {
                if (closed || plan != edition) {
                  throw new CancellationException();
                }
                build.progress = share;
              });
      latest = build.map;
    } catch (CancellationException outdated) {
      build.map = latest;
    } catch (RuntimeException e) {
      LOG.error("No signal map could be made from the site's plan", e);
    } finally {
      build.done = true;
    }
  }

  @Override
  public void close() {
    closed = true;
    PlanMaps.withdraw(this);
  }
}
