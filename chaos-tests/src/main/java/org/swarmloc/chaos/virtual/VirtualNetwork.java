package org.swarmloc.chaos.virtual;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.swarmloc.chaos.drive.LinkFaults;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.runtime.wire.Envelope;

/** The links between the members, with virtual time and the run's one source of chance. */
final class VirtualNetwork {
  /** Seconds that a message takes when nothing is wrong, as on a wired network. */
  private static final double LATENCY = 0.0005;

  private final EventQueue events = new EventQueue(-VirtualRig.FORMING);
  private final Random random;
  private final LinkFaults linkFaults;
  private final Predicate<Object> neverDelivered;
  private final List<FaultKind.Partition> cuts = new ArrayList<>();

  /** By sender and receiver, when the latest of the messages that keep their order arrives. */
  private final Map<List<Integer>, Double> busyUntil = new HashMap<>();

  private final Map<String, VirtualSystem> systems = new HashMap<>();

  VirtualNetwork(Random random, Predicate<Object> neverDelivered) {
    this.random = random;
    this.linkFaults = new LinkFaults(random);
    this.neverDelivered = neverDelivered;
  }

  EventQueue events() {
    return events;
  }

  void listen(VirtualSystem system) {
    systems.put(system.name(), system);
  }

  /** The last one that was started at that address. */
  Optional<VirtualSystem> systemAt(String address) {
    return Optional.ofNullable(systems.get(address));
  }

  long seed() {
    return random.nextLong();
  }

  double between(double least, double most) {
    return least + (most - least) * random.nextDouble();
  }

  void begin(FaultKind kind) {
    linkFaults.begin(kind);
    if (kind instanceof FaultKind.Partition cut) {
      cuts.add(cut);
    }
  }

  void end(FaultKind kind) {
    linkFaults.end(kind);
    if (kind instanceof FaultKind.Partition cut) {
      cuts.remove(cut);
    }
  }

  boolean isCut(VirtualProcess from, VirtualProcess to) {
    for (FaultKind.Partition cut : cuts) {
      if (cut.blocks(from.number(), to.number())) {
        return true;
      }
    }
    return false;
  }

  boolean isBroken(Object message) {
    return neverDelivered.test(message);
  }

  /**
   * Mail for an entity. What entities send each other may be lost, even within one member. A parcel
   * of rows has had its chance of that on the way from its device, and is only delayed or repeated.
   */
  void post(VirtualProcess from, VirtualProcess to, Envelope mail, Runnable arrival) {
    if (!isBroken(mail) && !isCut(from, to)) {
      DoubleConsumer carry = delay -> to.after(LATENCY + delay, arrival);
      if (mail.hasParcel()) {
        linkFaults.carryUnlost(carry);
      } else {
        linkFaults.carry(carry);
      }
    }
  }

  /** From member to member, as over TCP: late perhaps, but in order, and lost only to a cut. */
  void stream(VirtualProcess from, VirtualProcess to, Object message, Runnable arrival) {
    if (!isBroken(message) && !isCut(from, to)) {
      double due =
          busyUntil.merge(
              List.of(from.number(), to.number()),
              events.now() + LATENCY + linkFaults.delay(),
              (last, next) -> Math.max(last + LATENCY / 100, next));
      to.after(due - events.now(), arrival);
    }
  }
}
