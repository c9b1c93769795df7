package org.swarmloc.devices.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.devices.decoding.Formats;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Fuzzer;

class DeviceSpecTest {
  private static final Formats FORMATS = Formats.standard();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /dev/ttyACM0                          | write FORMAT@
          nmea@serial:/dev/ttyUSB0              | add ?node=NAME
          linktrack@serial:/dev/x?baud=fast     | baud is "fast"
          linktrack@serial:/dev/x?buad=9600     | no setting "buad"; there are baud, node, send
          nmea@udp://0.0.0.0:5000               | name the senders
          nmea@tcp-listen://[::]:5000           | name the senders
          nmea@udp://:5000?allow=10.0.0.0/33    | allow is "10.0.0.0/33"
          nmea@udp://:5000?allow=               | allow is ""
          nmea@tcp://localhost:70000            | up to 65535
          nmea@mqtt://localhost                 | no usual topic
          nmea@broker:gps/a#                    | not a topic filter
          osmand@http                           | post to /ingest/osmand
          pozyx@mqtt://u:s3cret@localhost?ca=x  | ca goes with mqtts
          pozyx@mqtt://u:s3/cret@localhost      | as %40
          pozyx@mqtt://u:s3?cret@localhost      | as %40
          pozix@mqtt://u:s3cret@localhost       | there is no format "pozix"
          """)
  void aWrongSpecIsRefusedWithoutShowingItsPassword(String spec, String cause) {
    assertThatThrownBy(() -> DeviceSpec.parse(spec, FORMATS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining("cret");
  }

  @Test
  void aFormatKnowsItsSpeedAndTopicsUnlessTheUserNamesOthers() {
    assertThat(DeviceSpec.parse("linktrack@serial:COM3", FORMATS).transport())
        .isEqualTo(new SerialLine("COM3", 921_600, List.of()));
    assertThat(DeviceSpec.parse("mauwb@serial:/dev/x?baud=9600&send=AT+GO", FORMATS).transport())
        .isEqualTo(new SerialLine("/dev/x", 9600, List.of("AT+GO\r\n")));
    assertThat(DeviceSpec.parse("owntracks@broker", FORMATS).transport())
        .hasToString("broker:owntracks/+/+");
    assertThat(DeviceSpec.parse("pozyx@mqtts://u:s3cret@localhost/site/+/#", FORMATS).transport())
        .hasToString("mqtts://localhost:8883/site/+/#");
  }

  /** Reading a spec opens no connection. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "nmea@serial:COM3?baud=9600&node=a&send=x%0A",
        "dwm1001@tcp://[::1]:23?node=a",
        "owntracks@mqtt://me:a%40b@127.0.0.1:1883/a/+/#",
        "espresense@broker:a/#"
      })
  void aSpoiltSpecIsReadOrRefused(String spec) {
    Formats formats = Formats.standard();
    Fuzzer.standard().text(spec, text -> DeviceSpec.parse(text, formats));
  }
}
