package org.swarmloc.gateway.routes;

import static org.swarmloc.gateway.http.Replies.object;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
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
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.MeasurementReader;

/** {@code POST /measurements}. */
public record IngestRoute(Ingest ingest, MeasurementReader reader) {
  /** In bytes, packed or not: the most rows that a batch may have, as JSON. */
  public static final int MAX_BODY = 8 << 20;

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.apiLater("POST /measurements", Role.SEND, this::take)
            .withBody(MAX_BODY)
            .in(Endpoint.Pool.INGEST));
  }

  private CompletionStage<HttpResponse> take(Call call) {
    Receipt receipt;
    try {
      receipt = ingest.take(batchOf(call));
    } catch (Batch.TooLongException e) {
      throw new Problem(413, e.getMessage() + "; none was taken");
    }
    return whenKept(receipt).thenApply(IngestRoute::answer);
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
      throw Problem.forNow(429, "too many rows are waiting for the filters, so " + taken)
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
