package org.swarmloc.gateway.sharing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.swarmloc.gateway.sharing.wire.Findings;
import org.swarmloc.gateway.sharing.wire.Search;
import org.swarmloc.gateway.storage.Tracks;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/**
 * One request's reading of all members' stores, with a page or two of each in memory. Spans include
 * both their ends. For one thread, which it makes wait.
 */
public final class ClusterRead {
  private final ClusterStores clusterStores;
  private final SortedSet<String> missing = new TreeSet<>();

  ClusterRead(ClusterStores clusterStores) {
    this.clusterStores = clusterStores;
  }

  /** The members of whose part some or all is lacking in what has been read so far. */
  public List<String> missing() {
    return List.copyOf(missing);
  }

  /** The other members that may hold something from this time on. */
  public List<String> holders(double from) {
    return clusterStores.holders(from);
  }

  /** Of all tracks; a member that left before the given time is not asked. Empty if none. */
  public Optional<Tracks.Span> span(double from) {
    var times = new DoubleSummaryStatistics();
    for (Iterator<Estimate> ends : estimates(search(Search.Kind.SPAN, from, Double.MAX_VALUE))) {
      ends.forEachRemaining(end -> times.accept(end.getTime()));
    }
    return times.getCount() == 0
        ? Optional.empty()
        : Optional.of(new Tracks.Span(times.getMin(), times.getMax()));
  }

  /** In time order. */
  public Iterator<Estimate> track(String node, double from, double to) {
    return TimeMerge.ofTracks(estimates(search(Search.Kind.TRACK, from, to).setNode(node)));
  }

  /** In time order. */
  public Iterator<Measurement> measurements(double from, double to) {
    return TimeMerge.ofRows(
        fromEach(search(Search.Kind.MEASUREMENTS, from, to).build(), Findings::getRowsList));
  }

  /** Each node's last estimate in each step. Empty if that is more points than the limit. */
  public Optional<SortedMap<String, List<Estimate>>> history(
      double from, double to, double step, boolean measuredOnly, int limit) {
    Map<String, List<List<Estimate>>> parts = new TreeMap<>();
    long read = 0;
    for (Iterator<Estimate> points :
        estimates(
            search(Search.Kind.HISTORY, from, to).setStep(step).setMeasuredOnly(measuredOnly))) {
      Map<String, List<Estimate>> byNode = new TreeMap<>();
      for (int count = 1; points.hasNext(); count++) {
        // Two sides of a cut may each have a point for the same step.
        if (count > limit || ++read > 2L * limit) {
          return Optional.empty();
        }
        Estimate point = points.next();
        byNode.computeIfAbsent(point.getNode(), node -> new ArrayList<>()).add(point);
      }
      byNode.forEach(
          (node, part) -> parts.computeIfAbsent(node, id -> new ArrayList<>()).add(part));
    }
    SortedMap<String, List<Estimate>> whole = new TreeMap<>();
    parts.forEach((node, ofMembers) -> whole.put(node, TimeMerge.ofSteps(ofMembers, from, step)));
    return Optional.of(whole)
        .filter(it -> it.values().stream().mapToInt(List::size).sum() <= limit);
  }

  private static Search.Builder search(Search.Kind kind, double from, double to) {
    return Search.newBuilder().setKind(kind).setFrom(from).setTo(to);
  }

  private List<Iterator<Estimate>> estimates(Search.Builder search) {
    return fromEach(search.build(), Findings::getEstimatesList);
  }

  private <T> List<Iterator<T>> fromEach(Search search, Function<Findings, List<T>> items) {
    List<Iterator<T>> parts = new ArrayList<>();
    for (String member : clusterStores.holders(search.getFrom())) {
      if (!missing.contains(member)) {
        parts.add(new Part<>(member, search, rest -> clusterStores.findAt(member, rest), items));
      }
    }
    parts.add(
        0,
        new Part<>(
            "", search, rest -> completedFuture(Optional.of(clusterStores.findHere(rest))), items));
    return parts;
  }

  /** One member's findings. The next page is on its way while this one is read. */
  private final class Part<T> implements Iterator<T> {
    private final String member;
    private final Function<Search, CompletableFuture<Optional<Findings>>> source;
    private final Function<Findings, List<T>> items;
    private Optional<CompletableFuture<Optional<Findings>>> coming;
    private Iterator<T> page = Collections.emptyIterator();

    Part(
        String member,
        Search search,
        Function<Search, CompletableFuture<Optional<Findings>>> source,
        Function<Findings, List<T>> items) {
      this.member = member;
      this.source = source;
      this.items = items;
      coming = Optional.of(source.apply(search));
    }

    @Override
    public boolean hasNext() {
      while (!page.hasNext() && coming.isPresent()) {
        Optional<Findings> found = coming.get().join();
        found.ifPresentOrElse(it -> page = items.apply(it).iterator(), () -> missing.add(member));
        coming = found.filter(Findings::hasRest).map(it -> source.apply(it.getRest()));
      }
      return page.hasNext();
    }

    @Override
    public T next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return page.next();
    }
  }
}
