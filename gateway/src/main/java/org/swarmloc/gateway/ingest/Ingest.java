package org.swarmloc.gateway.ingest;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.swarmloc.gateway.sharing.SharedEvents;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.live.LiveSwarm;
import org.swarmloc.runtime.live.Verdict;

/** Gives rows to the swarm, records those that it takes, and raises each SOS. Thread-safe. */
public final class Ingest {
  private final LiveSwarm swarm;
  private final Situation situation;
  private final InputWatch watch;
  private final SharedEvents events;
  private final Store store;
  private final RowHandler handler;
  private final Counter accepted;
  private final Counter rejected;
  private final Counter deferred;

  public Ingest(
      LiveSwarm swarm,
      Situation situation,
      SharedEvents events,
      Store store,
      RowHandler handler,
      MeterRegistry meters) {
    this.swarm = swarm;
    this.situation = situation;
    this.watch = new InputWatch(situation);
    this.events = events;
    this.store = store;
    this.handler = handler;
    accepted = counter("accepted", meters);
    rejected = counter("rejected", meters);
    deferred = counter("overloaded", meters);
  }

  private static Counter counter(String outcome, MeterRegistry meters) {
    return Counter.builder("swarmloc.measurements")
        .description("Rows that were sent to this server")
        .tag("outcome", outcome)
        .register(meters);
  }

  /**
   * Waits neither for the filters nor for the disk. One batch at a time, so that the room in
   * storage is not promised twice.
   */
  public synchronized Receipt take(Batch batch) {
    List<Verdict> verdicts = submit(batch.rows());
    List<Batch.Rejection> rejections = new ArrayList<>(batch.unreadable());
    List<Measurement> calls = new ArrayList<>();
    List<CompletableFuture<?>> writes = new ArrayList<>();
    int taken = 0;
    int late = 0;
    int putOff = 0;
    for (int i = 0; i < verdicts.size(); i++) {
      if (verdicts.get(i) instanceof Verdict.Accepted verdict) {
        Optional<String> refusal = handler.take(verdict.row(), writes::add);
        if (refusal.isPresent()) {
          rejections.add(new Batch.Rejection(batch.indexOf(i), refusal.get()));
          continue;
        }
        taken++;
        store.measurements().record(verdict.row());
        late += verdict.late() ? 1 : 0;
        if (verdict.row().hasSos()) {
          calls.add(batch.rows().get(i));
        } else if (verdict.row().hasFix()) {
          situation.alerts().noteFix(verdict.row(), swarm.site());
        }
      } else if (verdicts.get(i) instanceof Verdict.Rejected verdict) {
        rejections.add(new Batch.Rejection(batch.indexOf(i), verdict.reason()));
      } else {
        putOff++;
      }
    }
    accepted.increment(taken);
    rejected.increment(rejections.size());
    deferred.increment(putOff);
    rejections.sort(Comparator.comparingInt(Batch.Rejection::index));
    CompletableFuture<?> stored =
        events.raise(
            calls.stream().map(it -> situation.alerts().sos(it, situation.now())).toList());
    watch.note(batch.rows(), rejections);
    for (CompletableFuture<?> write : writes) {
      stored = CompletableFuture.allOf(stored, write);
    }
    return new Receipt(taken, late, rejections, putOff > 0, stored);
  }

  /** Whether any row has been accepted since the start. */
  public boolean hasTakenAny() {
    return accepted.count() > 0;
  }

  private List<Verdict> submit(List<Measurement> rows) {
    boolean storable = store.keepsUpWith(rows.size());
    List<Verdict> verdicts = storable ? swarm.submit(rows) : submitOnlySos(rows);
    if (verdicts.stream().anyMatch(Verdict.Overloaded.class::isInstance)) {
      String slowest = storable ? "the filters take" : "storage takes";
      situation.faults().report("overload", "measurements come faster than " + slowest + " them");
    }
    return verdicts;
  }

  private List<Verdict> submitOnlySos(List<Measurement> rows) {
    Iterator<Verdict> ofCalls =
        swarm.submit(rows.stream().filter(Measurement::hasSos).toList()).iterator();
    return rows.stream()
        .map(row -> row.hasSos() ? ofCalls.next() : new Verdict.Overloaded())
        .toList();
  }
}
