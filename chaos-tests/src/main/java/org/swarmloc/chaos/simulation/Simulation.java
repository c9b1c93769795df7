package org.swarmloc.chaos.simulation;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;

/**
 * Ticks without end, a tenth of a second apart from time 0, in memory that does not grow. It reads
 * no clock: the caller sets the pace, and stops when it has enough. Not thread-safe.
 */
public final class Simulation implements Iterator<Tick> {
  private final World world;
  private final List<Participant> participants;

  /** In each tick the participants move in this order, so a carrier goes before its load. */
  public Simulation(World world, List<Participant> participants) {
    this.world = world;
    this.participants = List.copyOf(participants);
  }

  public Site site() {
    return world.site();
  }

  @Override
  public boolean hasNext() {
    return true;
  }

  @Override
  public Tick next() {
    world.advance();
    participants.forEach(each -> each.itinerary().advance(each.body(), world));
    List<Measurement> rows = new ArrayList<>();
    List<Tick.Truth> truths = new ArrayList<>(participants.size());
    for (Participant participant : participants) {
      Body body = participant.body();
      body.drainAnnouncements(sender(body, rows));
      truths.add(new Tick.Truth(body.id(), body.position().x, body.position().y, body.isOn()));
    }
    // After all the announcements, so that nobody ranges to a node before its own join.
    for (Participant participant : participants) {
      Body body = participant.body();
      Consumer<Measurement.Builder> out = body.isOn() ? sender(body, rows) : unsent -> {};
      for (Sensor sensor : participant.sensors()) {
        sensor.sense(body, world, out);
      }
    }
    return new Tick(world.time(), rows, truths);
  }

  private Consumer<Measurement.Builder> sender(Body body, List<Measurement> rows) {
    return row -> rows.add(row.setTime(world.time()).setNode(body.id()).build());
  }
}
