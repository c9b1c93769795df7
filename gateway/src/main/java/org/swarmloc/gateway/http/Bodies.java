package org.swarmloc.gateway.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.util.ByteString;
import org.swarmloc.protocol.text.Ids;

/** Reads requests' bodies within limits of size, time and memory. */
final class Bodies {
  /** Bytes that any request may bring, so that an SOS gets in past the largest uploads. */
  private static final int ALLOWANCE = 64 << 10;

  /** Bytes beyond their allowances that all requests together may hold. */
  private static final long BUDGET = 128 << 20;

  /** Time for the largest batch at about 1 Mbit/s. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** A client that is still sending when the connection closes may never see why. */
  private static final Duration COURTESY = Duration.ofSeconds(2);

  private static final Set<String> ENCODINGS = Set.of("identity", "gzip", "x-gzip");

  private final ActorSystem<?> system;
  private final AtomicLong held = new AtomicLong();

  Bodies(ActorSystem<?> system) {
    this.system = system;
  }

  /** Gives the whole body to {@code use}, and counts its memory until that is done. */
  <T> CompletionStage<T> read(
      HttpRequest request, int limit, Function<ByteString, CompletionStage<T>> use) {
    HttpEntity entity = request.entity();
    if (entity.getContentLengthOption().orElse(0) > limit) {
      throw tooLarge(limit);
    }
    if (entity instanceof HttpEntity.Strict strict) {
      return use.apply(strict.getData());
    }
    var charged = new AtomicLong();
    return entity
        .getDataBytes()
        .completionTimeout(PATIENCE)
        .runFold(
            ByteString.emptyByteString(), (body, more) -> grow(body, more, limit, charged), system)
        .exceptionally(Bodies::refuse)
        .thenCompose(use)
        .whenComplete((done, failure) -> held.addAndGet(-charged.get()));
  }

  private ByteString grow(ByteString body, ByteString more, int limit, AtomicLong charged) {
    int size = body.size() + more.size();
    if (size > limit) {
      throw tooLarge(limit);
    }
    if (size > ALLOWANCE) {
      charged.addAndGet(more.size());
      if (held.addAndGet(more.size()) > BUDGET) {
        throw Problem.forNow(429, "too many large bodies are arriving at once; this was not read");
      }
    }
    return body.concat(more);
  }

  private static ByteString refuse(Throwable failure) {
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    if (cause instanceof Problem problem) {
      throw problem;
    }
    throw cause instanceof TimeoutException
        ? new Problem(408, "the body did not arrive within " + PATIENCE.toSeconds() + " s")
        : new Problem(400, "the body is cut short, or its chunks are malformed");
  }

  /** Lets the body of a refused request go by, for a moment. */
  CompletionStage<?> discard(HttpRequest request) {
    if (request.entity().isStrict() || request.getHeader("Expect").isPresent()) {
      return completedFuture(true);
    }
    return request
        .entity()
        .getDataBytes()
        .takeWithin(COURTESY)
        .runWith(Sink.ignore(), system)
        .handle((done, failure) -> true);
  }

  static byte[] unpack(byte[] body, String encoding, int limit) {
    if (ENCODINGS.stream().noneMatch(encoding::equalsIgnoreCase)) {
      throw new Problem(415, "Content-Encoding is " + Ids.quote(encoding) + "; only gzip is read");
    }
    if (!isGzip(body)) {
      return body;
    }
    try (var in = new GZIPInputStream(new ByteArrayInputStream(body))) {
      byte[] unpacked = in.readNBytes(limit + 1);
      if (unpacked.length > limit) {
        throw tooLarge(limit);
      }
      if (isGzip(unpacked)) {
        throw new Problem(415, "the body is compressed twice");
      }
      return unpacked;
    } catch (IOException e) {
      throw new Problem(400, "the body's gzip data is damaged or cut short");
    }
  }

  private static boolean isGzip(byte[] body) {
    return body.length > 1 && body[0] == 0x1F && body[1] == (byte) 0x8B;
  }

  private static Problem tooLarge(int limit) {
    String size = limit >= 1 << 20 ? (limit >> 20) + " MiB" : (limit >> 10) + " KiB";
    return new Problem(413, "the body is larger than this route's limit of " + size);
  }
}
