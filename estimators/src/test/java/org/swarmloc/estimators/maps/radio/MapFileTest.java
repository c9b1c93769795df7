package org.swarmloc.estimators.maps.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.swarmloc.estimators.world.Offices.anchor;
import static org.swarmloc.estimators.world.Offices.box;
import static org.swarmloc.estimators.world.Offices.feature;
import static org.swarmloc.estimators.world.Offices.siteOf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Fuzzer;

class MapFileTest {
  private static final String FLOOR = feature("'kind':'floor'", box(0, 0, 5, 4));
  private static final String RADIO = anchor("ap", new Place(0, 1, 1));
  private static final Site SITE = siteOf(List.of(FLOOR, RADIO));
  private static final SignalModel MAP = PlanMaps.of(SITE, 0).orElseThrow();

  @Test
  void comesBackTheSameWhateverItsName(@TempDir Path folder) {
    for (String name : List.of("radio.map", "radio.map.gz")) {
      MAP.write(folder.resolve(name));
      var read = SignalModel.of(RadioMap.read(folder.resolve(name), SITE));
      assertThat(MapFile.bytes(read)).isEqualTo(MapFile.bytes(MAP));
      // Four metres from a radio of -45 dBm at one: 12 dB less.
      assertThat(read.level("ap", read.lattice().cellAt(0, 5, 1)).orElseThrow().mean())
          .isEqualTo(-57);
    }
  }

  @Test
  void refusesOneThatIsCutShortOrAltered() {
    byte[] whole = MapFile.bytes(MAP);
    for (int length = 20; length < whole.length; length += 7) {
      assertRefused(Arrays.copyOf(whole, length), SITE, "radio.map: is a damaged radio map");
    }
    // The ten bytes after the first line are gzip's own header, which says nothing of the map.
    for (int at = 31; at < whole.length; at += 7) {
      byte[] altered = whole.clone();
      altered[at] = (byte) ~altered[at];
      assertRefused(altered, SITE, "radio.map: is a damaged radio map");
    }
  }

  @Test
  void oneThatIsSpoiltUnderItsChecksumIsReadOrRefused() throws IOException {
    byte[] header = "swarmloc radio map 1\n".getBytes(UTF_8);
    var whole = new ByteArrayInputStream(MapFile.bytes(MAP));
    whole.skipNBytes(header.length);
    Fuzzer.standard()
        .bytes(
            new GZIPInputStream(whole).readAllBytes(),
            body -> {
              var file = new ByteArrayOutputStream();
              file.write(header);
              try (var packed = new GZIPOutputStream(file)) {
                packed.write(body);
              }
              MapFile.read("radio.map", new ByteArrayInputStream(file.toByteArray()), SITE);
            });
  }

  @Test
  void refusesANewerOneAndOtherFiles() {
    assertRefused("swarmloc radio map 7\n".getBytes(UTF_8), SITE, "version 7");
    assertRefused("time,node,type\n".getBytes(UTF_8), SITE, "is not a radio map");
    assertRefused(new byte[0], SITE, "is not a radio map");
  }

  @Test
  void refusesAnotherSiteButNotOneThatGainedAZoneAndAnAnchor() throws IOException {
    byte[] bytes = MapFile.bytes(MAP);
    String hall = feature("'kind':'floor'", box(0, 0, 50, 40));
    assertRefused(bytes, siteOf(List.of(hall, RADIO)), "another site");
    assertRefused(bytes, siteOf(List.of(FLOOR, anchor("ap", new Place(0, 4, 3)))), "another site");
    String zone = feature("'kind':'zone','id':'yard'", box(-9, -9, 1, 1));
    Site grown = siteOf(List.of(zone, anchor("new", new Place(0, 3, 3)), FLOOR, RADIO));
    assertThat(MapFile.read("radio.map", new ByteArrayInputStream(bytes), grown).sources())
        .containsExactly("ap");
  }

  @Test
  void followsTheSitesOriginOnTheGlobe() throws IOException {
    Site anchored = siteOf(List.of(RADIO)).tiedTo(50, 8);
    var map = PlanMaps.of(anchored, 0).orElseThrow();
    byte[] bytes = MapFile.bytes(map);
    assertRefused(bytes, Site.empty().tiedTo(51, 8), "elsewhere on the globe");
    // A thousandth of a degree of latitude is 111.2 m there.
    var moved = MapFile.read("m", new ByteArrayInputStream(bytes), Site.empty().tiedTo(50.001, 8));
    assertThat(map.lattice().y(0) - moved.lattice().y(0)).isBetween(111.1, 111.3);
  }

  private static void assertRefused(byte[] bytes, Site site, String message) {
    assertThatThrownBy(() -> MapFile.read("radio.map", new ByteArrayInputStream(bytes), site))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
