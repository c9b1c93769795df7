package org.swarmloc.estimators.papers.amt;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.maps.cells.state.SavedHandovers;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.site.Position;

/** The mode of transport, from the speed between the places of recent handovers (6.5.4). */
public final class Handovers {
  /** In seconds. */
  private static final double WINDOW = 300;

  /** In m/s: the least speeds of a cyclist and of a driver. */
  private static final double CYCLING = 10 / 3.6;

  private static final double DRIVING = 25 / 3.6;

  /** Midway between two masts: those in the window, and the last before it. */
  private final List<Whereabouts> places = new ArrayList<>();

  private @Nullable Whereabouts mast;
  private double firstHeard;

  public Handovers() {}

  Handovers(SavedHandovers saved) {
    saved.getHandoversList().forEach(place -> places.add(Whereabouts.of(place)));
    mast = saved.hasMast() ? Whereabouts.of(saved.getMast()) : null;
    firstHeard = saved.getFirstHeard();
  }

  SavedHandovers save() {
    var saved = SavedHandovers.newBuilder().setFirstHeard(firstHeard);
    places.forEach(place -> saved.addHandovers(place.save()));
    return (mast == null ? saved : saved.setMast(mast.save())).build();
  }

  public void servedBy(Position serving, double time) {
    if (mast == null) {
      firstHeard = time;
    } else if (mast.distance(serving.x(), serving.y()) > 0) {
      places.add(mast.at(time, (mast.x() + serving.x()) / 2, (mast.y() + serving.y()) / 2));
    }
    mast = Whereabouts.round(time, serving.x(), serving.y(), 0);
    while (places.size() > 1 && places.get(1).time() < time - WINDOW) {
      places.remove(0);
    }
  }

  /** Until there is a speed, or a whole window with none, it is the mode that rules out least. */
  public Mode mode() {
    if (mast == null || (places.size() < 2 && mast.time() - firstHeard < WINDOW)) {
      return Mode.CAR;
    }
    double metres = 0;
    for (int i = 1; i < places.size(); i++) {
      metres += places.get(i).distance(places.get(i - 1).x(), places.get(i - 1).y());
    }
    double speed = metres == 0 ? 0 : metres / (mast.time() - places.get(0).time());
    return speed < CYCLING ? Mode.FOOT : speed < DRIVING ? Mode.BICYCLE : Mode.CAR;
  }
}
