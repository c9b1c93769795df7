package org.swarmloc.chaos.simulation.world;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;

/** The site as it really is, everyone in it, and the time. */
public final class World {
  /** Fine enough that a forklift moves a quarter of a metre in a tick. */
  public static final int TICKS_PER_SECOND = 10;

  public static final double TICK_SECONDS = 1.0 / TICKS_PER_SECOND;

  private final Site site;
  private final Terrain terrain;
  private final Neighbours anchors;
  private final List<Body> bodies = new ArrayList<>();
  private Neighbours nodes = new Neighbours(List.of());
  private long tick = -1;

  /** Every anchor of the site must have a position and a height. */
  public World(Site site) {
    this.site = site;
    terrain = new Terrain(site);
    anchors = new Neighbours(site.anchors().stream().map(anchor -> bodyOf(anchor, site)).toList());
  }

  /** Adds a node, with its antenna at the height that the site gives it. */
  public Body place(String node, Coordinate position, double heading) {
    var body = new Body(node, position, site.profile(node).height(), heading);
    bodies.add(body);
    return body;
  }

  /** Begins the next tick; the first is at time 0. */
  public void advance() {
    tick++;
    // Nobody goes far in a second, compared with a radio's reach.
    if (tick % TICKS_PER_SECOND == 0) {
      nodes = new Neighbours(bodies);
    }
  }

  public double time() {
    return (double) tick / TICKS_PER_SECOND;
  }

  public Site site() {
    return site;
  }

  public Terrain terrain() {
    return terrain;
  }

  public Neighbours anchors() {
    return anchors;
  }

  public Neighbours nodes() {
    return nodes;
  }

  private static Body bodyOf(Anchor anchor, Site site) {
    Position at = anchor.position().orElseThrow();
    var body =
        new Body(anchor.id(), new Coordinate(at.x(), at.y()), anchor.height().orElseThrow(), 0);
    body.setLevel(anchor.floor(), site.elevation(anchor.floor()));
    return body;
  }
}
