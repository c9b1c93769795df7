package org.swarmloc.runtime.cluster;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Address;
import org.apache.pekko.cluster.sharding.ShardCoordinator;
import scala.collection.immutable.IndexedSeq;
import scala.concurrent.Future;
import scala.jdk.javaapi.CollectionConverters;

/** Puts the questions of Pekko's shard coordinator to {@link ShardPlacement}. */
final class PlacementStrategy extends ShardCoordinator.AbstractShardAllocationStrategy {
  private final String self;
  private final ShardPlacement placement;

  PlacementStrategy(String self, ShardPlacement placement) {
    this.self = self;
    this.placement = placement;
  }

  @Override
  public Future<ActorRef> allocateShard(
      ActorRef requester, String shard, Map<ActorRef, IndexedSeq<String>> homes) {
    Map<String, ActorRef> regions = new HashMap<>();
    homes.keySet().forEach(region -> regions.put(memberOf(region), region));
    // When the coordinator places a shard unasked, the requester is no region.
    String asker = homes.containsKey(requester) ? memberOf(requester) : "";
    String home = placement.allocate(Integer.parseInt(shard), asker, byMember(homes));
    return Future.successful(requireNonNull(regions.get(home)));
  }

  @Override
  public Future<Set<String>> rebalance(
      Map<ActorRef, IndexedSeq<String>> homes, Set<String> moving) {
    List<Integer> moves = moving.isEmpty() ? placement.rebalance(byMember(homes)) : List.of();
    return Future.successful(moves.stream().map(String::valueOf).collect(Collectors.toSet()));
  }

  private Map<String, List<Integer>> byMember(Map<ActorRef, IndexedSeq<String>> homes) {
    Map<String, List<Integer>> shards = new HashMap<>();
    homes.forEach(
        (region, own) ->
            shards.put(
                memberOf(region),
                CollectionConverters.asJava(own).stream().map(Integer::valueOf).toList()));
    return shards;
  }

  private String memberOf(ActorRef region) {
    Address address = region.path().address();
    return address.hasLocalScope() ? self : MemberSystem.nameOf(address);
  }
}
