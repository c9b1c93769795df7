package org.swarmloc.gateway.ingest;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.swarmloc.gateway.sharing.SharedEvents;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.Measurements;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.live.LiveSwarm;
import org.swarmloc.runtime.live.Verdict;

/** Gives rows to the swarm, records those that it takes, and raises each SOS. Thread-safe. */
public final class Ingest {
  private final LiveSwarm swarm;
  private final Situation situation;
  private final InputWatch watch;
  private final SharedEvents events;
  private final Measurements recording;
  private final RowHandler handler;
  private final Counter accepted;
  private final Counter rejected;
  private final Counter deferred;

  public Ingest(
      LiveSwarm swarm,
      Situation situation,
      SharedEvents events,
      Measurements recording,
      RowHandler handler,
      MeterRegistry meters) {
    this.swarm = swarm;
    this.situation = situation;
    this.watch = new InputWatch(situation);
    this.events = events;
    this.recording = recording;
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

  /** Waits neither for the filters nor for the disk. */
  public Receipt take(Batch batch) {
    List<Verdict> verdicts = swarm.submit(batch.rows());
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
        late += verdict.late() ? 1 : 0;
        recording.record(verdict.row());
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
    if (putOff > 0) {
      situation.faults().report("overload", "measurements come faster than the filters take them");
    }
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
}
