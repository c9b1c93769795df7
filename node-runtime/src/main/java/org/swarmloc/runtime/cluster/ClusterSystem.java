package org.swarmloc.runtime.cluster;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.MemberMessage;

/**
 * One actor system of a member, as {@link Membership} steers it: Pekko's, or a simulation's. A
 * system joins only once, so a member starts another to join another side.
 */
public interface ClusterSystem {
  /** A member of this system's cluster. The id differs for each of its actor systems. */
  record Peer(String name, long id, Member.Status status) {}

  /** Delivers at most once, to whichever member has the entity. */
  void post(Envelope mail);

  /** Also reaches servers that are not in this cluster. */
  void send(String to, MemberMessage message);

  /** Empty until it has joined. A member is unreachable if this one does not hear it. */
  List<Peer> peers();

  /**
   * The servers that have answered, since the last call, that they have written this system off.
   */
  Set<String> takeQuarantines();

  /** Joining itself founds a cluster. */
  void join(String member);

  void down(String member);

  /** Hands over the shards that it still has, and leaves the cluster. */
  CompletableFuture<?> leave();

  boolean isOver();

  /** Stops the actors, and says whether all of their threads have ended. */
  boolean stop();
}
