package org.swarmloc.protocol.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TraceReaderTest {
  private static final String GPX =
      "<?xml version='1.0' encoding='%s'?><gpx><trk><name>%s</name><trkpt lat='1' lon='2'/></trk></gpx>";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "windows-1251, windows-1251, Сергей",
    "Shift_JIS, Shift_JIS, ロボット",
    "UTF-8, windows-1252, Zoë",
    "ISO-8859-1, UTF-8, Zoë",
    "UTF-16, UTF-8, Zoë",
    "no-such, UTF-8, Zoë"
  })
  void aDeclaredCodePageIsUsedAndAStaleDeclarationIsNot(String declared, String saved, String name)
      throws IOException {
    assertThat(read(GPX.formatted(declared, name), saved))
        .extracting(Trace::name)
        .containsExactly(name);
  }

  @Test
  void aNameIsNeitherGarbledNorAbleToSteerATerminal() throws IOException {
    assertThatThrownBy(() -> read("node,lat,lon\nСергей,1,2", "windows-1251"))
        .hasMessageEndingWith("save the file as UTF-8");
    assertThat(read("node,lat,lon\na\033[2J,1,2", "UTF-8").get(0).name()).isEqualTo("a?[2J");
  }

  @Test
  void aLongFileMayHaveAnyNumberOfEscapes() throws IOException {
    String notes = "<desc>&amp;&amp;</desc>".repeat(60_000);
    assertThat(read(GPX.formatted("UTF-8", "a").replace("<trk>", notes + "<trk>"), "UTF-8"))
        .hasSize(1);
  }

  private List<Trace> read(String text, String charset) throws IOException {
    return TraceReader.read(
        Files.write(folder.resolve("trace"), text.getBytes(Charset.forName(charset))),
        skipped -> {});
  }
}
