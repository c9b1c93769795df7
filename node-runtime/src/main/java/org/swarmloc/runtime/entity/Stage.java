package org.swarmloc.runtime.entity;

import java.util.List;
import org.swarmloc.runtime.wire.Envelope;

/** One entity's work in a stream's stage. Calls never overlap, though they may change thread. */
@FunctionalInterface
public interface Stage {
  /** Takes the mail that has gathered since the last call, which is none on a mere wake-up. */
  void run(List<Envelope> batch, Effects effects);

  /** Called when {@link #run} has thrown, after the host has been sent the failure. */
  default void recover(Effects effects) {}

  /** Called last, when the entity stops here and may go on elsewhere. */
  default void handOver(Effects effects) {}
}
