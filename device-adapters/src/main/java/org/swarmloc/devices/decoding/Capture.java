package org.swarmloc.devices.decoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.DecimalMark;
import org.swarmloc.protocol.text.Gunzip;
import org.swarmloc.protocol.text.TextInput;
import org.swarmloc.protocol.text.Times;

/** Reads what a device sent, from a file, as dated measurements. */
public final class Capture {
  /** Unix seconds or a date, as {@code ts} and terminal programs put them before each line. */
  private static final Pattern STAMP =
      Pattern.compile(
          "\\[?(\\d{9,10}(?:[.,]\\d+)?|\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d:\\d\\d(?:[.,]\\d+)?"
              + "(?:Z|[+-]\\d\\d:?\\d\\d)?)]?[ \\t]");

  /** A longer line goes to the framer in pieces of this many characters. */
  private static final int PIECE = 8192;

  /** How often a reason came up, and the place and cause of the first time. */
  public record Skipped(long count, String first) {}

  private final String place;
  private final CaptureClock clock;
  private final Decoding decoding;
  private final Consumer<Measurement> out;
  private final Echoes echoes;
  private final Map<String, Skipped> skipped = new TreeMap<>();
  private final Map<String, ReportedAnchor> anchors = new Recent<>(SiteAnchors.MAX_ANCHORS);
  private long rows;

  /** A line of text, or a byte. */
  private long position = 1;

  /**
   * Prepares to read.
   *
   * @param place what messages call the capture
   * @param rate rounds a second, for frames whose time nothing tells
   */
  public Capture(String place, Format format, double rate, Consumer<Measurement> out) {
    this.place = place;
    this.clock = new CaptureClock(1 / rate);
    this.out = out;
    this.echoes = new Echoes(format.name());
    this.decoding = new Decoding(format, Optional.empty(), clock::stamp, this::take);
  }

  /** Reads to the end. The bytes may be packed with gzip. */
  public void read(InputStream in) throws IOException {
    if (decoding.isText()) {
      readText(new BufferedReader(TextInput.decode(place, in)));
    } else {
      readBytes(new BufferedInputStream(in));
    }
    decoding.finish();
  }

  private void readBytes(BufferedInputStream source) throws IOException {
    source.mark(3);
    boolean packed = Arrays.equals(source.readNBytes(3), new byte[] {0x1F, (byte) 0x8B, 8});
    source.reset();
    InputStream in = packed ? new BufferedInputStream(new Gunzip(place, source)) : source;
    var one = new byte[1];
    for (; in.read(one) > 0; position++) {
      decoding.feed(one, 1);
    }
  }

  private void readText(Reader in) throws IOException {
    var piece = new StringBuilder();
    boolean beginsLine = true;
    for (int next = in.read(); next >= 0; next = in.read()) {
      piece.append((char) next);
      if (next == '\n'
          || next == '\r'
          || (piece.length() >= PIECE && next < 0x80)
          || piece.length() >= 2 * PIECE) {
        feed(piece.toString(), beginsLine);
        piece.setLength(0);
        beginsLine = next == '\n' || next == '\r';
        position += next == '\n' ? 1 : 0;
      }
    }
    feed(piece.toString(), beginsLine);
  }

  private void feed(String piece, boolean beginsLine) {
    Matcher stamp = STAMP.matcher(piece);
    int start = 0;
    if (beginsLine && stamp.lookingAt()) {
      start = stamp.end();
      try {
        clock.stamp(Times.parse(stamp.group(1).replace(',', '.'), DecimalMark.POINT));
      } catch (BadRowException e) {
        count(e.reason().phrase(), 1, e.detail());
      }
    }
    byte[] bytes = piece.substring(start).getBytes(UTF_8);
    decoding.feed(bytes, bytes.length);
  }

  private void take(Harvest frame) {
    frame.anchors().forEach(anchor -> anchors.put(anchor.id(), anchor));
    Optional<Harvest.Skip> last = frame.lastSkip();
    frame
        .skipped()
        .forEach(
            (reason, count) ->
                count(
                    reason,
                    count,
                    last.filter(it -> it.reason().equals(reason))
                        .map(Harvest.Skip::detail)
                        .orElse(reason)));
    double time = clock.timeOf(frame);
    for (Measurement row : frame.rows()) {
      Measurement dated = row.hasTime() ? row : row.toBuilder().setTime(time).build();
      if (!echoes.repeats(place, dated, dated.getTime())) {
        rows++;
        out.accept(dated);
      }
    }
  }

  private void count(String reason, int count, String detail) {
    String at = place + (decoding.isText() ? ":" : ", byte ") + position;
    skipped.merge(
        reason,
        new Skipped(count, at + ": " + detail),
        (before, more) -> new Skipped(before.count() + more.count(), before.first()));
  }

  public long rows() {
    return rows;
  }

  /** By reason. */
  public Map<String, Skipped> skipped() {
    return Collections.unmodifiableMap(skipped);
  }

  /** The last report of each, in the order of their ids. */
  public List<ReportedAnchor> anchors() {
    return anchors.values().stream().sorted(Comparator.comparing(ReportedAnchor::id)).toList();
  }

  /** Whether any row was dated by the rate. */
  public boolean guessedTimes() {
    return clock.guessed();
  }
}
