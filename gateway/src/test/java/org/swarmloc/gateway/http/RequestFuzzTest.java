package org.swarmloc.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.swarmloc.gateway.ingest.Batch;
import org.swarmloc.gateway.ingest.SosSalvage;
import org.swarmloc.protocol.Fuzzer;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.MeasurementBatch;

class RequestFuzzTest {
  @Test
  void aSpoiltQueryIsReadOrIsAProblem() {
    Fuzzer.refusedBy(Problem.class)
        .text(
            "from=12.5&to=2026-03-01T14%3A05:09+01:00&limit=10",
            text -> {
              Query query = Query.parse(text, Set.of("from", "to", "limit"));
              assertThat(query.span().from()).isLessThanOrEqualTo(query.span().to());
              assertThat(query.count("limit", 100).orElse(1)).isBetween(1, 100);
            });
  }

  @Test
  void aSpoiltProtobufBatchIsReadOrRefused() {
    var row = Measurement.newBuilder().setTime(1).setNode("a");
    row.getRangeBuilder().setPeer("b").setRange(3);
    byte[] batch =
        MeasurementBatch.newBuilder()
            .addMeasurements(row)
            .addMeasurements(row)
            .build()
            .toByteArray();
    Fuzzer.standard().bytes(batch, Batch::ofProtobuf);
    Fuzzer.standard().bytes(batch, SosSalvage::inProtobuf);
  }

  @Test
  void lookingForAnSosInSpoiltTextNeverFails() {
    String rows =
        "[{\"node\": \"a\\u0062\", \"m\": {\"x\": 1}, \"type\": \"sos\"}, {node: 7, 'type': 'sos'}]";
    Fuzzer.standard()
        .bytes(
            rows.getBytes(StandardCharsets.UTF_8),
            body -> assertThat(SosSalvage.inText(body, true)).allMatch(Measurement::hasSos));
  }
}
