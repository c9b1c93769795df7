package org.swarmloc.runtime.cluster;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * The other members of a cluster, and a way to talk to them. Thread-safe.
 *
 * <p>A message is delivered at most once, and those from one thread to one member come in order.
 * Handlers and listeners are called one at a time, and must not block. Topics that begin with
 * {@code swarm.} are the runtime's own.
 */
public interface Members {
  /** The most that a message or an answer may hold. */
  int MAX_BYTES = 64 << 20;

  /** Takes the messages of one topic. */
  @FunctionalInterface
  interface Handler {
    /** If the answer fails, the sender counts this member as missing. */
    CompletionStage<ByteString> handle(String from, ByteString message);
  }

  ClusterView view();

  /** Sets a topic's handler. Until then, those who ask count this member as missing. */
  void serve(String topic, Handler handler);

  /** Sends to every other member that is reachable, and wants no answer. */
  void tellAll(String topic, ByteString message);

  /** Asks one other member. The result never fails. */
  CompletionStage<Replies> ask(String member, String topic, ByteString message, Duration timeout);

  /**
   * Asks every other member. The result never fails, and does not wait for those that are known to
   * be unreachable or lost.
   */
  CompletionStage<Replies> askAll(String topic, ByteString message, Duration timeout);

  /**
   * Calls the listener with the address of each other member that is up now, and then whenever one
   * comes up, returns, or is reachable again. Both of the two are told, so each can fetch what it
   * has missed.
   */
  void onMeeting(Consumer<String> listener);
}
