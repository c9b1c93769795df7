package org.swarmloc.chaos.simulation;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.swarmloc.chaos.simulation.sensors.RangingTag;
import org.swarmloc.chaos.simulation.sensors.Sensor;
import org.swarmloc.chaos.simulation.sensors.SharedChannel;
import org.swarmloc.chaos.simulation.sensors.UwbChannel;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.chaos.simulation.world.World;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.Measurement.TypeCase;

/**
 * Ticks without end, a tenth of a second apart from time 0, in memory that does not grow. It reads
 * no clock: the caller sets the pace, and stops when it has enough. Not thread-safe.
 */
public final class Simulation implements Iterator<Tick> {
  /** The names of the files that {@link #maps} may hold. */
  public static final String ROADS = "roads.osm";

  public static final String CELLS = "cells.csv";

  private final World world;
  private final List<Participant> participants;
  private final List<TypeCase> types;
  private final Supplier<List<Measurement>> survey;
  private Map<String, String> maps = Map.of();
  private Site known;

  /** In each tick the participants move in this order, so a carrier goes before its load. */
  public Simulation(World world, List<Participant> participants) {
    this(world, participants, List.of(TypeCase.RANGE, TypeCase.ODOMETRY, TypeCase.FIX), List::of);
  }

  /** For other sensors than UWB, odometry and GNSS, and with a survey of their signals. */
  public Simulation(
      World world,
      List<Participant> participants,
      List<TypeCase> types,
      Supplier<List<Measurement>> survey) {
    this.world = world;
    this.participants = List.copyOf(participants);
    this.types = List.copyOf(types);
    this.survey = survey;
    known = world.site();
  }

  /**
   * The same swarm, not yet started, with its tags' scheduled rounds of ranges replaced by
   * LocSpeck's medium access. This simulation must not be used afterwards.
   */
  public Simulation onSharedChannel(long seed) {
    List<Body> tagged = new ArrayList<>();
    UwbChannel channel = null;
    for (Participant each : participants) {
      for (Sensor sensor : each.sensors()) {
        if (sensor instanceof RangingTag tag) {
          tagged.add(each.body());
          channel = tag.channel();
        }
      }
    }
    if (channel == null) {
      return this;
    }
    Sensor air = new SharedChannel(tagged, world.anchors().all(), channel, seed);
    List<Participant> changed = new ArrayList<>();
    for (Participant each : participants) {
      var sensors = each.sensors().stream().map(own -> own instanceof RangingTag ? air : own);
      changed.add(new Participant(each.body(), each.itinerary(), sensors.toList()));
    }
    return new Simulation(world, changed, types, survey).withMaps(maps).knownAs(known);
  }

  /** Gives users this site in place of the true one, as for a building that has no plan. */
  public Simulation knownAs(Site site) {
    known = site;
    return this;
  }

  /** Whether the true site has other floors than 0. */
  public boolean hasStoreys() {
    return world.site().plan().stream().anyMatch(part -> part.floor() != 0);
  }

  /** Gives it the texts of its {@link #ROADS} and {@link #CELLS}. */
  public Simulation withMaps(Map<String, String> files) {
    maps = Map.copyOf(files);
    return this;
  }

  /** The text of each map of its surroundings, by the name of its file; none if it is indoors. */
  public Map<String, String> maps() {
    return maps;
  }

  /** How many nodes take part, whether switched on or not. */
  public int nodes() {
    return participants.size();
  }

  /** The types of its rows that have columns. */
  public List<TypeCase> types() {
    return types;
  }

  /** The rss and fix rows of a walk through the whole site; none if it has no such signals. */
  public List<Measurement> survey() {
    return survey.get();
  }

  /** The site that users get. */
  public Site site() {
    return known;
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
      truths.add(
          new Tick.Truth(
              body.id(),
              body.position().x,
              body.position().y,
              body.z(),
              body.floor(),
              body.isOn()));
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
