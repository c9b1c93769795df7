package org.swarmloc.devices.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A serial port at 8N1.
 *
 * @param prompts are sent in turn for as long as the device says nothing that is understood
 */
record SerialLine(String path, int baud, List<String> prompts) implements Transport {
  private static final int POLL_MILLIS = 200;

  /** Longer than a shell takes to open, and than a tag that is moving takes to report. */
  private static final Duration FIRST_PATIENCE = Duration.ofSeconds(3);

  /** Once a device has spoken: a tag at rest may report once a minute, and a prompt may toggle. */
  private static final Duration LATER_PATIENCE = Duration.ofSeconds(90);

  /** The numbers of errors on Linux and macOS. */
  private static final Map<Integer, String> CAUSES =
      Map.of(
          11, "another program has it open",
          13, "permission denied; on Linux, join the group dialout",
          16, "another program has it open",
          25, "it is not a serial port");

  @Override
  public Runnable start(Device device) {
    device.connecting();
    return Redial.start(device, redial -> attempt(device, redial));
  }

  private void attempt(Device device, Redial redial) throws IOException {
    SerialPort port = open();
    var feed = new Feed(device, path, Optional.empty());
    try {
      device.connected();
      read(port, feed, redial);
    } finally {
      port.closePort();
      feed.finish();
    }
  }

  private SerialPort open() throws IOException {
    // For a path that does not exist, the library would try the port of that name in /dev.
    if (isGone()) {
      throw new IOException("there is no " + path + "; is the device plugged in?");
    }
    SerialPort port;
    try {
      port = SerialPort.getCommPort(path);
    } catch (SerialPortInvalidPortException | LinkageError e) {
      throw new IOException("cannot open " + path + ": " + e.getMessage(), e);
    }
    port.setComPortParameters(baud, Byte.SIZE, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, POLL_MILLIS, 0);
    if (!port.openPort()) {
      int error = port.getLastErrorCode();
      throw new IOException(
          "cannot open " + path + ": " + CAUSES.getOrDefault(error, "error " + error));
    }
    return port;
  }

  private boolean isGone() {
    return !path.matches("(?i)COM\\d+") && !Files.exists(Path.of(path));
  }

  private void read(SerialPort port, Feed feed, Redial redial) throws IOException {
    var chunk = new byte[Feed.CHUNK];
    long due = System.nanoTime() + FIRST_PATIENCE.toNanos();
    int next = 0;
    while (!redial.isStopped()) {
      int length = port.readBytes(chunk, chunk.length);
      // A port that has hung up reads as empty, and only asking it tells that from silence.
      if (length < 0 || (length == 0 && (port.bytesAvailable() < 0 || isGone()))) {
        throw new IOException(path + " was unplugged");
      }
      if (feed.bytes(chunk, length)) {
        due = System.nanoTime() + LATER_PATIENCE.toNanos();
        next = 0;
      } else if (!prompts.isEmpty() && System.nanoTime() - due > 0) {
        byte[] prompt = prompts.get(next).getBytes(UTF_8);
        port.writeBytes(prompt, prompt.length);
        due = System.nanoTime() + FIRST_PATIENCE.toNanos();
        next = (next + 1) % prompts.size();
      }
    }
  }

  @Override
  public String toString() {
    return "serial:" + path;
  }
}
