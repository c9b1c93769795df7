package org.swarmloc.runtime;

import com.typesafe.config.ConfigFactory;
import java.util.function.Consumer;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.replay.OutputTimes;
import org.swarmloc.runtime.replay.ReplayDriver;
import org.swarmloc.runtime.replay.ReplayPlan;
import org.swarmloc.runtime.replay.StalledException;

/**
 * Runs a log through the node actors, in log time. The same rows and settings always give the same
 * estimates. Immutable; each run has an actor system of its own.
 *
 * <pre>{@code
 * Replay.builder().site(site).every(0.5).build().run(rows, System.out::println);
 * }</pre>
 */
public final class Replay {
  private final ReplayPlan plan;

  private Replay(ReplayPlan plan) {
    this.plan = plan;
  }

  public static Builder builder() {
    return new Builder();
  }

  /**
   * Runs to the end of the rows. Both arguments are used on the calling thread alone.
   *
   * @param rows in time order; a row that is invalid or out of order is skipped and counted
   * @param estimates gets them in order of time, then of node id
   * @throws BadInputException if the rows name more than 100,000 nodes
   * @throws FilterFailedException if a filter fails
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public ReplaySummary run(Iterable<Measurement> rows, Consumer<? super Estimate> estimates) {
    try {
      return new Summary(ReplayDriver.run(plan, ConfigFactory.empty(), rows.iterator(), estimates));
    } catch (StalledException e) {
      throw new FilterFailedException(e.reason());
    }
  }

  /** The settings of a replay. Each has a default. */
  public static final class Builder {
    private Site site = Site.empty();
    private FilterFactory filter = Filters.standard();
    private OutputTimes grid = new OutputTimes(1);
    private long seed = 1;
    private boolean peers = true;
    private double lag;

    private Builder() {}

    /** By default, a site of which nothing is known. */
    public Builder site(Site value) {
      site = value;
      return this;
    }

    /** By default, {@link Filters#standard}. It is called from several threads at once. */
    public Builder filter(FilterFactory value) {
      filter = value;
      return this;
    }

    /**
     * Each node gets an estimate at every multiple of this many seconds; by default 1.
     *
     * @throws BadInputException unless it is from 0.001 to 86,400
     */
    public Builder every(double seconds) {
      grid = new OutputTimes(seconds);
      return this;
    }

    /** Of every random number; by default 1. */
    public Builder seed(long value) {
      seed = value;
      return this;
    }

    /** Whether ranges between nodes are used, as they are by default. */
    public Builder peers(boolean value) {
      peers = value;
      return this;
    }

    /**
     * Each estimate also uses the rows of this many seconds after its time; by default 0. The
     * estimates have the same times and order as without.
     *
     * @throws BadInputException if it is negative
     */
    public Builder lag(double seconds) {
      if (!(seconds >= 0)) {
        throw new BadInputException("lag", "must be 0 seconds or more, not " + seconds);
      }
      lag = seconds;
      return this;
    }

    /** An infinite {@link #lag}: each estimate uses the whole log, and the heap grows with it. */
    public Builder smooth() {
      return lag(Double.POSITIVE_INFINITY);
    }

    /**
     * Checks the settings against each other.
     *
     * @throws BadInputException if there is a lag, and the filter cannot smooth
     */
    public Replay build() {
      if (lag > 0 && !filter.create(site, "any", seed).remember(lag)) {
        throw new BadInputException(
            Double.isInfinite(lag) ? "smooth" : "lag",
            "this filter cannot look back; leave the option out, or choose another filter");
      }
      return new Replay(new ReplayPlan(site, filter, grid, seed, peers, lag));
    }
  }
}
