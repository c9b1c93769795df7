package org.swarmloc.devices.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.devices.decoding.Capture;
import org.swarmloc.devices.decoding.Decoding;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.devices.decoding.Harvest;
import org.swarmloc.devices.decoding.ReportedAnchor;

/** What is peculiar to each format. */
class TrapsTest {
  private static final String GGA = "GPGGA,%s,4812.0000,N,01622.2000,E,1,07,1.0,1,M,1,M,,";
  private static final String RMC = "GPRMC,%s,A,4812.0000,N,01622.2000,E,%s,,%s,,,A";

  @Test
  void speedIsTheSameInKnotsKilometresAnHourAndMetresASecond() {
    String place = "id=me&lat=48.2&lon=16.37&speed=";
    assertThat(
            List.of(
                Decoded.of("nmea", Frames.nmea(RMC.formatted("080000", "18", "150127"))),
                Decoded.of("osmand", place + "18"),
                Decoded.of("osmand?speed-unit=kmh", place + "33.336"),
                Decoded.of("osmand?speed-unit=ms", place + "9.26"),
                Decoded.of(
                    "osmand",
                    "{\"device_id\":\"me\",\"location\":{\"coords\":{\"latitude\":48.2,\"longitude\":16.37,\"speed\":9.26}}}"),
                Decoded.of(
                    "owntracks",
                    "{\"_type\":\"location\",\"tst\":1,\"lat\":48.2,\"lon\":16.37,\"vel\":33.336}"),
                Decoded.of(
                    "sensor-logger?node=me",
                    "{\"payload\":[{\"name\":\"location\",\"time\":1,\"values\":{\"latitude\":48.2,\"longitude\":16.37,\"speed\":9.26}}]}")))
        .allSatisfy(
            it ->
                assertThat(it.rows())
                    .singleElement()
                    .asString()
                    .endsWith("me fix lat=48.2 lon=16.37 speed=9.26"));
  }

  @Test
  void dwm1001ReadsPastItsPromptAndRefusesASplice() {
    Decoded decoded =
        Decoded.of(
            "dwm1001",
            """
             DWM1001 TWR Real Time Location System
            dwm> lec
            [000012.010 INF] loc_data: 1
            dwm> DIST,1,AN0,00AA,1.00,2.00,3.00,4.00
            DIST,2,AN0,00AA,1.00,2.00,3.00,4.10,AN1,00BB,5.0AN1,00BB,5.00,2.00,3.00,6.00
            DIST,2,AN0,00AA,1.00,2.00,3.00,4.10,AN0,00AA,1.00,2.00,3.00,4.10
            """);
    assertThat(decoded.rows()).containsExactly("me range 00AA 4");
    assertThat(decoded.anchors()).containsExactly(new ReportedAnchor("00AA", 1, 2, 3));
    assertThat(decoded.skipped()).isEqualTo(Map.of("cut frame", 2));
  }

  @Test
  void dwm1001TellsAnAnchorAtTheOriginFromThoseNeverSetUp() {
    String line = "000A[0.00,0.00,0.00]=1.00 000B[%s,0.00,0.00]=2.00 000C[0.00,4.00,0.00]=3.00\n";
    assertThat(Decoded.of("dwm1001", line.formatted("5.00")).anchors()).hasSize(3);
    assertThat(Decoded.of("dwm1001", line.formatted("0.00")).anchors())
        .containsExactly(new ReportedAnchor("000C", 0, 4, 0));
  }

  @Test
  void theDwm1001GatewayGivesAnchorsAndSpellsNoFixInSeveralWays() {
    Decoded decoded =
        Decoded.of(
            "dwm1001",
            """
            dwm/node/0c3e/uplink/config {"configuration":{"nodeType":"ANCHOR","anchor":{"position":{"x":8,"y":1.5,"z":2,"quality":100}}}}
            dwm/node/7c01/uplink/status {"present":true}
            dwm/node/7c01/uplink/location {"position":{"x":NaN,"y":NaN,"z":NaN,"quality":5}}
            dwm/node/7c01/uplink/location {"position":{"x":null,"y":null,"z":null}}
            dwm/node/7c01/uplink/location {"position":{"x":1,"y":1,"z":1,"quality":0}}
            """);
    assertThat(decoded)
        .isEqualTo(
            new Decoded(
                List.of(), List.of(new ReportedAnchor("0C3E", 8, 1.5, 2)), Map.of("no fix", 3)));
  }

