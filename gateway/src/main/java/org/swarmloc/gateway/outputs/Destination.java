package org.swarmloc.gateway.outputs;

import org.swarmloc.gateway.stream.Subscription;

/** A system that the operator has named. Its {@code toString} is fit to show, and has no secret. */
public interface Destination {
  /** One word, which is also the id of its fault. */
  String kind();

  /** The same on each member and in each run that means this destination. It may hold a secret. */
  String identity();

  /** Returns at once, whether or not the destination can be reached. */
  OutputChannel open(Subscription.Sources sources);
}
