package org.swarmloc.gateway.storage;

/** Writes that wait for the background writer. */
interface WriteQueue {
  /** Rows in one transaction: few enough that an event behind it waits only milliseconds. */
  int BATCH = 2000;

  int waiting();

  /**
   * Writes one batch, which stays queued if that fails, and gives its size. One caller at a time.
   */
  int writeBatch();

  /** The same queue, but each batch is written only once a check has passed. */
  default WriteQueue after(Runnable check) {
    WriteQueue queue = this;
    return new WriteQueue() {
      @Override
      public int waiting() {
        return queue.waiting();
      }

      @Override
      public int writeBatch() {
        check.run();
        return queue.writeBatch();
      }
    };
  }
}
