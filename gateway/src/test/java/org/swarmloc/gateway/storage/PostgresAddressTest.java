package org.swarmloc.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.swarmloc.protocol.BadInputException;

class PostgresAddressTest {
  @Test
  void noMessageHoldsThePassword() {
    String url = "jdbc:postgresql://127.0.0.1/db?user=u&password=hunter%402";
    assertThat(new Postgres(url).name()).isEqualTo("jdbc:postgresql://127.0.0.1/db");
    assertThat(new Postgres(url).explain(new SQLException("bad hunter@2"))).isEqualTo("bad ***");
    assertThat(new StorageSettings(Path.of("d"), url, Duration.ZERO).toString())
        .doesNotContain("hunter");
    for (String wrong :
        List.of(
            "postgres://u:hunter@127.0.0.1/db",
            "jdbc:postgresql://u:hunter@127.0.0.1/db",
            "jdbc:postgresql://127.0.0.1/db;password=hunter",
            "jdbc:postgresql://127.0.0.1/db?password=hunter%zz")) {
      assertThatThrownBy(() -> new Postgres(wrong))
          .isInstanceOf(BadInputException.class)
          .hasMessageNotContaining("hunter")
          .hasNoCause();
    }
  }
}
