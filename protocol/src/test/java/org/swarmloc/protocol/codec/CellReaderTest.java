package org.swarmloc.protocol.codec;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.CellEntry.Radio;

class CellReaderTest {
  private static final String EXPORTED =
      """
      UMTS,206,1,3600,17825,0,3.72,51.05,1000,4,1,1459692261,1459692261,0
      GSM,206,1,3600,17825,0,3.8,51.1,1000,4,1,1459692261,1459692261,0
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("cells.csv"), text);
  }

  @Test
  void readsASpreadsheetsTableWithGaps() throws IOException {
    String table =
        """
        ID;Latitude;Longitude;Radio;Azimuth;Beamwidth;Height;Power\r
        a;51,05;3,72;lte;120;65;30,5;32\r
        b;51,06;3,73;3G;;;;NA\r
        """;
    assertThat(CellReader.read(file(table)).values())
        .containsExactly(
            new CellEntry("a", 51.05, 3.72, Radio.LTE, 120, 65, 30.5, 32),
            new CellEntry("b", 51.06, 3.73, Radio.UMTS, NaN, NaN, NaN, NaN));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal\n"
      })
  void readsOpenCellIdWithOrWithoutItsHeader(String header) throws IOException {
    assertThat(CellReader.read(file(header + EXPORTED)).values())
        .containsExactly(
            new CellEntry("206-1-3600-17825", 51.05, 3.72, Radio.UMTS, NaN, NaN, NaN, NaN));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "b,91,4,LTE,|cells.csv:3: lat is 91",
        "b,51,4,WiFi,|cells.csv:3: radio must be",
        "b,51,4,LTE,400|cells.csv:3: azimuth is 400",
        "a,52,4,LTE,|cells.csv:3: cell \"a\" is listed twice",
        ",51,4,LTE,|cells.csv:3: id is missing"
      })
  void namesTheLineOfABadRow(String row, String message) throws IOException {
    Path file = file("id,lat,lon,radio,azimuth\na,51,4,LTE,0\n" + row + "\n");
    assertThatThrownBy(() -> CellReader.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void countsTheLinesOfAnExportAsTheyAreInTheFile() throws IOException {
    Path file = file(EXPORTED.replace("51.1", "north"));
    assertThatThrownBy(() -> CellReader.read(file)).hasMessageContaining("cells.csv:2: lat");
  }

  @Test
  void refusesNoCellsAndTooMany() throws IOException {
    assertThatThrownBy(() -> CellReader.read(file("id,lat,lon,radio\n")))
        .hasMessageContaining("has no cells");
    Path two = file("id,lat,lon,radio\na,51,4,NR\nb,51,4,NR\n");
    assertThatThrownBy(() -> CellReader.read(two, 1)).hasMessageContaining("more than 1 cells");
  }
}
