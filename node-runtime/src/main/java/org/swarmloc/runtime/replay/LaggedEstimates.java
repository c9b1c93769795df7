package org.swarmloc.runtime.replay;

import com.google.protobuf.ByteString;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.runtime.node.Estimates;

/**
 * Holds one node's estimates back for the lag, and then has its filter revise them. It stands
 * between the node and its factory, so that it knows the filter of each life.
 */
final class LaggedEstimates implements FilterFactory {
  /** Seconds that a filter keeps beyond the lag, against the rounding of times. */
  private static final double MARGIN = 0.001;

  private final FilterFactory filters;
  private final double lag;
  private final Runnable progress;
  private final Deque<Estimate> held = new ArrayDeque<>();
  private final List<Estimate> revised = new ArrayList<>();
  private @Nullable Filter filter;
  private Site site;

  LaggedEstimates(ReplayPlan plan, Runnable progress) {
    this.progress = progress;
    filters = plan.filter();
    lag = plan.lag();
    site = plan.site();
  }

  /** Whether an estimate has had all that it waits for, once the rows up to a time are in. */
  static boolean isDue(Estimate estimate, double lag, double complete) {
    return estimate.getTime() + lag <= complete;
  }

  @Override
  public Filter create(Site changed, String node, long life) {
    return follow(changed, filters.create(changed, node, life));
  }

  @Override
  public Filter restore(Site changed, ByteString saved) {
    return follow(changed, filters.restore(changed, saved));
  }

  @Override
  public Filter resume(Site changed, ByteString saved, long life) {
    return follow(changed, filters.resume(changed, saved, life));
  }

  @Override
  public List<SensorModel> sensors() {
    return filters.sensors();
  }

  @Override
  public Optional<RadioMap> radioMap() {
    return filters.radioMap();
  }

  void hold(Estimate live) {
    (lag == 0 ? revised : held).add(live);
  }

  /** To be called when the filter has had every row up to that time, and no later one. */
  void reviseUpTo(double complete) {
    while (!held.isEmpty() && isDue(held.element(), lag, complete)) {
      progress.run();
      Estimate live = held.remove();
      revised.add(
          Objects.requireNonNull(filter)
              .smoothed(live.getTime())
              .map(smoothed -> Estimates.finished(smoothed, site))
              .orElse(live));
    }
  }

  /** Revises all that is held and lets the filter go, with its past: no row is to come for it. */
  void close() {
    reviseUpTo(Double.POSITIVE_INFINITY);
    filter = null;
  }

  /** Those revised since the last call, in time order. */
  List<Estimate> drain() {
    List<Estimate> drained = List.copyOf(revised);
    revised.clear();
    return drained;
  }

  private Filter follow(Site changed, Filter next) {
    close();
    site = changed;
    filter = next;
    if (lag > 0) {
      next.remember(lag + MARGIN);
    }
    return next;
  }
}
