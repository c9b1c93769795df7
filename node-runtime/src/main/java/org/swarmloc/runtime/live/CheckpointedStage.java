package org.swarmloc.runtime.live;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.CheckpointOrBuilder;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Parcel;
import org.swarmloc.runtime.wire.Receipt;

/**
 * A live node or anchor that can move between members. It starts from a checkpoint, announces new
 * ones, takes each parcel once, and merges with a rival life. Like the stage inside it, it is
 * deterministic and gets the time from outside.
 */
public final class CheckpointedStage implements Stage {
  /** Seconds between checkpoints. One more is left for it to reach the other members. */
  static final double CHECKPOINT_PERIOD = 4;

  /**
   * Seconds for which a whole checkpoint is good: longer than any hand-over waits for a member that
   * is paused. After that, a member which nobody here knows of may have gone on from it.
   */
  private static final double WHOLE_FOR = 30;

  /** So that a tombstone outranks copies of the same rows, however often those were saved. */
  private static final long TOMBSTONE_LEAD = 1000;

  /** Sending processes whose last parcel is remembered: more than a cluster has members. */
  private static final int MAX_SENDERS = 64;

  private final Address address;
  private final EntityEnvironment environment;
  private final DurableStage stage;
  private final Map<Long, Long> parcels = new LinkedHashMap<>(2);
  private @Nullable Checkpoint start;
  private boolean hasCheckpoint;
  private long revision;
  private double lastHeard;
  private long savedChanges;
  private double savedAt = Double.NEGATIVE_INFINITY;

  /** Every stage that is made needs a seed of its own. */
  public CheckpointedStage(
      Address address, EntityEnvironment environment, long seed, Optional<Checkpoint> from) {
    this.address = address;
    this.environment = environment;
    this.stage =
        address.isAnchor()
            ? new LiveAnchor(address.id(), environment)
            : new LiveNode(address.id(), environment, seed);
    this.start = from.orElse(null);
  }

  @Override
  public void run(List<Envelope> batch, Effects effects) {
    double now = environment.clock().getAsDouble();
    begin(now, effects);
    List<Envelope> mail = new ArrayList<>(batch.size());
    for (Envelope envelope : batch) {
      if (envelope.hasParcel()) {
        unpack(envelope.getParcel(), mail, effects);
      } else if (!envelope.hasWake()) {
        mail.add(envelope);
      }
    }
    stage.run(mail, effects);
    if (stage.changes() == savedChanges) {
      return;
    }
    double wait = CHECKPOINT_PERIOD - Math.abs(now - savedAt);
    if (wait <= 0 || effects.activity() != Effects.Activity.ACTIVE) {
      save(now, false, effects);
    } else {
      effects.wakeWithin(wait);
    }
  }

  @Override
  public void recover(Effects effects) {
    stage.recover(effects);
  }

  /** Announces a whole checkpoint, from which the same life goes on elsewhere. */
  @Override
  public void handOver(Effects effects) {
    if (start == null) {
      stage.settle(effects);
      save(environment.clock().getAsDouble(), true, effects);
    }
  }

  private void begin(double now, Effects effects) {
    Checkpoint from = start;
    if (from == null) {
      return;
    }
    start = null;
    hasCheckpoint = !CheckpointReplicas.isTombstone(from) || from.hasLaterStatus();
    // Even if it is unusable, there is news: that it must be replaced or dropped.
    savedChanges = -1;
    boolean whole = from.getWhole() && Math.abs(now - from.getTime()) <= WHOLE_FOR;
    takeUp(
        from,
        effects,
        () -> {
          stage.load(from.toBuilder().setWhole(whole).build());
          return true;
        });
  }

  private void unpack(Parcel parcel, List<Envelope> mail, Effects effects) {
    var receipt =
        Receipt.newBuilder()
            .setSender(parcel.getSender())
            .setNumber(parcel.getNumber())
            .setMember(parcel.getMember());
    effects.announce(Notice.newBuilder().setReceipt(receipt));
    // The rival goes first, since it may have had this very parcel.
    if (parcel.hasRival()) {
      Checkpoint rival = parcel.getRival().toBuilder().setWhole(false).build();
      takeUp(rival, effects, () -> stage.merge(rival));
      // Whichever is kept must outrank the copies of both.
      savedChanges = -1;
    }
    if (parcel.getNumber() > parcels.getOrDefault(parcel.getSender(), 0L)) {
      noteParcel(parcel.getSender(), parcel.getNumber());
      mail.addAll(parcel.getMailList());
    }
  }

  private void takeUp(Checkpoint checkpoint, Effects effects, BooleanSupplier attempt) {
    revision = Math.max(revision, checkpoint.getRevision());
    lastHeard = Math.max(lastHeard, checkpoint.getLastHeard());
    try {
      List<Double> origin = origin();
      // An anchor checks for itself whether it has moved.
      if (!address.isAnchor()
          && !origin.isEmpty()
          && checkpoint.getOriginCount() > 0
          && !origin.equals(checkpoint.getOriginList())) {
        throw new BadInputException("site", "it was made in a site with another origin");
      }
      if (attempt.getAsBoolean()) {
        checkpoint.getParcelsMap().forEach(this::noteParcel);
        savedAt = Double.NEGATIVE_INFINITY;
      }
    } catch (RuntimeException e) {
      Object cause = e instanceof BadInputException ? e.getMessage() : e;
      effects.announce(
          Notice.newBuilder().setFailure("its checkpoint cannot be used (" + cause + ")"));
    }
  }

  private void noteParcel(long sender, long number) {
    Long last = parcels.remove(sender);
    parcels.put(sender, last == null ? number : Math.max(last, number));
    if (parcels.size() > MAX_SENDERS) {
      parcels.remove(parcels.keySet().iterator().next());
    }
  }

  private void save(double now, boolean whole, Effects effects) {
    var checkpoint = Checkpoint.newBuilder().setId(address.id()).setOfAnchor(address.isAnchor());
    checkpoint.setTime(now).setWhole(whole).setLastHeard(lastHeard);
    stage.save(checkpoint);
    boolean holdsState = checkpoint.hasNode() || checkpoint.hasAnchor();
    if (holdsState) {
      checkpoint.addAllOrigin(origin()).putAllParcels(parcels);
    }
    revision = revisionAfter(revision, checkpoint);
    lastHeard = checkpoint.setRevision(revision).getLastHeard();
    if (holdsState || hasCheckpoint) {
      effects.announce(Notice.newBuilder().setCheckpoint(checkpoint));
    }
    hasCheckpoint = holdsState;
    savedChanges = stage.changes();
    savedAt = now;
  }

  static long revisionAfter(long revision, CheckpointOrBuilder next) {
    return Math.max(revision, CheckpointReplicas.leastRevision(next.getLastHeard()))
        + (next.getForgotten() ? TOMBSTONE_LEAD : 1);
  }

  private List<Double> origin() {
    return environment
        .site()
        .get()
        .frame()
        .map(Frame::origin)
        .map(at -> List.of(at.lat(), at.lon()))
        .orElse(List.of());
  }
}
