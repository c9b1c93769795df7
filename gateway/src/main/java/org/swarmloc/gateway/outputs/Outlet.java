package org.swarmloc.gateway.outputs;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.protocol.Event;

/** The way to a destination. The message of each {@link IOException} is fit to show. */
public interface Outlet extends AutoCloseable {
  /** The longest wait for a connection, a write or an answer. */
  Duration PATIENCE = Duration.ofSeconds(10);

  /** Returns once the destination has the event, or at once if it has no use for it. */
  void deliver(Event event) throws IOException, InterruptedException;

  @Override
  default void close() {}

  /** An outlet that takes positions too, on another thread than events. */
  interface Live extends Outlet {
    /** Between two positions of a node. */
    Duration period();

    /** Waits for a connection. The result differs for each new one. */
    long connect() throws IOException, InterruptedException;

    /** Called once a period, with the nodes that have changed and the ids of those forgotten. */
    void show(List<NodeView> nodes, List<String> removed) throws IOException, InterruptedException;
  }
}
