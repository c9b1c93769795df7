package org.swarmloc.chaos.virtual;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.swarmloc.chaos.drive.Weather;
import org.swarmloc.chaos.plan.Trouble;
import org.swarmloc.runtime.wire.Envelope;

/** The links between the members, with virtual time and the run's one source of chance. */
final class Network {
  /** Seconds that a message takes when nothing is wrong, as on a wired network. */
  private static final double LATENCY = 0.0005;

  private final Agenda agenda = new Agenda();
  private final Random random;
  private final Weather weather;
  private final Predicate<Object> neverDelivered;
  private final List<Trouble.Partition> cuts = new ArrayList<>();

  /** By sender and receiver, when the latest of the messages that keep their order arrives. */
  private final Map<List<Integer>, Double> busyUntil = new HashMap<>();

  Network(Random random, Predicate<Object> neverDelivered) {
    this.random = random;
    this.weather = new Weather(random);
    this.neverDelivered = neverDelivered;
  }

  Agenda agenda() {
    return agenda;
  }

  long seed() {
    return random.nextLong();
  }

  double between(double least, double most) {
    return least + (most - least) * random.nextDouble();
  }

  void begin(Trouble trouble) {
    weather.begin(trouble);
    if (trouble instanceof Trouble.Partition cut) {
      cuts.add(cut);
    }
  }

  void end(Trouble trouble) {
    weather.end(trouble);
    if (trouble instanceof Trouble.Partition cut) {
      cuts.remove(cut);
    }
  }

  boolean isCut(Incarnation from, Incarnation to) {
    for (Trouble.Partition cut : cuts) {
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
  void post(Incarnation from, Incarnation to, Envelope mail, Runnable arrival) {
    if (!isBroken(mail) && !isCut(from, to)) {
      DoubleConsumer carry = delay -> to.after(LATENCY + delay, () -> arrive(from, to, arrival));
      if (mail.hasParcel()) {
        weather.carryUnlost(carry);
      } else {
        weather.carry(carry);
      }
    }
  }

  /** From member to member, as over TCP: late perhaps, but in order, and lost only to a cut. */
  void stream(Incarnation from, Incarnation to, Object message, Runnable arrival) {
    if (!isBroken(message) && !isCut(from, to)) {
      double due =
          busyUntil.merge(
              List.of(from.number(), to.number()),
              agenda.now() + LATENCY + weather.delay(),
              (last, next) -> Math.max(last + LATENCY / 100, next));
      to.after(due - agenda.now(), () -> arrive(from, to, arrival));
    }
  }

  /** A member takes nothing from one that it has written off. */
  private static void arrive(Incarnation from, Incarnation to, Runnable arrival) {
    if (from.side().isPresent() && from.side().equals(to.side())) {
      arrival.run();
    }
  }
}
