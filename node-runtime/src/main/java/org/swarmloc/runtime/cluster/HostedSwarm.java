package org.swarmloc.runtime.cluster;

import java.util.List;
import org.swarmloc.runtime.entity.EntityHost;

/** What an {@link ActorHost} needs from the swarm that runs on it. */
public interface HostedSwarm extends EntityHost {
  Member.Load load();

  /** Whether it runs no entity, and the other members have confirmed all that it sent them. */
  boolean isDrained();

  /**
   * The actor system has been stopped, with entities that were not handed over. Another may follow.
   *
   * @param still whether all of its threads have ended, so that the stages may be touched
   */
  void evicted(boolean still);

  /** The other members of the cluster that this server was last in. */
  List<String> knownMembers();

  void remember(List<String> knownMembers);
}
