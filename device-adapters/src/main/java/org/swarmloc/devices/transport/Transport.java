package org.swarmloc.devices.transport;

/** A way by which a device's bytes arrive. Its {@code toString} is fit to show. */
interface Transport {
  /**
   * Begins to take the device's bytes, and gives what stops that.
   *
   * @throws BadInputException if it cannot listen
   */
  Runnable start(Device device);
}
