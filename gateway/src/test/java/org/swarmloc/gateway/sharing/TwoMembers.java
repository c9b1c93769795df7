package org.swarmloc.gateway.sharing;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Starts each test with the members "a" and "b". */
abstract class TwoMembers {
  MemberNetwork network;
  SharingMember a;
  SharingMember b;

  @BeforeEach
  void start(@TempDir Path directory) {
    network = new MemberNetwork(directory);
    a = network.start("a");
    b = network.start("b");
  }

  @AfterEach
  void stop() {
    network.close();
  }
}
