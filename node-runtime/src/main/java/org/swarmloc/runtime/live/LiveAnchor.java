package org.swarmloc.runtime.live;

import java.util.List;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.node.AnchorMachine;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Notice;

/** An anchor under the wall clock. It does not move, so the order of its rows does not matter. */
public final class LiveAnchor implements DurableStage {
  /** Seconds from the first news to the tick, in which the other rovers' reports come in too. */
  private static final double GATHERING = 1;

  private final String id;
  private final EntityEnvironment environment;
  private AnchorMachine machine;
  private double gatheringSince = Double.NaN;
  private long changes;

  public LiveAnchor(String id, EntityEnvironment environment) {
    this.id = id;
    this.environment = environment;
    this.machine = new AnchorMachine(id, environment.site().get());
  }

  @Override
  public void run(List<Envelope> batch, Effects effects) {
    double now = environment.clock().getAsDouble();
    int rows = batch.stream().mapToInt(mail -> mail.getRows().getRowsCount()).sum();
    if (rows > 0) {
      effects.announce(Notice.newBuilder().setTaken(rows));
    }
    machine.changeSite(environment.site().get());
    changes += batch.size();
    for (Envelope mail : batch) {
      if (mail.hasForget()) {
        recover(effects);
      }
      for (Measurement row : mail.getRows().getRowsList()) {
        machine.take(row, effects);
      }
      machine.receive(mail, effects);
    }
    if (!machine.wasHeard()) {
      effects.become(Effects.Activity.VACANT);
    } else if (Math.abs(now - gatheringSince) >= GATHERING) {
      gatheringSince = Double.NaN;
      machine.tick(now, effects);
      machine.status().ifPresent(status -> effects.announce(Notice.newBuilder().setAnchor(status)));
    } else if (!batch.isEmpty() || !Double.isNaN(gatheringSince)) {
      gatheringSince = Double.isNaN(gatheringSince) ? now : gatheringSince;
      effects.wakeWithin(gatheringSince + GATHERING - now);
    }
  }

  @Override
  public void recover(Effects effects) {
    machine = new AnchorMachine(id, environment.site().get());
  }

  @Override
  public long changes() {
    return changes;
  }

  @Override
  public void save(Checkpoint.Builder into) {
    machine
        .save()
        .ifPresent(state -> into.setAnchor(state).setLastHeard(state.getStatus().getLastHeard()));
  }

  @Override
  public void settle(Effects effects) {
    machine.tick(environment.clock().getAsDouble(), effects);
  }

  @Override
  public void load(Checkpoint from) {
    if (from.hasAnchor()) {
      machine.load(from.getAnchor());
      changes++;
    }
  }

  /** An anchor's offset does not age, so the surer life is the better. */
  @Override
  public boolean merge(Checkpoint rival) {
    double own = machine.status().map(LiveAnchor::variance).orElse(Double.POSITIVE_INFINITY);
    boolean better = variance(rival.getAnchor().getStatus()) < own;
    if (better) {
      load(rival);
    }
    return better;
  }

  private static double variance(AnchorStatus status) {
    return status.hasCalibration() ? status.getCalibration().getOffsetVariance() : Double.MAX_VALUE;
  }
}
