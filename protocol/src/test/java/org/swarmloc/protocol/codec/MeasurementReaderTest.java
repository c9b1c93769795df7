package org.swarmloc.protocol.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.SkippedRow;

class MeasurementReaderTest {
  private static final String CLEAN =
      "time,node,type,peer,range\n0.5,Zoë,range,A1,2.25\n1,b,range,A1,3\n";
  private static final List<Measurement> EXPECTED =
      List.of(range(0.5, "Zoë", 2.25), range(1, "b", 3));

  private final List<SkippedRow> skipped = new ArrayList<>();

  static Stream<String> spellings() {
    String first =
        "{\"time\":0.5,\"node\":\"Zoë\",\"type\":\"range\",\"peer\":\"A1\",\"range\":2.25}";
    String second =
        "{\"Time\":\"1\",\"node\":\"b\",\"type\":\"RANGE\",\"peer\":\"A1\",\"range\":3,\"sigma\":null,\"more\":[1]}";
    String semicolons = CLEAN.replace(',', ';').replace('.', ',');
    return Stream.of(
        "\uFEFF" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(",", " , "),
        CLEAN.replace("2.25", "\"2,25\""),
        CLEAN.replace("time,node", "Time,NODE"),
        CLEAN.replace("\n", "\n,,,,\n\n"),
        CLEAN.replace("\n1,", "\ntime,node,type,peer,range\n1,"),
        CLEAN.replace("range\n", "range,note\n").replace("2.25", "2.25,\"two\nlines\""),
        "Ranges of \"Monday,,\n\n" + CLEAN,
        CLEAN.replace("time,", "Time (s),").replace("peer,range", "peer,Range [m]"),
        CLEAN.replace("peer,range", "peer,range_m,range_mm").replace("2.25", "2.25,2250"),
        CLEAN.replace("range\n", "range,sigma\n").replace("2.25", "2.25,NaN"),
        semicolons,
        "sep=;\n" + semicolons,
        first + "\n\n" + second,
        "[" + first + "," + second + "]",
        "[\n" + first + ",\n" + second + "\n]\n",
        (first + second).replace(",", ",\n  "));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameRows(String text) {
    assertThat(read(text)).isEqualTo(EXPECTED);
    assertThat(skipped).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void everyEncodingGivesTheSameRowsPlainOrCompressed(String charset) throws IOException {
    byte[] bytes = CLEAN.getBytes(Charset.forName(charset));
    assertThat(read(new ByteArrayInputStream(bytes))).isEqualTo(EXPECTED);
    assertThat(read(new ByteArrayInputStream(gzip(bytes)))).isEqualTo(EXPECTED);
  }

  @Test
  void readsEveryMemberOfAGzipStreamThatArrivesInPieces() throws IOException {
    var first = new ByteArrayInputStream(gzip(CLEAN.getBytes(UTF_8)));
    var second = new ByteArrayInputStream(gzip("2,c,range,A1,4\n".getBytes(UTF_8)));
    assertThat(read(new SequenceInputStream(first, second))).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({"windows-1251, Сергей", "GBK, 机器人", "Shift_JIS, ロボット", "EUC-KR, 로봇"})
  void anotherScriptsCodePageIsRefusedInAnIdAndIgnoredInANote(String charset, String word) {
    String text = "time,node,type,note\n1," + word + ",join,\n2,a,join," + word + "\n";
    assertThat(read(new ByteArrayInputStream(text.getBytes(Charset.forName(charset)))))
        .extracting(Measurement::getNode)
        .containsExactly("a");
    assertThat(skipped)
        .singleElement()
        .extracting(SkippedRow::detail)
        .asString()
        .endsWith("save the file as UTF-8");
  }

  @Test
  void aCharacterSplitBetweenBuffersSurvives() {
    assertThat(read("time,node,type\n" + "1,€€€€€€€,join\n".repeat(5000)))
        .hasSize(5000)
        .allMatch(row -> row.getNode().equals("€€€€€€€"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2,a,range,A1,far|not a number|range is not a number: "far"
          2,a,range,A1,NaN|not a number|NaN
          2,a,range,A1,1e999|not a number|1e999
          2,a,range,A1,2f|not a number|2f
          2,a,range,A1,"1,234"|not a number|thousands
          2,a,range,A1,-1|negative range|range is -1
          2,a,range,A1,1e9|value out of range|from 0 to 100000
          2,a,range,A1,|missing value|range is missing
          2,a,range,A1,2,5|malformed row|6 cells
          2,a,range,a,1|node is its own peer|itself
          2,a,sonar,A1,1|unknown type|sonar
          2,a,fix,,|missing value|x and y, or lat and lon
          2,a\033b,join,,|bad id|"a?b" holds a control character
          ,a,join,,|missing value|time is missing
          1700000000000,a,join,,|bad time|milliseconds
          01/02/2024 10:00,a,join,,|bad time|ISO 8601
          1/2/2024 10:00:00 PM,a,join,,|bad time|day and month cannot be told apart
          1 Okt 2024 10:00:00,a,join,,|bad time|no such date
          2,a,range,A1,120400|value out of range|millimetres
          2024-02-30T10:00:00Z,a,join,,|bad time|no such date
          """)
  void aBadRowIsReportedWithItsLineAndTheRestIsUsed(String row, String reason, String detail) {
    assertThat(read("A title\n" + CLEAN.replace("\n1,", "\n\n" + row + "\n1,")))
        .isEqualTo(EXPECTED);
    assertThat(skipped)
        .extracting(SkippedRow::line, SkippedRow::index, SkippedRow::reason)
        .containsExactly(tuple(5L, 1L, reason));
    assertThat(skipped.get(0).message()).startsWith("log:5: ").contains(detail);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2001-09-09T01:46:40.25Z",
        "2001-09-09 01:46:40.250",
        "2001-09-09t03:46:40,25+02:00",
        "20010909T014640.25Z",
        "2001-09-08T20:46:40.25-0500",
        "2001-09-09 02:46:40.25+01",
        "2001-09-09 01:46:40.25 UTC",
        "1.000.000.000,25",
        "09.09.2001 01:46:40,25",
        "2001/9/9 1:46:40.25",
        "09-Sep-2001 01:46:40.250",
        "Sat, 8 Sep 2001 23:46:40.25 -0200",
        "September 9, 2001, 12:46:40.25 AM -01",
        "8.9.2001 1:46:40.25 PM -12:00"
      })
  void aBillionSecondsHasManySpellings(String time) {
    assertThat(read("time;node;type\n" + time + ";a;join"))
        .extracting(Measurement::getTime)
        .containsExactly(1_000_000_000.25);
  }

  @Test
  void aPointAmongDecimalCommasIsNotGuessedAt() {
    assertThat(read("time;node;type\n0,5;a;join\n1.234;a;join\n1,234;a;join"))
        .extracting(Measurement::getTime)
        .containsExactly(0.5, 1.234);
    assertThat(skipped).extracting(SkippedRow::line).containsExactly(3L);
  }

  @Test
  void aTornJsonLineCostsOnlyItself() {
    String good = "{\"time\":1,\"node\":\"a\",\"type\":\"sos\"}\n";
    assertThat(read("e\":\"sos\"}\n" + good + "{\"time\":\n[]\n" + good)).hasSize(2);
    assertThat(skipped).extracting(SkippedRow::line).containsExactly(1L, 3L, 4L);
  }

  @Test
  void aServerTakesRowsWithNoTime() {
    var rows = new ArrayList<Measurement>();
    for (String body : List.of("node,type\na,sos", "[7, {\"node\":\"a\",\"type\":\"sos\"}]")) {
      MeasurementReader.LIVE.read(
          "body", new ByteArrayInputStream(body.getBytes(UTF_8)), rows::add, skipped::add);
    }
    assertThat(rows).hasSize(2).allMatch(row -> row.hasSos() && !row.hasTime());
    assertThat(skipped).extracting(SkippedRow::index).containsExactly(0L);
  }

  @Test
  void whatCannotBeReadAtAllIsRefusedWithItsPlace() throws IOException {
    assertRefused("when,who\n1,a", "log:1: unknown column layout");
    assertRefused("time,node,type,Time\n", "log:1: two columns are named time");
    assertRefused("time_ms,node,type\n", "log:1: the column \"time_ms\" must be in s");
    assertRefused("time,node,type,Range (mm)", "log:1: the column \"Range (mm)\" must be in m");
    assertRefused(CLEAN.replace("Zoë", "\"Zoë"), "log:2: a quote is not closed");
    assertRefused(CLEAN + "x".repeat(2 << 20), "log:4: a row runs on");
    assertRefused("{}\n{\"node\":\"" + "x".repeat(2 << 20), "log:2: a row runs on");
    assertRefused("[{},\n{\"time\":", "log:2: not valid JSON");
    assertRefused("PK\3\4", "log: is a workbook");
    for (int copies : new int[] {1, 20_000}) {
      byte[] whole = gzip(CLEAN.repeat(copies).getBytes(UTF_8));
      assertThatThrownBy(() -> read(new ByteArrayInputStream(whole, 0, whole.length - 12)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("cut short");
    }
  }

  @Test
  void protobufInputMeetsTheSameChecks() {
    assertThatThrownBy(() -> MeasurementValidator.check(range(0, "a", Double.NaN)))
        .hasMessage("range is not a number: NaN");
    assertThatThrownBy(() -> MeasurementValidator.check(range(0, "a".repeat(129), 1)))
        .hasMessageContaining("longer than 128");
    assertThatThrownBy(
            () -> MeasurementValidator.check(range(0, "a", 1).toBuilder().clearType().build()))
        .hasMessageContaining("type is missing");
  }

  @Test
  void everyColumnOfEveryTypeSurvivesBothFormats() throws IOException {
    var rows = new ArrayList<Measurement>();
    long[] stamps = {1_099_511_627_000L, 50, 20_000_050, 20_001_224, 50_001_224, 50_002_050};
    var usual = Map.of("hpa", 1013.25, "rss", -60.0);
    List<String> ids = List.of("=1+1", "'=1", "@a", "'plain", "a,\"b\";c", "-7", "NA", "#1", "😀");
    for (FieldDescriptor type : Measurement.getDescriptor().getRealOneofs().get(0).getFields()) {
      if (type.getNumber() == Measurement.CUSTOM_FIELD_NUMBER) {
        continue;
      }
      var row = Measurement.newBuilder().setTime(0.25).setNode(ids.get(rows.size() % ids.size()));
      Message.Builder body = row.newBuilderForField(type);
      for (FieldDescriptor field : type.getMessageType().getFields()) {
        body.setField(
            field,
            switch (field.getJavaType()) {
              case STRING -> "+" + field.getName();
              case INT -> type.getName().equals("twr") ? 40 : -2;
              case LONG -> stamps[field.getNumber() - 2];
              case BOOLEAN -> false;
              default -> usual.getOrDefault(field.getName(), 0.5) + field.getNumber() / 7e3;
            });
      }
      rows.add(row.setField(type, body.build()).build());
    }
    var csv = new StringWriter();
    var json = new StringWriter();
    for (var writer : List.of(MeasurementWriter.csv(csv), MeasurementWriter.jsonLines(json))) {
      for (Measurement row : rows) {
        writer.write(row);
      }
    }
    assertThat(csv.toString()).contains("\n0.25,'=1+1,range,'+peer,");
    assertThat(read(csv.toString())).isEqualTo(rows);
    assertThat(read(json.toString())).isEqualTo(rows);
  }

  private void assertRefused(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(message);
  }

  private List<Measurement> read(String text) {
    return read(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  private List<Measurement> read(InputStream in) {
    var rows = new ArrayList<Measurement>();
    MeasurementReader.LOG.read("log", in, rows::add, skipped::add);
    return rows;
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static Measurement range(double time, String node, double range) {
    return Measurement.newBuilder()
        .setTime(time)
        .setNode(node)
        .setRange(Measurement.Range.newBuilder().setPeer("A1").setRange(range))
        .build();
  }
}
