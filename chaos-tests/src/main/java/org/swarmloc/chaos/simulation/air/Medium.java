package org.swarmloc.chaos.simulation.air;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;

/**
 * Radios, numbered from 0, that take turns on one channel with no coordinator. A frame arrives only
 * if the receiver was on for all of it, and no other frame that it can hear overlapped it.
 */
public final class Medium {
  /** Ranges a second if exchanges were scheduled end to end, with a guard of 15% (Table 5). */
  public static final double SCHEDULED_RATE = 1 / (1.15 * Message.EXCHANGE);

  /** Who is within whose reach, now. */
  @FunctionalInterface
  public interface Hearing {
    boolean reaches(int sender, int receiver);
  }

  /** All six messages have arrived, so both ends know the range. */
  public record Exchange(double time, int tag, int anchor) {}

  private record Timer(double time, int radio) {}

  private record Frame(int sender, double start, double end) {}

  private final Hearing hearing;
  private final Random random;
  private final Phase[] phases;
  private final double[] since;
  private final double[] until;
  private final BitSet receiving = new BitSet();
  private final Deque<Frame> recent = new ArrayDeque<>();
  private final PriorityQueue<Timer> timers =
      new PriorityQueue<>(Comparator.comparingDouble(Timer::time).thenComparingInt(Timer::radio));

  /** At time 0 each radio is somewhere in a sleep. */
  public Medium(int radios, Hearing hearing, long seed) {
    this.hearing = hearing;
    random = new Random(seed);
    phases = new Phase[radios];
    since = new double[radios];
    until = new double[radios];
    for (int radio = 0; radio < radios; radio++) {
      enter(radio, Phase.ASLEEP, Phase.Asleep.LONGEST * random.nextDouble());
    }
  }

  /** The exchanges that end between the time of the last call and this one, in seconds. */
  public List<Exchange> runUntil(double time) {
    List<Exchange> done = new ArrayList<>();
    while (!timers.isEmpty() && timers.element().time() <= time) {
      Timer timer = timers.remove();
      int radio = timer.radio();
      // Otherwise a frame has ended the phase that set this timer.
      if (timer.time() == until[radio]) {
        if (phases[radio] instanceof Phase.Sending sent) {
          deliver(new Frame(radio, since[radio], timer.time()), sent, done);
        }
        enter(radio, phases[radio].next(), timer.time());
      }
    }
    return done;
  }

  private void deliver(Frame frame, Phase.Sending content, List<Exchange> done) {
    int sender = frame.sender();
    for (int radio = receiving.nextSetBit(0); radio >= 0; radio = receiving.nextSetBit(radio + 1)) {
      if (since[radio] <= frame.start() && hearing.reaches(sender, radio)) {
        var receiver = (Phase.Receiving) phases[radio];
        boolean good = receiver.accepts(radio, sender, content) && !collides(frame, radio);
        if (good && content.message() == Message.REPORT) {
          done.add(new Exchange(frame.end(), radio, sender));
        }
        enter(radio, good ? receiver.answer(sender) : Phase.ASLEEP, frame.end());
      }
    }
  }

  private boolean collides(Frame frame, int receiver) {
    for (Frame other : recent) {
      if (other.sender() != frame.sender()
          && other.start() < frame.end()
          && other.end() > frame.start()
          && hearing.reaches(other.sender(), receiver)) {
        return true;
      }
    }
    return false;
  }

  private void enter(int radio, Phase phase, double now) {
    phases[radio] = phase;
    since[radio] = now;
    until[radio] = now + phase.seconds(random);
    timers.add(new Timer(until[radio], radio));
    receiving.set(radio, phase instanceof Phase.Receiving);
    if (phase instanceof Phase.Sending) {
      recent.add(new Frame(radio, now, until[radio]));
      while (recent.element().end() < now - Phase.RECEIVER_TIMEOUT) {
        recent.remove();
      }
    }
  }
}
