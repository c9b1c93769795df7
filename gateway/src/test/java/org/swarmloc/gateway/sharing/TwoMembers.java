package org.swarmloc.gateway.sharing;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Starts each test with the members "a" and "b". */
abstract class TwoMembers {
  Network network;
  Station a;
  Station b;

  @BeforeEach
  void start(@TempDir Path directory) {
    network = new Network(directory);
    a = network.start("a");
    b = network.start("b");
  }

  @AfterEach
  void stop() {
    network.close();
  }
}