  @Test
  void dwm3001PassesOverRepliesAndKeepsTheGoodPartOfARound() {
    Decoded decoded =
        Decoded.of(
            "dwm3001",
            """
            JS0020{"Info":{
            "Device":"x"}}
            ok
            SESSION_STATUS_NTF: {state="ACTIVE"}
            RANGE_DIAGNOSTICS_NTF: {n_reports=1
              {msg_id=POLL, distance[cm]=5}}
            SESSION_INFO_NTF: {n_measurements=2 [mac_address=0x0001, status="RX_TIMEOUT"]; [mac_address=0x0002, status="SUCCESS", distance[cm]=150]}
            {"Block":1, "results":[{"Addr":"0x0003","Status":"Ok","D_cm":70}],"RSSI_dBm":"Invalid"}
            {"Session Stopped":"Stop request"}
            """);
    assertThat(decoded.rows()).containsExactly("me range 0x0002 1.5", "me range 0x0003 0.7");
    assertThat(decoded.skipped()).isEqualTo(Map.of("no range", 1));
  }

  @Test
  void linkTrackGivesAPositionOnlyWithoutRangesAndReadsASign() {
    assertThat(Decoded.of("linktrack", Frames.nodeFrame2(false)).rows())
        .containsExactly("T4 fix x=-2.5 y=7.125 z=1.2 sigma=0.15");
    assertThat(Decoded.of("linktrack", Frames.nodeFrame3(-40)).skipped())
        .containsOnlyKeys("negative range");
  }

  @Test
  void aPlausibleFalseLengthHoldsUpNoFrame() {
    var found = new Harvest();
    byte[] bytes = ("U\u0005\u0000\u0007" + Frames.nodeFrame3(1000)).getBytes(ISO_8859_1);
    Decoded.open("linktrack", OptionalDouble.empty(), found).feed(bytes, bytes.length);
    assertThat(found.rows()).hasSize(2);
    assertThat(found.skipped()).isEqualTo(Map.of("false length", 1));
  }

  @Test
  void linksFollowADummyRequestAndWaitUntilTheirMeanHasSettled() {
    String link = "{\"links\":[{\"A\":\"A1\",\"R\":\"%s\"}]}";
    String reports =
        Stream.of("0.0", "3.3", "7.6", "9.5", "9.9", "10.0", "11.0")
            .map(link::formatted)
            .collect(Collectors.joining());
    Decoded decoded =
        Decoded.of(
            "esp32-uwb",
            "GET / HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n{\"links\":[{\"A\":\"A"
                + reports);
    assertThat(decoded.rows())
        .containsExactly("me range A1 10 sigma=0.3", "me range A1 11 sigma=0.3");
    assertThat(decoded.skipped()).isEqualTo(Map.of("cut frame", 1, "no range", 1, "settling", 4));
  }

  @Test
  void aLinkIsNotCountedBesideItsRawRange() {
    assertThat(
            Decoded.of(
                    "esp32-uwb",
                    "from: A1\t Range: 2.04 m\n{\"links\":[{\"A\":\"A1\",\"R\":\"2.0\"}]}")
                .rows())
        .containsExactly("me range A1 2.04");
  }

  @Test
  void anIphonesAccelerationsAreNegatedAndItsTurnsAreNot() {
    String batch =
        """
        {"deviceId":"p","payload":[{"name":"accelerometer","time":2000000000,"values":{"x":1,"y":2,"z":0}},
         {"name":"gravity","time":2000000000,"values":{"x":0,"y":0,"z":-9.8}},
         {"name":"magnetometer","time":1990000000,"values":{"x":20,"y":5,"z":-40}},
         {"name":"gyroscope","time":%d,"values":{"x":1,"y":2,"z":3}}]}""";
    assertThat(Decoded.of("sensor-logger?axes=ios", batch.formatted(2_000_000_000L)).rows())
        .containsExactly("2 p imu ax=-1 ay=-2 az=9.8 gx=1 gy=2 gz=3 mx=20 my=5 mz=-40");
    assertThat(Decoded.of("sensor-logger", batch.formatted(5_000_000_000L)).skipped())
        .containsOnlyKeys("missing sensor");
  }

