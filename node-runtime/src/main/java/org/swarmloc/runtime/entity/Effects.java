package org.swarmloc.runtime.entity;

import java.util.ArrayList;
import java.util.List;
import org.swarmloc.runtime.node.Outbox;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Notice;

/** What a stage asks its runner to do after a batch. */
public final class Effects implements Outbox {
  /** How much of the entity is worth keeping while no mail comes. */
  public enum Activity {
    ACTIVE,
    /** It keeps its state, and gives up its alarm. */
    DORMANT,
    /** It holds nothing, and stops. */
    VACANT
  }

  private final String entity;
  private final List<Envelope> mail = new ArrayList<>();
  private final List<Notice> notices = new ArrayList<>();
  private Activity activity = Activity.ACTIVE;
  private double wakeAfter = Double.POSITIVE_INFINITY;

  public Effects(String entity) {
    this.entity = entity;
  }

  @Override
  public void send(Envelope envelope) {
    mail.add(envelope);
  }

  public void announce(Notice.Builder notice) {
    notices.add(notice.setFrom(entity).build());
  }

  public void become(Activity next) {
    activity = next;
  }

  /** Asks to be run again within this many seconds, even if no mail comes. */
  public void wakeWithin(double seconds) {
    wakeAfter = Math.min(wakeAfter, Math.max(0, seconds));
  }

  public List<Envelope> mail() {
    return mail;
  }

  public List<Notice> notices() {
    return notices;
  }

  public Activity activity() {
    return activity;
  }

  /** In seconds; infinite if no wake-up is wanted. */
  public double wakeAfter() {
    return wakeAfter;
  }
}
