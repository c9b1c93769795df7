package org.swarmloc.gateway.devices;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletionStage;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.swarmloc.devices.decoding.Decoding;
import org.swarmloc.devices.decoding.Format;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.ingest.Batch;
import org.swarmloc.gateway.ingest.Receipt;
import org.swarmloc.gateway.ingest.SosSalvage;
import org.swarmloc.gateway.routes.IngestRoute;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.BadRowException;

/** {@code /ingest/FORMAT}: a device's own bytes over HTTP, answered as its app expects. */
public record PostingRoutes(Devices devices, DoubleSupplier clock) {
  private static final String OSMAND = "osmand";
  private static final String OWNTRACKS = "owntracks";
  private static final String SENSOR_LOGGER = "sensor-logger";

  /** Sensor Logger shows the text of an answer with this status. */
  private static final int SHOW_TO_USER = 499;

  public List<Endpoint> endpoints() {
    return Stream.of("POST", "GET")
        .map(method -> Endpoint.forApps(method + " /ingest/{format}", Role.SEND, this::take))
        .map(
            it ->
                it.withQuery("node", "token")
                    .withBody(IngestRoute.MAX_BODY)
                    .in(Endpoint.Pool.INGEST))
        .toList();
  }

  private CompletionStage<HttpResponse> take(Call call) {
    // A picture on any web page can make a browser send a GET, and with no Origin.
    if (call.header("Sec-Fetch-Site").orElse("").endsWith("-site")) {
      throw new Problem(403, "a page from another site may not send measurements");
    }
    String query = call.request().getUri().rawQueryString().orElse("");
    Format format = format(call, Parameters.parse(query));
    var harvest = new Harvest();
    var decoding =
        new Decoding(
            format,
            Optional.empty(),
            () -> OptionalDouble.of(clock.getAsDouble()),
            harvest::addAll);
    byte[] body;
    try {
      body = call.unpackedBody(IngestRoute.MAX_BODY);
    } catch (Problem problem) {
      decoding.message("", SosSalvage.wholeLines(call.unpackedStart(IngestRoute.MAX_BODY)));
      decoding.finish();
      return refuse(problem, harvest);
    }
    decoding.message("", body.length == 0 && format.name().equals(OSMAND) ? asFrame(query) : body);
    decoding.finish();
    if (harvest.rows().size() > Batch.MAX_ROWS) {
      String detail =
          "the body holds more than " + Batch.MAX_ROWS + " measurements; none was taken";
      return refuse(new Problem(413, detail), harvest);
    }
    Receipt receipt = devices.takePosted(format, harvest, body);
    return IngestRoute.whenKept(receipt).thenApply(kept -> answer(format.name(), harvest, receipt));
  }

  private CompletionStage<HttpResponse> refuse(Problem problem, Harvest harvest) {
    return IngestRoute.refuse(problem, SosSalvage.among(harvest.rows()), devices.ingest());
  }

  /** Less the token, which an error might otherwise quote. */
  private static byte[] asFrame(String query) {
    return query.replaceAll("(^|&)token=[^&]*", "").getBytes(UTF_8);
  }

  private Format format(Call call, Parameters query) {
    Format format;
    try {
      format = devices.formats().named("/ingest", call.variable());
    } catch (BadInputException e) {
      throw new Problem(404, String.valueOf(e.getMessage()));
    }
    Optional<String> user =
        call.header("X-Limit-U").or(() -> query.first("u")).filter(it -> !it.isEmpty());
    Optional<String> phone =
        call.header("X-Limit-D").or(() -> query.first("d")).filter(it -> !it.isEmpty());
    if (format.name().equals(OWNTRACKS) && phone.isPresent()) {
      format =
          format.with("the device's id", "node", user.map(it -> it + "-").orElse("") + phone.get());
    }
    return format.with("the query", query);
  }

  /**
   * An app sends a refused report again and again, and holds the rest of its queue behind it. So a
   * report that is well formed but of no use is answered as delivered, and the page says why.
   */
  private static HttpResponse answer(String format, Harvest harvest, Receipt receipt) {
    Optional<String> fault =
        receipt.rejected().stream()
            .map(Batch.Rejection::reason)
            .findFirst()
            .or(() -> harvest.lastSkip().map(Harvest.Skip::detail))
            .filter(cause -> receipt.accepted() == 0);
    if (format.equals(OWNTRACKS)) {
      return Replies.json(Replies.object().arrayNode());
    } else if (format.equals(SENSOR_LOGGER)) {
      return fault
          .map(
              cause ->
                  HttpResponse.create()
                      .withStatus(StatusCodes.custom(SHOW_TO_USER, "Not Usable", "", false, true))
                      .withEntity("swarmloc: " + cause))
          .orElseGet(HttpResponse::create);
    } else if (format.equals(OSMAND)
        && !harvest.skipped().containsKey(BadRowException.Reason.MISSING.phrase())) {
      return HttpResponse.create();
    } else if (fault.isPresent()) {
      throw new Problem(400, "nothing is usable: " + fault.get());
    }
    ObjectNode counts = Replies.object().put("accepted", receipt.accepted());
    ObjectNode skipped = counts.putObject("skipped");
    harvest.skipped().forEach(skipped::put);
    if (!receipt.rejected().isEmpty()) {
      skipped.put("refused", receipt.rejected().size());
    }
    return Replies.json(counts).withStatus(format.equals(OSMAND) ? 200 : 202);
  }
}
