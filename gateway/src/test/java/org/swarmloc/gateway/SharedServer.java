package org.swarmloc.gateway;

import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;

/** For a class whose tests share one server, which it starts before them all. */
abstract class SharedServer {
  static Gateway gateway;
  static Client client;

  /** {@link PostgresServerIT} runs the same tests with another database. */
  static UnaryOperator<GatewaySettings> onDatabase = UnaryOperator.identity();

  static void start(GatewaySettings settings) {
    gateway = Gateway.start(onDatabase.apply(settings));
    client = new Client(gateway.url());
  }

  @AfterAll
  static void stop() {
    gateway.close();
  }
}
