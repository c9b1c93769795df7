package org.swarmloc.chaos.simulation.air;

import java.util.Random;

/**
 * What a radio is doing: the state machine of Figure 8. The radio that sends the blink has the
 * tag's role for that exchange, and the one that answers has the anchor's.
 */
sealed interface Phase {
  /** The address of a blink. */
  int ANYONE = -1;

  /** Seconds. The paper gives it for listening; it is taken for awaiting an answer too. */
  double RECEIVER_TIMEOUT = 10e-3;

  Phase ASLEEP = new Asleep();

  /** How long it lasts, unless a frame ends it. */
  double seconds(Random random);

  /** What follows when that time is up. */
  Phase next();

  record Asleep() implements Phase {
    private static final double SHORTEST = 50e-3;
    static final double LONGEST = 80e-3;

    @Override
    public double seconds(Random random) {
      return SHORTEST + (LONGEST - SHORTEST) * random.nextDouble();
    }

    @Override
    public Phase next() {
      return new Receiving(Message.BLINK, ANYONE);
    }
  }

  /** Listening for anyone's blink, or for the partner's next message. */
  record Receiving(Message wanted, int from) implements Phase {
    @Override
    public double seconds(Random random) {
      return RECEIVER_TIMEOUT;
    }

    /** One who has listened in vain takes the channel for free. */
    @Override
    public Phase next() {
      return wanted == Message.BLINK ? new Sending(Message.BLINK, ANYONE) : ASLEEP;
    }

    /** Whether a whole frame is the one that radio {@code self} waits for. */
    boolean accepts(int self, int sender, Sending frame) {
      return frame.message() == wanted
          && (from == ANYONE || from == sender)
          && (frame.to() == ANYONE || frame.to() == self);
    }

    /** What follows the frame that it waited for. */
    Phase answer(int sender) {
      return wanted == Message.REPORT ? ASLEEP : new Processing(wanted.answer(), sender);
    }
  }

  record Processing(Message message, int to) implements Phase {
    @Override
    public double seconds(Random random) {
      return Message.TURNAROUND;
    }

    @Override
    public Phase next() {
      return new Sending(message, to);
    }
  }

  record Sending(Message message, int to) implements Phase {
    @Override
    public double seconds(Random random) {
      return message.seconds;
    }

    @Override
    public Phase next() {
      return message == Message.REPORT ? ASLEEP : new Receiving(message.answer(), to);
    }
  }
}
