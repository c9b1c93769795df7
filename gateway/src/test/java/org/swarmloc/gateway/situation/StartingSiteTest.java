package org.swarmloc.gateway.situation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.gateway.storage.Store;

class StartingSiteTest {
  @TempDir Path data;

  private static Site naming(String node) {
    return Site.parse("site", "{\"nodes\": {\"" + node + "\": {}}}");
  }

  private String startWith(String file) {
    try (Store store = Store.open(StorageSettings.in(data))) {
      Optional<Site> given = Optional.ofNullable(file).map(StartingSiteTest::naming);
      return String.join("", StartingSite.choose(given, store, data, 0).listedNodes());
    }
  }

  private void saveFromPage(String node) {
    try (Store store = Store.open(StorageSettings.in(data))) {
      store.sites().save(naming(node).geoJson(), 0);
    }
  }

  @Test
  void anEditOutlastsRestartsWithTheSameFileOrNone() {
    assertThat(startWith("file")).isEqualTo("file");
    assertThat(startWith(null)).isEqualTo("file");
    saveFromPage("edited");
    assertThat(startWith("file")).isEqualTo("edited");
    assertThat(startWith(null)).isEqualTo("edited");
    assertThat(startWith("file")).isEqualTo("edited");
  }

  @Test
  void aChangedFileWinsAndEachEditThatItReplacesIsKept() {
    saveFromPage("first");
    assertThat(startWith("file")).isEqualTo("file");
    assertThat(startWith("never edited")).isEqualTo("never edited");
    saveFromPage("second");
    assertThat(startWith("newer")).isEqualTo("newer");
    assertThat(Site.read(data.resolve("replaced-site-1.geojson")).listedNodes())
        .containsExactly("first");
    assertThat(Site.read(data.resolve("replaced-site-2.geojson")).listedNodes())
        .containsExactly("second");
  }
}
