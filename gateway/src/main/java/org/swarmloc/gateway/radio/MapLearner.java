package org.swarmloc.gateway.radio;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.maps.radio.survey.Learning;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.Measurements;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;

/** Improves the map in force from the rss rows recorded since it last did. For one thread. */
public final class MapLearner {
  /** About ten minutes of one walker. With fewer, a round waits for more. */
  private static final int FEWEST_ROWS = 3000;

  /** Some 40 MB. A round leaves out the rows after these. */
  private static final int MOST_ROWS = 200_000;

  private final double period;
  private final Measurements recorded;
  private final RadioMapHolder maps;
  private final Situation situation;
  private double learntUpTo;
  private double lastRound;

  public MapLearner(
      RadioSettings settings, Measurements recorded, RadioMapHolder maps, Situation situation) {
    this.period = settings.learnEvery();
    this.recorded = recorded;
    this.maps = maps;
    this.situation = situation;
    lastRound = situation.now();
    learntUpTo = lastRound;
  }

  /** Runs a round if one is due, which may take a minute. */
  public void tick() {
    double now = situation.now();
    if (period == 0 || Math.abs(now - lastRound) < period) {
      return;
    }
    lastRound = now;
    try {
      List<Measurement> rows = signals(now);
      if (rows.size() >= FEWEST_ROWS) {
        learntUpTo = now;
        var start = maps.current().map(SignalModel::of);
        maps.adopt(Learning.of("the recorded rows", situation.site().site(), start, rows).map());
      }
    } catch (BadInputException | StorageException e) {
      situation.faults().report("learning", "nothing was learnt: " + e.getMessage());
    }
  }

  private List<Measurement> signals(double now) {
    List<Measurement> rows = new ArrayList<>();
    Iterator<Measurement> all = recorded.between(learntUpTo, now);
    while (rows.size() < MOST_ROWS && all.hasNext()) {
      Measurement row = all.next();
      if (row.hasRss()) {
        rows.add(row);
      }
    }
    return rows;
  }
}
