package org.swarmloc.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.swarmloc.devices.decoding.Decoding;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.FilterPlugin;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Measurement;

class ExamplesTest {
  private static final Path SOURCES = Path.of("src/main/java/org/swarmloc/examples");
  private static final Pattern OUR_PACKAGE = Pattern.compile("org\\.swarmloc(\\.[a-z]\\w*)+");

  private static void assertPrints(Runnable program, String node, double x, double y) {
    PrintStream usual = System.out;
    var printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      program.run();
    } finally {
      System.setOut(usual);
    }
    String[] words = printed.toString(UTF_8).strip().split(" ", -1);
    assertThat(words).hasSize(3).startsWith(node);
    assertThat(Double.parseDouble(words[1])).isCloseTo(x, within(0.3));
    assertThat(Double.parseDouble(words[2])).isCloseTo(y, within(0.3));
  }

  @Test
  void theScoutFindsItsSideOfTheAnchors() {
    assertPrints(TwoRadios::main, "scout", 4, 3);
  }

  @Test
  void theEmbeddedSwarmFollowsALog(@TempDir Path folder) throws IOException {
    Path site = folder.resolve("site.geojson");
    Path log = folder.resolve("log.csv");
    Files.writeString(
        site, "{\"type\": \"FeatureCollection\", \"units\": \"m\", \"features\": []}");
    Files.writeString(log, "time,node,type,x,y,sigma\n0,n,fix,1,2,0.01\n3,n,fix,3,2,0.01\n");
    assertPrints(() -> EmbeddedSwarm.main(site.toString(), log.toString()), "n", 3, 2);
  }

  @Test
  void theDecoderIsFoundByItsName() {
    var found = new Harvest();
    var format = Formats.standard().named("test", "badge");
    var decoding = new Decoding(format, Optional.empty(), OptionalDouble::empty, found::addAll);
    byte[] bytes = "b7 A1 523\r\nb7 A\nb7 HELP\n".getBytes(UTF_8);
    decoding.feed(bytes, bytes.length);
    assertThat(found.rows()).hasSize(2);
    assertThat(found.rows().get(0).getRange().getRange()).isEqualTo(5.23);
    assertThat(found.rows().get(1).hasSos()).isTrue();
    assertThat(found.skipped()).isEqualTo(Map.of("unknown frame", 1));
  }

  @Test
  void theNearestAnchorHoldsUntilTheNodeMayHaveWalkedOff() {
    FilterFactory plugin = ServiceLoader.load(FilterPlugin.class).findFirst().orElseThrow();
    Filter filter = plugin.create(Site.empty(), "n", 1);
    assertThat(filter.estimate(0)).isEmpty();
    rangeToAnchorAt(filter, 0, 10, 2);
    rangeToAnchorAt(filter, 0.1, 20, 8);
    filter = plugin.restore(Site.empty(), filter.save());
    assertThat(filter.estimate(1).orElseThrow().getX()).isEqualTo(10);
    rangeToAnchorAt(filter, 5, 20, 8);
    assertThat(filter.estimate(5).orElseThrow().getX()).isEqualTo(20);
  }

  private static void rangeToAnchorAt(Filter filter, double time, double x, double range) {
    var row = Measurement.newBuilder().setTime(time);
    row.getRangeBuilder().setRange(range);
    filter.rangeToAnchor(row.build(), AnchorSummary.newBuilder().setX(x).build());
  }

  @Test
  void theyUseTheSupportedApiAlone() throws IOException {
    try (Stream<Path> files = Files.list(SOURCES)) {
      for (Path file : files.toList()) {
        for (String name : packagesIn(file)) {
          assertThat(infoOf(name)).content().as("%s in %s", name, file).contains("Supported API:");
        }
      }
    }
    assertThat(packagesIn(SOURCES.resolve("TwoRadios.java")))
        .isNotEmpty()
        .allMatch(name -> name.matches("org\\.swarmloc\\.(estimators|protocol).*"));
  }

  private static List<String> packagesIn(Path source) throws IOException {
    return OUR_PACKAGE
        .matcher(Files.readString(source))
        .results()
        .map(it -> it.group())
        .filter(name -> !name.equals(ExamplesTest.class.getPackageName()))
        .toList();
  }

  private static Path infoOf(String name) throws IOException {
    try (Stream<Path> modules = Files.list(Path.of(".."))) {
      String info = "src/main/java/" + name.replace('.', '/') + "/package-info.java";
      return modules.map(it -> it.resolve(info)).filter(Files::exists).findAny().orElseThrow();
    }
  }
}
