package org.swarmloc.runtime.live;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.cluster.Members;
import org.swarmloc.runtime.wire.NodeStatus;

/** The node actors, fed as measurements happen. Times are Unix seconds. Thread-safe. */
public interface LiveSwarm extends AutoCloseable {
  /**
   * Starts a lone server's swarm, or a member of a cluster. Rows may be submitted at once.
   *
   * @throws BadInputException if the cluster's port or credentials cannot be used, or a later
   *     release wrote the checkpoints
   */
  static LiveSwarm start(
      Site site, FilterFactory filter, LiveSettings settings, SwarmListener listener) {
    return new ShardedSwarm(site, filter, settings, listener);
  }

  /**
   * Checks the rows, dates them and passes them on, without waiting for the filters.
   *
   * <p>Overload is all or nothing, so that a sender can repeat the batch: if one row is {@link
   * Verdict.Overloaded}, no row was taken but those of type {@code sos}. An {@code sos} with a
   * valid node id is always accepted.
   *
   * @return a verdict for each row, in order
   */
  List<Verdict> submit(List<Measurement> rows);

  /** The cluster that this is a member of. A lone server is its only member. */
  Members members();

  /**
   * The site in force, which another member may change. The first fix in degrees ties a site with
   * no coordinates to the globe.
   */
  Site site();

  /**
   * Puts another site in force. Nodes keep their beliefs, so x and y keep their meaning: a site in
   * degrees is given the origin of the one before.
   *
   * @return the site now in force, whose GeoJSON is the one to store
   */
  Site changeSite(Site site);

  /** Ties the site to the globe unless it is already. As with a fix, that is no edit of it. */
  void tie(UnaryOperator<Site> tying);

  /** Completes when this member is up, and has the cluster's site. */
  CompletionStage<?> whenReady();

  /** Whether the cluster is up and has not stopped. */
  boolean isReady();

  Strain strain();

  /** What is known of an id that this member has heard too little to make it a node. */
  Optional<NodeStatus> stranger(String id);

  /** Rows accepted, and not yet taken by a filter. */
  int rowsInFlight();

  /**
   * Gives the accepted rows a few seconds to reach their filters, hands the nodes to the other
   * members or to the store, and stops the actors.
   */
  @Override
  void close();
}
