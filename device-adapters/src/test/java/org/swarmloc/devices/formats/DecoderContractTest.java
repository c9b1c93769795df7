package org.swarmloc.devices.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.devices.decoding.Capture;
import org.swarmloc.devices.decoding.Decoding;
import org.swarmloc.devices.decoding.Format;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.devices.decoding.SiteAnchors;
import org.swarmloc.protocol.Fuzzer;
import org.swarmloc.protocol.codec.MeasurementValidator;

/** What every decoder must do. A format joins with one sample. */
class DecoderContractTest {
  /** A frame, what it means, and a spoilt one with the reason for which it is skipped. */
  record Sample(String format, String frame, List<String> rows, String spoilt, String reason) {
    static Sample of(
        String format, String frame, String good, String bad, String reason, String... rows) {
      return new Sample(format, frame, List.of(rows), frame.replace(good, bad), reason);
    }

    @Override
    public String toString() {
      return format + " " + rows.get(0);
    }
  }

  static List<Sample> samples() {
    return Stream.concat(radios().stream(), others().stream()).toList();
  }

  private static List<Sample> radios() {
    return List.of(
        Sample.of(
            "dwm1001",
            "DIST,2,AN0,11A0,1.50,-2.00,2.20,3.41,AN1,0B22,9.00,0.00,2.20,7.08,POS,3.10,0.90,1.00,66\r\n",
            "7.08",
            "nan",
            "not a number",
            "me range 11A0 3.41",
            "me range 0B22 7.08"),
        Sample.of(
            "dwm1001",
            "11A0[1.50,-2.00,2.20]=3.41 0B22[9.00,0.00,2.20]=7.08 le_us=900 est[3.10,0.90,1.00,66]\r\n",
            "7.08 le_us=900 est[3.10,0.90,1.00,66]",
            "7.0",
            "cut frame",
            "me range 11A0 3.41",
            "me range 0B22 7.08"),
        Sample.of(
            "dwm1001",
            "POS,-3.10,0.90,1.00,66\r\n",
            ",66",
            ",0",
            "no fix",
            "me fix x=-3.1 y=0.9 z=1"),
        Sample.of(
            "dwm1001",
            "POS,2,7C01,6.25,-1.50,0.80,58,x0A\r\n",
            "6.25,-1.50,0.80,58",
            "nan,nan,nan,0",
            "no fix",
            "7C01 fix x=6.25 y=-1.5 z=0.8"),
        Sample.of(
            "dwm1001",
            " 0) 7C01[6.25,-1.50,0.80,58,x0A]\r\n",
            "6.25",
            "nan",
            "no fix",
            "7C01 fix x=6.25 y=-1.5 z=0.8"),
        Sample.of(
            "dwm1001",
            "dwm/node/7c01/uplink/location {\n  \"position\": {\"x\": 6.2511, \"y\": -1.5, \"z\": 0.8,\n    \"quality\": 58},\n  \"superFrameNumber\": 3\n}\n",
            "6.2511",
            "\"NaN\"",
            "no fix",
            "7C01 fix x=6.2511 y=-1.5 z=0.8"),
        Sample.of(
            "dwm3001",
            "{\"Block\":7, \"results\":[{\"Addr\":\"0x000a\",\"Status\":\"Ok\",\"D_cm\":1203,\"CFO_100ppm\":80}],\"RSSI_dBm\":\"-84.5\"}\r\n",
            "\"Ok\"",
            "\"Err\"",
            "no range",
            "me range 0x000a 12.03 rss=-84.5"),
        Sample.of(
            "dwm3001",
            "SESSION_INFO_NTF: {session_handle=2, sequence_number=5, block_index=5, n_measurements=2\r\n\r"
                + " [mac_address=0x0004, status=\"SUCCESS\", distance[cm]=88, loc_az=12.50, RSSI[dBm]=-66.0];\r\n\r"
                + " [mac_address=0x0005, status=\"SUCCESS\", distance[cm]=1410]}\r\n",
            "n_measurements=2",
            "n_measurements=3",
            "cut frame",
            "me range 0x0004 0.88 rss=-66",
            "me range 0x0005 14.1"),
        Sample.of(
            "pozyx",
            "[{\"version\":\"2.0\",\"tagId\":\"777\",\"timestamp\":1800000000.25,\"success\":true,\"data\":"
                + "{\"coordinates\":{\"x\":-1250,\"y\":20400,\"z\":900},\"anchorData\":[{\"anchorId\":\"5\",\"rss\":-80}]}}]\n",
            "true",
            "false",
            "no fix",
            "1800000000.25 777 fix x=-1.25 y=20.4 z=0.9"),
        Sample.of(
            "linktrack",
            Frames.nodeFrame3(3075),
            "\u0003\u000C",
            "\u0004\u000C",
            "bad checksum",
            "N9 range N2 3.075 rss=-80 first_path=-85.5",
            "N9 range A2 21.845 rss=-90.5 first_path=-100"),
        Sample.of(
            "linktrack",
            Frames.nodeFrame2(true),
            "U\u0004\u0085\u0000",
            "U\u0004\u00FF\u00FF",
            "false length",
            "T4 range A0 70.001 rss=-85 first_path=-90"),
        Sample.of(
            "esp32-uwb",
            "from: 8F\t Range: 2.64 m\t RX power: -71.25 dBm\r\n",
            "2.64",
            "-0.40",
            "negative range",
            "me range 8F 2.64 rss=-71.25"),
        Sample.of(
            "esp32-uwb",
            "{\"links\":[{\"A\":\"2B01\",\"R\":\"8.3\"},{\"A\":\"8F\",\"R\":\"1.9\"}]}",
            "8.3",
            "nan",
            "not a number",
            "me range 2B01 8.3 sigma=0.3",
            "me range 8F 1.9 sigma=0.3"),
        Sample.of(
            "mauwb",
            "AT+RANGE=tid:12,mask:1a,seq:9,range:(400,231,0,0,1090,0,0,0),rssi:(-70.00,-72.25,0.00,0.00,-88.10,0.00,0.00,0.00)\r\n",
            "400,231,0,0,1090",
            "0,0,0,0,0",
            "no range",
            "T12 range A1 2.31 rss=-72.25",
            "T12 range A4 10.9 rss=-88.1"),
        Sample.of(
            "mauwb",
            "AT+RANGE=tid:0,mask:03,seq:9,range:(400,231,0,0,0,0,0,0),ancid:(0,33,-1,-1,-1,-1,-1,-1)\r\n",
            ",ancid:(0,33,-1,-1,-1,-1,-1,-1)",
            "",
            "cut frame",
            "T0 range A0 4",
            "T0 range A33 2.31"),
        Sample.of(
            "mauwb",
            "{\"id\":1,\"range\":[0,0,350,0,0,0,0,0]}\r\n",
            "350",
            "0",
            "no range",
            "T1 range A2 3.5"),
        Sample.of(
            "ublox-aoa",
            "+UUDF:0A0B0C0D0E0F,-61,30,-45,0,38,\"A1A2A3A4A5A6\",\"\",52000,17\r\n",
            ",30,",
            ",130,",
            "value out of range",
            "0A0B0C0D0E0F aoa A1A2A3A4A5A6 azimuth=-0.523599 elevation=-0.785398"),
        Sample.of(
            "locspeck",
            "LS,0100,39300000,2B0A\n",
            "39300000",
            "00000000",
            "no range",
            "0001 range 0A2B 12.345"));
  }

