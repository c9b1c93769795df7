package org.swarmloc.chaos.simulation.world;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/** A spatial index of bodies, by where they were when it was made. */
public final class Neighbours {
  private final STRtree index = new STRtree();
  private final List<Body> bodies;

  public Neighbours(List<Body> bodies) {
    this.bodies = List.copyOf(bodies);
    bodies.forEach(body -> index.insert(new Envelope(body.position()), body));
  }

  public List<Body> all() {
    return bodies;
  }

  /** A new list of the others that are switched on and within so many metres. */
  public List<Body> around(Body centre, double reach) {
    var bounds = new Envelope(centre.position());
    bounds.expandBy(reach);
    List<Body> found = new ArrayList<>();
    index.query(
        bounds,
        item -> {
          var body = (Body) item;
          if (body != centre && body.isOn() && body.distanceTo(centre) <= reach) {
            found.add(body);
          }
        });
    return found;
  }
}
