package org.swarmloc.gateway.sharing;

import java.time.Duration;
import java.util.Iterator;
import org.swarmloc.gateway.sharing.wire.Findings;
import org.swarmloc.gateway.sharing.wire.Search;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** Answers a search from this member's store, a page at a time. It keeps nothing between pages. */
record StoreSearch(Store store) {
  /** Rows in a page: some hundred kilobytes, and just under one read of the database. */
  static final int PAGE = 1990;

  /** Each step of history is a query, so a page of it is also closed by the clock. */
  private static final Duration PAGE_TIME = Duration.ofMillis(500);

  /** Writes what is queued, so that a search finds it. */
  void flush() {
    try {
      if (store.status().fault().isEmpty()) {
        store.flush();
      }
    } catch (StorageException e) {
      // The store shows its own fault, and a full disk can still be read.
    }
  }

  Findings find(Search search) {
    var page = Findings.newBuilder();
    switch (search.getKind()) {
      case SPAN -> span(page);
      case TRACK -> track(search, page);
      case HISTORY -> history(search, page);
      case MEASUREMENTS -> measurements(search, page);
      case UNRECOGNIZED -> throw new IllegalArgumentException("a newer release's kind of search");
    }
    return page.build();
  }

  private void span(Findings.Builder page) {
    store
        .tracks()
        .span()
        .ifPresent(
            span -> {
              page.addEstimatesBuilder().setTime(span.from());
              page.addEstimatesBuilder().setTime(span.to());
            });
  }

  private void track(Search search, Findings.Builder page) {
    Iterator<Estimate> track =
        store.tracks().of(search.getNode(), search.getFrom(), search.getTo());
    while (track.hasNext() && page.getEstimatesCount() < PAGE) {
      page.addEstimates(track.next());
    }
    if (track.hasNext()) {
      page.setRest(search.toBuilder().setFrom(track.next().getTime()));
    }
  }

  /** A page holds whole steps, so that the next begins where a step does. */
  private void history(Search search, Findings.Builder page) {
    long deadline = System.nanoTime() + PAGE_TIME.toNanos();
    Iterator<Estimate> points =
        store
            .tracks()
            .thinned(search.getFrom(), search.getTo(), search.getStep(), search.getMeasuredOnly());
    double latest = Double.NEGATIVE_INFINITY;
    while (points.hasNext()) {
      Estimate point = points.next();
      double steps = Math.floor((point.getTime() - search.getFrom()) / search.getStep());
      double start = Math.min(point.getTime(), search.getFrom() + steps * search.getStep());
      boolean full = page.getEstimatesCount() >= PAGE || System.nanoTime() - deadline > 0;
      if (full && start > latest && page.getEstimatesCount() > 0) {
        page.setRest(search.toBuilder().setFrom(start));
        return;
      }
      page.addEstimates(point);
      latest = Math.max(latest, point.getTime());
    }
  }

  /** Many rows may have one time, so the next page names how many of those to pass over. */
  private void measurements(Search search, Findings.Builder page) {
    Iterator<Measurement> rows = store.measurements().between(search.getFrom(), search.getTo());
    double time = search.getFrom();
    int earlier = 0;
    while (rows.hasNext()) {
      Measurement row = rows.next();
      if (row.getTime() != time) {
        time = row.getTime();
        earlier = 0;
      }
      if (page.getRowsCount() == PAGE) {
        page.setRest(search.toBuilder().setFrom(time).setSkip(earlier));
        return;
      }
      if (time != search.getFrom() || earlier >= search.getSkip()) {
        page.addRows(row);
      }
      earlier++;
    }
  }
}
