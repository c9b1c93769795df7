package org.swarmloc.gateway;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.site.Site;

class StalledClientIT {
  /** With their long names, one message of all the nodes is a megabyte, and soon fills a socket. */
  private static final Site SITE =
      Site.parse("site", "{\"nodes\": {\"*\": {\"name\": \"" + "n".repeat(10_000) + "\"}}}");

  private static final int ROUNDS = 60;

  private static List<String> callers(Listener stream) {
    return stream.events("sos").stream().map(it -> it.get("node").asText()).distinct().toList();
  }

  @Test
  void slowsNoOneAndLosesNoEventWhetherItReadsOnOrResumes(@TempDir Path data) {
    try (Gateway gateway = Gateway.start(GatewaySettings.in(data).withSite(SITE))) {
      var client = new Client(gateway.url());
      try (var healthy = new Listener(client, "");
          var slow = new Listener(client, "");
          var dropped = new Listener(client, "")) {
        String lastSeen = dropped.first("snapshot").get("last_event").asText();
        healthy.first("snapshot");
        slow.first("snapshot");
        slow.stall();
        dropped.stall();
        int heard = slow.messages().size();

        String all = IntStream.range(0, 100).mapToObj(i -> "n" + i + ",join\n").collect(joining());
        List<String> expected = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
          slow.showLife();
          expected.add("caller" + round);
          client.send("node,type\n" + all + "caller" + round + ",sos").is(202);
          Client.patiently().until(() -> callers(healthy).equals(expected));
        }
        // It had already asked for one more message, which may hold several calls.
        assertThat(slow.messages()).hasSizeLessThanOrEqualTo(heard + 1);
        assertThat(callers(slow)).isNotEqualTo(expected);

        slow.resume();
        Client.patiently().until(() -> callers(slow).equals(expected));
        // Had the server queued positions for it, each SOS would have come in a message of its own.
        assertThat(
                slow.all("events").stream()
                    .mapToInt(it -> it.get("events").findValues("count").size())
                    .max()
                    .orElseThrow())
            .isGreaterThan(ROUNDS / 4);
        try (var resumed = new Listener(client, "?after=" + lastSeen)) {
          Client.patiently().until(() -> callers(resumed).equals(expected));
        }
      }
    }
  }
}
