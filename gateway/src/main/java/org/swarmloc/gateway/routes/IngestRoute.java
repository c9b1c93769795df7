package org.swarmloc.gateway.routes;

import static org.swarmloc.gateway.http.Replies.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.ingest.Batch;
import org.swarmloc.gateway.ingest.Ingest;
import org.swarmloc.gateway.ingest.Receipt;
import org.swarmloc.gateway.ingest.SosSalvage;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.MeasurementReader;

/** {@code POST /measurements}. */
public record IngestRoute(Ingest ingest, MeasurementReader reader) {
  /** In bytes, packed or not: the most rows that a batch may have, as JSON. */
  public static final int MAX_BODY = 8 << 20;

  private static final int LARGE_BODY = 512 << 10;
  private static final int LARGE_PACKED_BODY = 8 << 10;

  /** One for each 256 MiB of heap, since the largest batch takes about 40 MiB while it is read. */
  private static final Semaphore LARGE_BATCHES =
      new Semaphore((int) Math.max(1, Math.min(4, Runtime.getRuntime().maxMemory() >> 28)), true);

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.apiLater("POST /measurements", Role.SEND, this::take)
            .withBody(MAX_BODY)
            .in(Endpoint.Pool.INGEST));
  }

  private CompletionStage<HttpResponse> take(Call call) {
    if (call.body().size() < (call.isPacked() ? LARGE_PACKED_BODY : LARGE_BODY)) {
      return takeNow(call);
    }
    LARGE_BATCHES.acquireUninterruptibly();
    try {
      return takeNow(call);
    } finally {
      LARGE_BATCHES.release();
    }
  }

  private CompletionStage<HttpResponse> takeNow(Call call) {
    Batch batch;
    try {
      batch = batchOf(call);
    } catch (Batch.TooLongException e) {
      return refuse(new Problem(413, e.getMessage() + "; none was taken"), callsIn(call), ingest);
    } catch (BadInputException e) {
      return refuse(new Problem(400, String.valueOf(e.getMessage())), callsIn(call), ingest);
    } catch (Problem problem) {
      return refuse(problem, callsIn(call), ingest);
    }
    if (batch.hasUnreadable()) {
      batch.addCalls(callsIn(call));
    }
    return whenKept(ingest.take(batch)).thenApply(IngestRoute::answer);
  }

  private static List<Measurement> callsIn(Call call) {
    byte[] start = call.unpackedStart(MAX_BODY);
    String type = call.request().entity().getContentType().mediaType().subType();
    List<Measurement> calls =
        type.endsWith("protobuf") || type.equals("octet-stream")
            ? SosSalvage.inProtobuf(start)
            : List.of();
    return calls.isEmpty() ? SosSalvage.inText(start, call.isCutAt(start, MAX_BODY)) : calls;
  }

  /** Fails with the problem, once the calls that its body held are raised and on disk. */
  public static CompletionStage<HttpResponse> refuse(
      Problem problem, List<Measurement> calls, Ingest ingest) {
    if (calls.isEmpty()) {
      return CompletableFuture.failedStage(problem);
    }
    problem
        .adding("; its SOS was raised all the same")
        .withMember("sos", Lists.of(calls, it -> new TextNode(it.getNode())));
    return whenKept(ingest.take(Batch.of(calls)))
        .thenCompose(kept -> CompletableFuture.failedStage(problem));
  }

  private Batch batchOf(Call call) {
    byte[] body = call.unpackedBody(MAX_BODY);
    String type = call.request().entity().getContentType().mediaType().subType();
    if (type.endsWith("protobuf")) {
      return Batch.ofProtobuf(body);
    }
    // A batch in protobuf begins with the byte of a line feed, as text seldom does.
    if (type.equals("octet-stream") && body.length > 0 && body[0] == '\n') {
      try {
        return Batch.ofProtobuf(body);
      } catch (BadInputException notProtobuf) {
        return Batch.ofText(body, reader);
      }
    }
    return Batch.ofText(body, reader);
  }

  /** Completes once any SOS is on disk, or fails with the problem that has the rows sent again. */
  public static CompletionStage<Receipt> whenKept(Receipt receipt) {
    return Durability.faultOf(receipt.sosStored()).thenApply(fault -> kept(receipt, fault));
  }

  private static Receipt kept(Receipt receipt, Optional<String> sosFault) {
    if (sosFault.isPresent()) {
      throw Problem.forNow(503, "the SOS is on screen, but could not be stored: " + sosFault.get())
          .withMember("resend", new TextNode(receipt.overloaded() ? "all" : "sos"));
    }
    if (receipt.overloaded()) {
      boolean hadSos = receipt.accepted() > 0;
      String taken = hadSos ? "only the SOS was taken" : "no row was taken";
      throw Problem.forNow(
              429, "too many rows are waiting for the filters or the disk, so " + taken)
          .withMember("resend", new TextNode(hadSos ? "others" : "all"));
    }
    return receipt;
  }

  /** 202, or the problem if no row was taken. */
  public static HttpResponse answer(Receipt receipt) {
    JsonNode rejected =
        Lists.of(
            receipt.rejected(), it -> object().put("index", it.index()).put("reason", it.reason()));
    if (receipt.accepted() == 0) {
      String detail =
          receipt.rejected().isEmpty()
              ? "the body has no row"
              : "no row is usable; the first: " + receipt.rejected().get(0).reason();
      throw new Problem(400, detail).withMember("rejected", rejected);
    }
    return Replies.json(object().put("accepted", receipt.accepted()).set("rejected", rejected))
        .withStatus(202);
  }
}
