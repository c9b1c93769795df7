package org.swarmloc.gateway.outputs;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.protocol.Event;

/** The way to a destination. The message of each {@link IOException} is fit to show. */
public interface OutputChannel extends AutoCloseable {
  /** The longest wait for a connection, a write or an answer. */
  Duration PATIENCE = Duration.ofSeconds(10);

  /** The most events to deliver in one call. A failure may repeat them all. */
  default int batch() {
    return 1;
  }

  /** Returns once the destination has those of the events that it has a use for. */
  void deliver(List<Event> events) throws IOException, InterruptedException;

  @Override
  default void close() {}

  /** A channel that takes positions too, on another thread than events. */
  interface Live extends OutputChannel {
    /** Between two positions of a node. */
    Duration period();

    /** Waits for a connection. The result differs for each new one. */
    long connect() throws IOException, InterruptedException;

    /** Called once a period, with the nodes that have changed and the ids of those forgotten. */
    void show(List<NodeView> nodes, List<String> removed) throws IOException, InterruptedException;
  }
}