  private static List<Sample> others() {
    return List.of(
        Sample.of(
            "sensor-logger",
            """
            {"messageId":1,"deviceId":"ph","payload":[
             {"name":"barometer","time":1800000000500000000,"values":{"pressure":990.5,"relativeAltitude":2}},
             {"name":"bluetooth-aa","time":1800000000600000000,"values":{"id":"AA:00:00:00:00:0F","rssi":-67}},
             {"name":"bluetoothmetadata","time":1800000000600000000,"values":{"id":"x","rssi":-1}},
             {"name":"bluetooth","time":1800000000600000000,"values":{"id":"y","rssi":null}},
             {"name":"location","time":1800000001000000000,"values":{"latitude":48.2,"longitude":16.37,"speed":-1,"bearing":-1,"horizontalAccuracy":8}},
             {"name":"accelerometer","time":1800000000020000000,"values":{"x":0.5,"y":-0.25,"z":1}},
             {"name":"gravity","time":1800000000020000000,"values":{"x":0,"y":1,"z":9.75}},
             {"name":"gyroscope","time":1800000000023000000,"values":{"x":0.1,"y":0.2,"z":-0.3}}]}
            """,
            "\"deviceId\"",
            "\"other\"",
            "missing value",
            "1800000000.5 ph pressure hpa=990.5",
            "1800000000.6 ph rss aa:00:00:00:00:0f -67",
            "1800000001 ph fix lat=48.2 lon=16.37 sigma=8",
            "1800000000.02 ph imu ax=0.5 ay=0.75 az=10.75 gx=0.1 gy=0.2 gz=-0.3"),
        Sample.of(
            "owntracks",
            "owntracks/crew/p2 {\"_type\":\"location\",\"t\":\"u\",\"lat\":-33.9,\"lon\":151.2,\"tst\":1800000000,\"acc\":9,\"vel\":18,\"cog\":180,\"p\":100.25}\n",
            "\"u\"",
            "\"p\"",
            "old fix",
            "1800000000 crew-p2 fix lat=-33.9 lon=151.2 heading=-1.570796 sigma=9 speed=5",
            "1800000000 crew-p2 pressure hpa=1002.5"),
        Sample.of(
            "osmand",
            "POST /?id=van+1&timestamp=1800000000250&lat=48.2&lon=16.37&bearing=0&accuracy=0.0&wifi=AA-00-00-00-00-0F,-58&cell=232,01,77,9001,-101 HTTP/1.1\r\n",
            "1800000000250",
            "soon",
            "not a number",
            "1800000000.25 van 1 fix lat=48.2 lon=16.37 heading=1.570796",
            "1800000000.25 van 1 rss aa:00:00:00:00:0f -58",
            "1800000000.25 van 1 cell 232-1-77-9001 rss=-101"),
        Sample.of(
            "osmand",
            "{\"device_id\":\"van\",\"location\":{\"timestamp\":\"2027-01-15T08:00:00.500Z\",\"coords\":{\"latitude\":48.2,\"longitude\":16.37,\"accuracy\":4,\"speed\":2,\"heading\":-1}}}\n",
            "48.2",
            "148.2",
            "value out of range",
            "1800000000.5 van fix lat=48.2 lon=16.37 sigma=4 speed=2"),
        Sample.of(
            "espresense",
            "espresense/devices/tile:0a/hall {\"id\":\"tile:0a\",\"rssi@1m\":-59,\"rssi\":-80.25,\"distance\":6.1}\n",
            "tile:0a",
            "apple:1005:9",
            "shared id",
            "tile:0a rss hall -80.25"),
        Sample.of(
            "iw",
            """
            BSS 0A:00:00:00:00:01(on wlan1) -- associated
            \tlast seen: 77.1s [boottime]
            \tfreq: 2412.0
            \tsignal: -48.00 dBm
            \tlast seen: 2500 ms ago
            \tSSID: {BSS
            \tBSS Load:
            \t\t * station count: 1
            """,
            "-48.00 dBm",
            "60/100",
            "not in dBm",
            "me rss 0a:00:00:00:00:01 -48 age=2.5"),
        Sample.of(
            "nmea",
            Frames.nmea("GNGGA,080000.50,3354.0000,S,07030.6000,W,1,08,1.5,20.0,M,30.0,M,,")
                + Frames.nmea("GNRMC,080000.50,A,3354.0000,S,07030.6000,W,9.0,270.0,150127,,,A"),
            "3354",
            "3355",
            "bad checksum",
            "1800000000.5 me fix lat=-33.9 lon=-70.51 heading=-3.141593 sigma=4.5 speed=4.63"),
        Sample.of(
            "swarmloc",
            "{\"node\":\"a\",\"type\":\"range\",\"peer\":\"b\",\"range\":4.5}\n",
            "4.5",
            "NaN",
            "not a number",
            "a range b 4.5"));
  }