  @Test
  void ownTracksTakesLocationsAlone() {
    Decoded decoded =
        Decoded.of(
            "owntracks",
            "{\"_type\":\"lwt\",\"tst\":1}{\"_type\":\"transition\",\"lat\":1,\"lon\":1,\"tst\":1}{\"_type\":\"encrypted\"}"
                + "{\"_type\":\"location\",\"topic\":\"owntracks/a/b\",\"lat\":1,\"lon\":2,\"tst\":3}");
    assertThat(decoded.rows()).containsExactly("3 a-b fix lat=1 lon=2");
    assertThat(decoded.skipped()).containsOnlyKeys("encrypted");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1800000000",
        "1800000000000",
        "2027-01-15T09%3A00%3A00+01:00",
        "2027-01-15 08:00:00"
      })
  void osmAndReadsEverySpellingOfATimeAndACallForHelp(String time) {
    assertThat(
            Decoded.of("osmand", "deviceid=d&alarm=sos&location=1.5,2.5&timestamp=" + time).rows())
        .containsExactly("1800000000 d fix lat=1.5 lon=2.5", "1800000000 d sos");
  }

  @Test
  void espresenseShowsNoIdentityKey() {
    var found = new Harvest();
    Decoding decoding = Decoded.open("espresense", OptionalDouble.empty(), found);
    decoding.message("espresense/rooms/hall/telemetry", "{\"rssi\":-50}".getBytes(UTF_8));
    decoding.message("espresense/devices/irk:0123abcd/hall", "{\"rssi\":-50}".getBytes(UTF_8));
    assertThat(found.rows()).isEmpty();
    assertThat(found.lastSkip().orElseThrow().detail())
        .contains("alias")
        .doesNotContain("0123abcd");
  }

  @Test
  void iwLeavesOutANetworkThatAsksForItAndKeepsOneWithNoName() {
    String record = "BSS 0a:00:00:00:00:0%d (on wlan0)\n    signal: -70.00 dBm\n%s";
    assertThat(
            Decoded.of(
                    "iw",
                    record.formatted(1, "    SSID: home_nomap\n")
                        + record.formatted(2, "")
                        + record.formatted(3, ""))
                .rows())
        .containsExactly("me rss 0a:00:00:00:00:02 -70", "me rss 0a:00:00:00:00:03 -70");
  }

  @Test
  void nmeaCarriesTheDateOverMidnight() {
    String sentences =
        Frames.nmea(RMC.formatted("235959", "", "150127"))
            + Frames.nmea(GGA.formatted("235959"))
            + Frames.nmea("PGRMC,A,218.8,100")
            + Frames.nmea(GGA.formatted("000000"))
            + Frames.nmea("GPGGA,000001,,,,,0,00,99.99,,,,,,");
    Decoded decoded = Decoded.of("nmea", sentences);
    assertThat(decoded.rows())
        .containsExactly(
            "1800057599 me fix lat=48.2 lon=16.37 sigma=3",
            "1800057600 me fix lat=48.2 lon=16.37 sigma=3");
    assertThat(decoded.skipped()).isEqualTo(Map.of("no fix", 1));
  }

  @Test
  void nmeaTakesTheDayFromItsArrivalWhenTheReceiverHasNoneOrIs1024WeeksBehind() {
    OptionalDouble now = OptionalDouble.of(1_800_000_002);
    for (String sentence :
        List.of(GGA.formatted("080000"), RMC.formatted("080000", "", "010607"))) {
      assertThat(Decoded.of("nmea", Frames.nmea(sentence), now).rows())
          .singleElement()
          .asString()
          .startsWith("1800000000 ");
    }
  }

  @Test
  void nmeaDatesTheFixesThatComeBeforeItsFirstDateEvenOverMidnight() {
    String sentences =
        Frames.nmea(GGA.formatted("235959"))
            + Frames.nmea(GGA.formatted("000000"))
            + Frames.nmea(RMC.formatted("000000", "", "160127"));
    assertThat(Decoded.of("nmea", sentences).rows())
        .map(row -> row.substring(0, 10))
        .containsExactly("1800057599", "1800057600");
  }

  @Test
  void nmeaCarriesOnWhenTheDateFallsBack1024WeeksInACapture() {
    String sentences =
        Frames.nmea(RMC.formatted("080000", "", "150127"))
            + Frames.nmea(RMC.formatted("080001", "", "010607"));
    assertThat(Decoded.of("nmea", sentences).rows())
        .map(row -> row.substring(0, 10))
        .containsExactly("1800000000", "1800000001");
  }

  @ParameterizedTest
  @ValueSource(strings = {"6", "7", "8"})
  void aPositionThatWasNotMeasuredIsNoFixInEitherSentence(String quality) {
    Decoded decoded =
        Decoded.of(
            "nmea",
            Frames.nmea(GGA.formatted("080000").replace("E,1,", "E," + quality + ","))
                + Frames.nmea(RMC.formatted("080000", "", "150127")));
    assertThat(decoded.rows()).isEmpty();
    assertThat(decoded.skipped()).isEqualTo(Map.of("no fix", 2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ad:180f",
        "exp:20",
        "smarttag:9",
        "sd:fe9f",
        "md:0006:27",
        "msft:cdp:0929",
        "apple:findmy"
      })
  void espresenseSkipsAnIdThatNamesAKindOfAdvertisement(String id) {
    Decoded decoded = Decoded.of("espresense", "espresense/devices/" + id + "/hall {\"rssi\":-70}");
    assertThat(decoded.rows()).isEmpty();
    assertThat(decoded.skipped()).containsOnlyKeys("shared id");
  }

  @Test
  void aBatteryIsInPerCentWhateverTheFormatsUnit() {
    String json = "{\"device_id\":\"me\",\"location\":{\"battery\":{\"level\":%s}}}";
    assertThat(
            List.of(
                Decoded.of("osmand", "id=me&batt=57.0"),
                Decoded.of("osmand", json.formatted("0.57")),
                Decoded.of(
                    "owntracks",
                    "{\"_type\":\"location\",\"tst\":1,\"lat\":1,\"lon\":1,\"batt\":57}"),
                Decoded.of("espresense", "espresense/devices/me/hall {\"rssi\":-70,\"batt\":57}"),
                Decoded.of(
                    "sensor-logger?node=me",
                    "{\"payload\":[{\"name\":\"battery\",\"time\":1,\"values\":{\"batteryLevel\":0.57}}]}")))
        .allSatisfy(
            it ->
                assertThat(it.rows())
                    .last()
                    .asString()
                    .endsWith("me telemetry name=battery value=57"));
    assertThat(Decoded.of("osmand", json.formatted("-1")).rows()).isEmpty();
  }

  @Test
  void aCallForHelpOutlastsAGarbledTime() {
    assertThat(Decoded.of("osmand", "id=d&alarm=sos&timestamp=soon").rows())
        .containsExactly("d sos");
  }

  @Test
  void ubloxAnchorsThatBootedApartShareOneTimeInACapture() throws Exception {
    String event = "+UUDF:0A0B0C0D0E0F,-61,1,2,0,38,\"%s\",\"a,b\",%d\r\n";
    String text =
        "AT+UDFENABLE=1\r\nOK\r\n"
            + event.formatted("A", 900_000)
            + event.formatted("B", 4_000)
            + event.formatted("A", 900_500)
            + event.formatted("B", 5_000);
    List<Double> times = new ArrayList<>();
    var capture =
        new Capture(
            "capture",
            Formats.standard().named("test", "ublox-aoa"),
            10,
            row -> times.add(row.getTime()));
    capture.read(new ByteArrayInputStream(text.getBytes(UTF_8)));
    assertThat(times).containsExactly(0.0, 0.0, 0.5, 1.0);
    assertThat(capture.skipped()).isEmpty();
  }
}
