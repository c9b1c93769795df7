package org.swarmloc.runtime.cluster;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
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

  /** A handler for a topic whose messages are of one type, and whose answers are empty. */
  static <T> Handler reading(Parser<T> parser, BiConsumer<String, T> reader) {
    return (from, message) -> {
      reader.accept(from, parse(parser, message));
      return CompletableFuture.completedFuture(ByteString.EMPTY);
    };
  }

  /**
   * Reads another member's message.
   *
   * @throws IllegalArgumentException if it is damaged
   */
  static <T> T parse(Parser<T> parser, ByteString message) {
    try {
      return parser.parseFrom(message);
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalArgumentException("it is damaged", e);
    }
  }

  ClusterView view();

  /** Sets a topic's handler. Until then, those who ask count this member as missing. */
  void serve(String topic, Handler handler);

  /** Sends to one other member, and wants no answer. */
  default void tell(String member, String topic, ByteString message) {
    var unused = ask(member, topic, message, Duration.ZERO);
  }

  /** Sends to every other member that is reachable, and wants no answer. */
  void tellAll(String topic, ByteString message);

  /** Asks one other member. The result never fails. */
  CompletionStage<MemberReplies> ask(
      String member, String topic, ByteString message, Duration timeout);

  /**
   * Asks every other member. The result never fails, and does not wait for those that are known to
   * be unreachable or lost.
   */
  CompletionStage<MemberReplies> askAll(String topic, ByteString message, Duration timeout);

  /**
   * Calls the listener with the address of each other member that is up now, and then whenever one
   * comes up, returns, is reachable again, or has had a message go missing. Both of the two are
   * told, so each can fetch what it has missed.
   */
  void onMeeting(Consumer<String> listener);
}
