package org.swarmloc.protocol.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.SkippedRow;

class SensorRowsTest {
  private static final String HEADER =
      "time,node,type,peer,reference,difference,azimuth (rad),elevation,sigma,name,value,order,depth\n";
  private static final MeasurementReader WITH_SONAR =
      MeasurementReader.LOG.declaring(List.of("Sonar"));

  private final List<SkippedRow> skipped = new ArrayList<>();

  @Test
  void everyTypeSurvivesBothFormats() throws IOException {
    List<Measurement> rows =
        read(
            WITH_SONAR,
            HEADER
                + """
                1,n,tdoa,A,B,-2.5
                2,n,aoa,A,,,-3.1,0.5,0.1
                3,n,bearing,m,,,6.2
                4,n,telemetry,,,,,,,air,280
                5,n,confirm,,,,,,,,,17
                6,n,SONAR,12,,,,,,007,,,3.5
                """);
    assertThat(skipped).isEmpty();
    assertThat(rows.get(0).getTdoa().getDifference()).isEqualTo(-2.5);
    assertThat(rows.get(1).getAoa().getElevation()).isEqualTo(0.5);
    assertThat(rows.get(2).getBearing().hasElevation()).isFalse();
    assertThat(rows.get(3).getTelemetry().getValue()).isEqualTo(280);
    assertThat(rows.get(4).getConfirm().getOrder()).isEqualTo("17");
    assertThat(rows.get(5).getCustom().getNumbersMap()).isEqualTo(Map.of("depth", 3.5));
    assertThat(rows.get(5).getCustom().getTextsMap())
        .isEqualTo(Map.of("peer", "12", "name", "007"));
    var csv = new StringWriter();
    var json = new StringWriter();
    for (var writer : List.of(MeasurementWriter.csv(csv), MeasurementWriter.jsonLines(json))) {
      for (Measurement row : rows) {
        writer.write(row);
      }
    }
    assertThat(read(WITH_SONAR, csv.toString())).isEqualTo(rows);
    assertThat(read(WITH_SONAR, json.toString())).isEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tdoa,A,A,1 | a tdoa needs two radios",
        "tdoa,A,n,1 | measures itself",
        "tdoa,A,,1 | reference is missing",
        "aoa,A,,,45 | azimuth is 45; angles are radians",
        "bearing,A,,,1,-3 | elevation is -3; angles are radians",
        "aoa,A,,,1,0,5 | sigma is 5; angles are radians",
        "telemetry,,,,,,,air | value is missing",
        "sonar,A | unknown type",
        "custom,A | unknown type"
      })
  void skipsByName(String cells, String detail) {
    assertThat(read(MeasurementReader.LOG, HEADER + "1,n," + cells)).isEmpty();
    assertThat(skipped).singleElement().extracting(SkippedRow::detail).asString().contains(detail);
  }

  @Test
  void aHeadingInAnotherUnitCostsOnlyTheRowsThatReadIt() {
    String log =
        """
        time,node,type,x,y,elevation (m),peer,azimuth_deg
        1,n,fix,1,2,312
        2,n,aoa,,,,A,3
        """;
    assertThat(read(MeasurementReader.LOG, log)).singleElement().matches(Measurement::hasFix);
    assertThat(skipped.get(0).detail()).contains("azimuth_deg", "must be in rad");
  }

  @Test
  void aPlugInCannotTakeABuiltInName() {
    assertThatThrownBy(() -> MeasurementReader.LOG.declaring(List.of("range")))
        .isInstanceOf(IllegalArgumentException.class);
  }

  private List<Measurement> read(MeasurementReader reader, String text) {
    var rows = new ArrayList<Measurement>();
    reader.read("log", new ByteArrayInputStream(text.getBytes(UTF_8)), rows::add, skipped::add);
    return rows;
  }
}
