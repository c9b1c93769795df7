package org.swarmloc.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputSlipsTest extends SharedServer {
  @BeforeAll
  static void start(@TempDir Path data) {
    start(GatewaySettings.in(data).withSite(SampleSites.withZone("hot")));
  }

  @Test
  void aNodeThatIsSpeltOtherwiseThanInTheSiteIsShownAsAFault() {
    client.send("{'node':'R-1','type':'fix','x':1,'y':1}\n".repeat(5)).is(202);
    assertThat(client.json("status").get("faults").toString()).contains("input", "R-1", "r1");
  }
}
