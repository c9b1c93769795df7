package org.swarmloc.runtime.node;

import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.Envelope;

/** Takes what a {@link EntityMachine} puts out. It must not call the machine back. */
@FunctionalInterface
public interface Outbox {
  /** A message for another node or anchor, which may be lost, repeated or overtaken. */
  void send(Envelope mail);

  /** What became of a row. For a range between nodes, that is known when the answer comes. */
  default void settled(Measurement row, Outcome outcome) {}
}
