package org.swarmloc.runtime.live;

import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.wire.Checkpoint;

/** A stage whose state can outlast it. */
interface DurableStage extends Stage {
  /** Rises whenever there is something new to save. */
  long changes();

  /** Fills in the state and when it was last heard, or else whether it has been forgotten. */
  void save(Checkpoint.Builder into);

  /** Finishes all that it holds back, before a whole checkpoint. */
  void settle(Effects effects);

  /**
   * Starts from a checkpoint: as the same life if that is whole, and else as a new one. It may be a
   * tombstone.
   *
   * @throws BadInputException if it cannot be used; then nothing has changed
   */
  void load(Checkpoint from);

  /**
   * Keeps the better of its own life and one from the other side of a cut. The two share all that
   * came before the cut, so they are never fused.
   *
   * @return whether it took the other
   * @throws BadInputException if that cannot be used; then nothing has changed
   */
  boolean merge(Checkpoint rival);
}
