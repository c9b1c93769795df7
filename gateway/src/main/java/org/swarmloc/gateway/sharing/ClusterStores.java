package org.swarmloc.gateway.sharing;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleSupplier;
import org.swarmloc.gateway.sharing.wire.Findings;
import org.swarmloc.gateway.sharing.wire.Search;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.gateway.storage.Store;

/** The stores of all members. Each holds the tracks of the nodes it owned, and the rows it took. */
public final class ClusterStores {
  private static final Peers.Topic<Search, Findings> SEARCH =
      new Peers.Topic<>("store.search", Search.parser(), Findings.parser());

  /** For one page. It leaves a page of the map, which waits 15 s, time for two questions. */
  private static final Duration TIMEOUT = Duration.ofSeconds(5);

  private final Peers peers;
  private final StoreSearch own;
  private final StorageSettings settings;
  private final DoubleSupplier clock;

  /** When each member was last listed. One that leaves cleanly takes its store along. */
  private final Map<String, Double> listed = new HashMap<>();

  ClusterStores(Peers peers, Store store, StorageSettings settings, DoubleSupplier clock) {
    this.peers = peers;
    this.own = new StoreSearch(store);
    this.settings = settings;
    this.clock = clock;
    peers.serve(
        SEARCH,
        (from, search) -> {
          own.flush();
          return own.find(search);
        });
  }

  /** For one request, which then sees all that was queued for the stores. May wait. */
  public ClusterRead gather() {
    own.flush();
    return new ClusterRead(this);
  }

  /** Writes what is queued for this member's store, so that a query sees it. May wait. */
  public void flush() {
    own.flush();
  }

  synchronized void noteMembers() {
    double now = clock.getAsDouble();
    peers.all().forEach(member -> listed.put(member, now));
    if (!settings.retention().isZero()) {
      listed.values().removeIf(last -> now - last > settings.retention().toSeconds());
    }
  }

  /** The others that may hold something from this time on. None if all share one database. */
  public synchronized List<String> holders(double from) {
    if (settings.isShared()) {
      return List.of();
    }
    noteMembers();
    List<String> present = peers.all();
    return listed.entrySet().stream()
        .filter(it -> it.getValue() >= from || present.contains(it.getKey()))
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  Findings findHere(Search search) {
    return own.find(search);
  }

  CompletableFuture<Optional<Findings>> findAt(String member, Search search) {
    return peers.reachable().contains(member)
        ? peers.ask(member, SEARCH, search, TIMEOUT)
        : CompletableFuture.completedFuture(Optional.empty());
  }
}
