package org.swarmloc.chaos.simulation.scenarios;

import static org.swarmloc.chaos.simulation.motion.Errand.act;
import static org.swarmloc.chaos.simulation.motion.Errand.await;
import static org.swarmloc.chaos.simulation.motion.Errand.go;
import static org.swarmloc.chaos.simulation.motion.Errand.lift;
import static org.swarmloc.chaos.simulation.motion.Errand.pause;
import static org.swarmloc.chaos.simulation.motion.Errand.ride;
import static org.swarmloc.chaos.simulation.motion.Errand.slide;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.Participant;
import org.swarmloc.chaos.simulation.motion.Gait;
import org.swarmloc.chaos.simulation.motion.Itinerary;
import org.swarmloc.chaos.simulation.motion.Routes;
import org.swarmloc.chaos.simulation.scenarios.Hall.Slot;
import org.swarmloc.chaos.simulation.world.Body;

/** Which pallet is where, and the jobs that forklifts are given. */
final class Stock {
  /** The share of jobs that take a pallet to the dock, to be shipped. */
  private static final double SHIPPING_SHARE = 0.4;

  /** Seconds on the dock before a pallet leaves, and until its tag is back on a new load. */
  private static final double DOCK_SECONDS = 15;

  private static final double AWAY_SECONDS = 90;

  /** m/s at which the forks lift a pallet, draw it in or push it out. */
  private static final double FORK_SPEED = 0.5;

  /** Metres: of a tag above its pallet's foot, and above the floor while it is carried. */
  private static final double TAG_HEIGHT = 1;

  private static final double CARRIED = 1.2;

  /** A driver takes the nearest of this many jobs, which keeps trips short in a large hall. */
  private static final int CHOICES = 4;

  private record Stored(Participant pallet, Slot slot) {}

  private final Routes routes;
  private final Random random;
  private final List<Slot> freeRack;
  private final List<Slot> freeDock;
  private final List<Stored> shelved = new ArrayList<>();
  private final List<Stored> arrived = new ArrayList<>();

  Stock(Hall hall, Routes routes, Random random) {
    this.routes = routes;
    this.random = random;
    freeRack = hall.rackSlots();
    freeDock = hall.dockSlots();
  }

  /** Makes a pallet in a free slot. */
  Participant shelve(Function<Coordinate, Participant> palletAt) {
    Slot slot = remove(freeRack, random.nextInt(freeRack.size()));
    Participant pallet = palletAt.apply(slot.place());
    pallet.body().setHeight(slot.shelf() + TAG_HEIGHT);
    shelved.add(new Stored(pallet, slot));
    return pallet;
  }

  /** Plans a forklift's next job: what has arrived is put away first. */
  void dispatch(Itinerary plan, Body forklift) {
    boolean inbound = !arrived.isEmpty();
    if (!inbound && shelved.isEmpty()) {
      return;
    }
    Stored load =
        takeNear(inbound ? arrived : shelved, forklift.position(), each -> each.slot().place());
    boolean shipping = !inbound && !freeDock.isEmpty() && random.nextDouble() < SHIPPING_SHARE;
    Slot target = takeNear(shipping ? freeDock : freeRack, load.slot().place(), Slot::place);
    Itinerary pallet = load.pallet().itinerary();
    var moved = new Stored(load.pallet(), target);
    plan.then(
        go(load.slot().approach(), Gait.FORKLIFT, routes),
        act(() -> pallet.then(slide(forklift.position(), FORK_SPEED), lift(CARRIED, FORK_SPEED))),
        await(pallet::isIdle),
        act(() -> pallet.then(ride(forklift))),
        act(() -> (inbound ? freeDock : freeRack).add(load.slot())),
        go(target.approach(), Gait.FORKLIFT, routes),
        act(
            () ->
                pallet
                    .interrupt()
                    .then(
                        lift(target.shelf() + TAG_HEIGHT, FORK_SPEED),
                        slide(target.place(), FORK_SPEED))),
        await(pallet::isIdle),
        act(shipping ? () -> ship(moved) : () -> shelved.add(moved)));
  }

  private void ship(Stored docked) {
    Body body = docked.pallet().body();
    docked
        .pallet()
        .itinerary()
        .then(
            pause(DOCK_SECONDS),
            act(body::leave),
            pause(AWAY_SECONDS),
            act(body::join),
            act(() -> arrived.add(docked)));
  }

  private <T> T takeNear(List<T> options, Coordinate point, Function<T, Coordinate> place) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < CHOICES; i++) {
      int option = random.nextInt(options.size());
      double distance = Body.distance(point, place.apply(options.get(option)));
      if (distance < least) {
        least = distance;
        best = option;
      }
    }
    return remove(options, best);
  }

  private static <T> T remove(List<T> unordered, int index) {
    Collections.swap(unordered, index, unordered.size() - 1);
    return unordered.remove(unordered.size() - 1);
  }
}