  @Test
  void everyFormatHasASample() {
    assertThat(samples().stream().map(Sample::format).distinct())
        .containsExactlyInAnyOrderElementsOf(Formats.standard().names());
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aFrameGivesItsValuesWholeOrAByteAtATimeOrAsAMessage(Sample sample) {
    Decoded whole = Decoded.of(sample.format(), sample.frame());
    assertThat(whole.rows()).isEqualTo(sample.rows());
    assertThat(whole.skipped()).isEmpty();
    assertThat(Decoded.of(sample.format(), sample.frame(), OptionalDouble.empty(), 1))
        .isEqualTo(whole);

    var unfinished = new Harvest();
    Decoded.open(sample.format(), OptionalDouble.empty(), unfinished)
        .message("", sample.frame().getBytes(ISO_8859_1));
    assertThat(Decoded.of(unfinished)).isEqualTo(whole);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aSpoiltFrameIsCountedWithItsReasonAndTheNextIsRead(Sample sample) {
    Decoded decoded = Decoded.of(sample.format(), sample.spoilt() + sample.frame());
    assertThat(decoded.rows()).isEqualTo(sample.rows());
    assertThat(decoded.skipped()).containsOnlyKeys(sample.reason());
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aFrameIsReadAfterNoise(Sample sample) {
    var random = new Random(1);
    for (int i = 0; i < 40; i++) {
      var noise = new byte[random.nextInt(300)];
      random.nextBytes(noise);
      Decoded decoded =
          Decoded.of(
              sample.format(),
              new String(noise, ISO_8859_1) + "\r\n\r\n" + sample.frame().stripLeading());
      assertThat(decoded.rows()).as("after noise %d", i).isEqualTo(sample.rows());
      assertThat(decoded.skipped()).doesNotContainKey("fault in the decoder");
    }
  }

  /** A query has no end mark, so one that is cut is another query. HTTP gives its length. */
  @ParameterizedTest
  @MethodSource("samples")
  void aFrameCutAnywhereGivesNoWrongValueAndTheNextIsRead(Sample sample) {
    String frame = sample.frame().stripLeading();
    for (int cut = 1; cut < frame.length(); cut++) {
      Decoded decoded = Decoded.of(sample.format(), frame.substring(0, cut) + "\r\n" + frame);
      assertThat(decoded.rows()).as("cut at %d", cut).containsAll(sample.rows());
      assertThat(decoded.skipped()).doesNotContainKey("fault in the decoder");
      if (!frame.startsWith("POST")) {
        assertThat(decoded.rows())
            .as("cut at %d", cut)
            .allMatch(
                row ->
                    sample.rows().stream().anyMatch(whole -> (whole + " ").startsWith(row + " ")));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aChangedByteNeverBreaksTheDecoder(Sample sample) {
    var random = new Random(2);
    for (int i = 0; i < 100; i++) {
      char[] frame = sample.frame().toCharArray();
      frame[random.nextInt(frame.length)] = "0,-.{}[]\":=%n \377".charAt(random.nextInt(15));
      assertThat(Decoded.of(sample.format(), new String(frame)).skipped())
          .as(new String(frame))
          .doesNotContainKey("fault in the decoder");
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aSpoiltCaptureGivesOnlyValidRows(Sample sample) {
    Format format =
        Formats.standard()
            .named("test", sample.format().split("\\?", -1)[0])
            .with("test", "node", "me");
    Fuzzer.standard()
        .bytes(
            sample.frame().getBytes(ISO_8859_1),
            bytes -> {
              var capture = new Capture("capture", format, 10, MeasurementValidator::check);
              capture.read(new ByteArrayInputStream(mendChecksums(bytes)));
              assertThat(capture.skipped()).doesNotContainKey("fault in the decoder");
              var anchors = new SiteAnchors("{\"units\":\"m\",\"features\":[]}");
              capture.anchors().forEach(anchors::take);
            });
  }

  /** So that the changes reach what lies behind the checksums of NMEA and LinkTrack. */
  private static byte[] mendChecksums(byte[] frame) {
    if (frame.length > 1 && frame[0] == 0x55) {
      frame[frame.length - 1] =
          (byte) IntStream.range(0, frame.length - 1).map(i -> frame[i]).sum();
      return frame;
    }
    return Pattern.compile("\\$(G[^*$]*)\\*..\r\n")
        .matcher(new String(frame, ISO_8859_1))
        .replaceAll(sentence -> Matcher.quoteReplacement(Frames.nmea(sentence.group(1))))
        .getBytes(ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nmea", "dwm1001", "sensor-logger", "linktrack"})
  void anEndlessFrameIsDroppedAtItsLimit(String format) {
    Sample sample =
        samples().stream().filter(it -> it.format().equals(format)).findFirst().orElseThrow();
    String endless = "{\"a\":" + "7".repeat(format.equals("sensor-logger") ? 9 << 20 : 1 << 18);
    var found = new Harvest();
    Decoding decoding = Decoded.open(format, OptionalDouble.empty(), found);
    decoding.feed(endless.getBytes(UTF_8), endless.length());
    assertThat(found.skipped())
        .as("before the line ends")
        .isEqualTo(Map.of(format.equals("linktrack") ? "unknown frame" : "too long", 1));
    decoding.message("", ("\n" + sample.frame()).getBytes(ISO_8859_1));
    assertThat(Decoded.of(found).rows()).isEqualTo(sample.rows());
  }
}
