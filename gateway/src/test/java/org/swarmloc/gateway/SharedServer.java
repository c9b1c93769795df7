package org.swarmloc.gateway;

import org.junit.jupiter.api.AfterAll;

/** For a class whose tests share one server, which it starts before them all. */
abstract class SharedServer {
  static Gateway gateway;
  static Client client;

  static void start(GatewaySettings settings) {
    gateway = Gateway.start(settings);
    client = new Client(gateway.url());
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }
}
