package org.swarmloc.gateway.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.swarmloc.protocol.text.Ids;

/** Reads requests' bodies within limits of size, time and memory. */
final class Bodies {
  /** Bytes that any request may bring, so that an SOS gets in past the largest uploads. */
  private static final int ALLOWANCE = 64 << 10;

  /** Bytes beyond their allowances that all requests together may hold: at least one site. */
  private static final long BUDGET =
      Math.max(33 << 20, Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 8));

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

  /**
   * Gives the whole body to {@code use}, and counts its memory until that is done.
   *
   * @param keepStart whether, of one that is too large, it is given one byte more than the limit.
   *     Otherwise that is refused
   */
  <T> CompletionStage<T> read(
      HttpRequest request,
      int limit,
      boolean keepStart,
      Function<ByteString, CompletionStage<T>> use) {
    HttpEntity entity = request.entity();
    boolean declaredTooLarge = entity.getContentLengthOption().orElse(0) > limit;
    if (declaredTooLarge && !keepStart) {
      throw tooLarge(limit);
    }
    if (entity instanceof HttpEntity.Strict strict) {
      return use.apply(strict.getData());
    }
    var charged = new AtomicLong();
    Source<ByteString, Object> bytes = entity.getDataBytes().completionTimeout(PATIENCE);
    if (declaredTooLarge) {
      // The refusal is certain, so it does not wait for a sender that has stopped.
      bytes = bytes.idleTimeout(COURTESY).onErrorComplete();
    }
    return (keepStart ? cut(bytes, limit + 1) : bytes)
        .runFold(
            ByteString.emptyByteString(),
            (body, more) -> grow(body, more, keepStart ? limit + 1 : limit, charged),
            system)
        .exceptionally(Bodies::refuse)
        .thenCompose(use)
        .whenComplete((done, failure) -> held.addAndGet(-charged.get()));
  }

  /** The first so many bytes. The rest goes by for a moment. */
  private static Source<ByteString, Object> cut(Source<ByteString, Object> bytes, int length) {
    var left = new AtomicInteger(length);
    var fullSince = new AtomicLong();
    return bytes
        .takeWhile(
            more -> left.get() > 0 || System.nanoTime() - fullSince.get() < COURTESY.toNanos())
        .map(
            more -> {
              ByteString kept = more.take(left.get());
              if (kept.nonEmpty() && left.addAndGet(-kept.size()) == 0) {
                fullSince.set(System.nanoTime());
              }
              return kept;
            });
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

  /** As much as can be unpacked within the limit, however the rest is spoilt. */
  static byte[] unpackStart(byte[] body, int limit) {
    if (!isGzip(body)) {
      return body.length > limit ? Arrays.copyOf(body, limit) : body;
    }
    var unpacked = new ByteArrayOutputStream();
    try (var in = new GZIPInputStream(new ByteArrayInputStream(body))) {
      byte[] piece = new byte[1 << 13];
      for (int count = 0; count >= 0 && unpacked.size() < limit; count = in.read(piece)) {
        unpacked.write(piece, 0, Math.min(count, limit - unpacked.size()));
      }
    } catch (IOException damaged) {
      // What came before the damage is what is asked for.
    }
    return isGzip(unpacked.toByteArray()) ? new byte[0] : unpacked.toByteArray();
  }

  static boolean isGzip(byte[] body) {
    return body.length > 1 && body[0] == 0x1F && body[1] == (byte) 0x8B;
  }

  static Problem tooLarge(int limit) {
    String size = limit >= 1 << 20 ? (limit >> 20) + " MiB" : (limit >> 10) + " KiB";
    return new Problem(413, "the body is larger than this route's limit of " + size);
  }
}
