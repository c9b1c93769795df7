package org.swarmloc.runtime.node;

import java.util.LinkedHashMap;
import java.util.Map;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.runtime.wire.Ledger;

/** Remembers, in bounded memory, which offers a node has had, so that none counts twice. */
final class OfferLedger {
  enum Entry {
    NEW,
    REPEATED,
    /** Too old to tell, so it must not be used. */
    FORGOTTEN
  }

  /** Far more peers than one radio can range with in the time that a message may be under way. */
  static final int MAX_LIVES = 1024;

  /** The latest numbers of one life, as in the replay window of IPsec. */
  private static final class Window {
    final double horizon;
    long highest;

    /** Bit i is set if number {@code highest - i} has come. */
    long seen;

    double latest = Double.NEGATIVE_INFINITY;

    Window(double horizon) {
      this.horizon = horizon;
    }
  }

  private final Map<Long, Window> byLife = new LinkedHashMap<>(4, 0.75f, true);

  /** The time of the latest offer that has been forgotten. */
  private double horizon = Double.NEGATIVE_INFINITY;

  Entry enter(PeerRange range) {
    double time = range.getRow().getTime();
    Window window = byLife.get(range.getLife());
    if (time <= (window == null ? horizon : window.horizon)) {
      return Entry.FORGOTTEN;
    }
    if (window == null) {
      window = new Window(horizon);
      byLife.put(range.getLife(), window);
    }
    long behind = window.highest - range.getNumber();
    if (behind >= Long.SIZE) {
      return Entry.FORGOTTEN;
    }
    if (behind < 0) {
      window.seen = -behind < Long.SIZE ? window.seen << -behind : 0;
      window.highest = range.getNumber();
      behind = 0;
    }
    if ((window.seen & (1L << behind)) != 0) {
      return Entry.REPEATED;
    }
    window.seen |= 1L << behind;
    window.latest = Math.max(window.latest, time);
    forgetBefore(Double.NEGATIVE_INFINITY);
    return Entry.NEW;
  }

  /** Forgets the lives that have offered nothing since then, and the oldest beyond the limit. */
  void forgetBefore(double time) {
    var oldestFirst = byLife.values().iterator();
    while (oldestFirst.hasNext()) {
      Window window = oldestFirst.next();
      if (window.latest >= time && byLife.size() <= MAX_LIVES) {
        return;
      }
      horizon = Math.max(horizon, window.latest);
      oldestFirst.remove();
    }
  }

  Ledger save() {
    var saved = Ledger.newBuilder().setHorizon(horizon);
    byLife.forEach(
        (life, window) ->
            saved
                .addWindowsBuilder()
                .setLife(life)
                .setHorizon(window.horizon)
                .setHighest(window.highest)
                .setSeen(window.seen)
                .setLatest(window.latest));
    return saved.build();
  }

  void load(Ledger saved) {
    horizon = saved.getHorizon();
    for (Ledger.Window from : saved.getWindowsList()) {
      var window = new Window(from.getHorizon());
      window.highest = from.getHighest();
      window.seen = from.getSeen();
      window.latest = from.getLatest();
      byLife.put(from.getLife(), window);
    }
  }
}
