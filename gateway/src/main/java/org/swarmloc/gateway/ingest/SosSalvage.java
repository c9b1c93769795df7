package org.swarmloc.gateway.ingest;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.MeasurementBatch;
import org.swarmloc.protocol.codec.MeasurementReader;
import org.swarmloc.protocol.text.Ids;

/** Finds the calls for help in a body that is cut off or malformed: one for each node. */
public final class SosSalvage {
  /** Further callers in one bad body are not looked for. */
  private static final int MAX_CALLS = 1000;

  private static final int MAX_DEPTH = 16;

  private static final Pattern WORD = Pattern.compile("sos", Pattern.CASE_INSENSITIVE);

  /** A brace, or a member with a plain value. Its quotes may be single, or the name's missing. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "[{}]|(?<!\\w)[\"']?(?<name>\\w{1,32}+)[\"']?\\s{0,64}+:\\s{0,64}+"
              + "(?:\"(?<text>(?:[^\"\\\\\\n]|\\\\.){0,800}+)\"|'(?<single>[^'\\n]{0,800}+)'"
              + "|(?<bare>[\\w.-]{1,128}+)(?=[\\s,}]))");

  private static final ObjectMapper STRINGS = new ObjectMapper();

  private final Map<String, Measurement> calls = new LinkedHashMap<>();

  private SosSalvage() {}

  /**
   * From JSON, JSON Lines or CSV.
   *
   * @param cut whether it was cut off, so that its last line may hold only part of an id
   */
  public static List<Measurement> inText(byte[] body, boolean cut) {
    String text = new String(body, StandardCharsets.UTF_8);
    if (!WORD.matcher(text).find()) {
      return List.of();
    }
    var salvage = new SosSalvage();
    try {
      MeasurementReader.LIVE.read(
          "body",
          new ByteArrayInputStream(cut ? wholeLines(body) : body),
          salvage::offer,
          skipped -> {});
    } catch (BadInputException unreadable) {
      // The rows before the fault have been offered.
    }
    salvage.scan(text);
    return List.copyOf(salvage.calls.values());
  }

  /** Up to the last line feed. */
  public static byte[] wholeLines(byte[] text) {
    int length = text.length;
    while (length > 0 && text[length - 1] != '\n') {
      length--;
    }
    return Arrays.copyOf(text, length);
  }

  /** From rows that were read, but are too many to take. */
  public static List<Measurement> among(List<Measurement> rows) {
    var salvage = new SosSalvage();
    rows.forEach(salvage::offer);
    return List.copyOf(salvage.calls.values());
  }

  /** From a {@link MeasurementBatch}, as far as its rows can be told apart. */
  public static List<Measurement> inProtobuf(byte[] body) {
    var salvage = new SosSalvage();
    var in = CodedInputStream.newInstance(body);
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (WireFormat.getTagFieldNumber(tag) == MeasurementBatch.MEASUREMENTS_FIELD_NUMBER) {
          salvage.offer(in.readByteArray());
        } else {
          in.skipField(tag);
        }
      }
    } catch (IOException cutOff) {
      // The rows before the fault have been offered.
    }
    return List.copyOf(salvage.calls.values());
  }

  /** Reads JSON loosely: an object counts as soon as it has shown a node and the type sos. */
  private void scan(String text) {
    Deque<Map<String, String>> objects = new ArrayDeque<>();
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      String name = token.group("name");
      if (name != null && !objects.isEmpty()) {
        note(objects.element(), name.toLowerCase(Locale.ROOT), token);
      } else if (token.group().equals("}")) {
        objects.poll();
      } else if (name == null) {
        objects.push(new HashMap<>());
        if (objects.size() > MAX_DEPTH) {
          objects.removeLast();
        }
      }
    }
  }

  private void note(Map<String, String> object, String name, Matcher member) {
    if (!name.equals("node") && !name.equals("type")) {
      return;
    }
    if (object.containsKey(name)) {
      // Two rows have run together.
      object.clear();
    }
    object.put(name, valueOf(member).strip());
    if (object.containsKey("node") && "sos".equalsIgnoreCase(object.get("type"))) {
      var sos = Measurement.Sos.getDefaultInstance();
      offer(Measurement.newBuilder().setNode(object.get("node")).setSos(sos).build());
    }
  }

  /** Empty, which is no id, for a null or for text with a broken escape. */
  private static String valueOf(Matcher member) {
    String text = member.group("text");
    if (text == null) {
      String bare = member.group("bare");
      return bare == null ? member.group("single") : bare.equals("null") ? "" : bare;
    }
    try {
      return text.contains("\\") ? STRINGS.readValue('"' + text + '"', String.class) : text;
    } catch (IOException e) {
      return "";
    }
  }

  private void offer(byte[] row) {
    try {
      offer(Measurement.parseFrom(row));
    } catch (InvalidProtocolBufferException damaged) {
      // The next row may be sound.
    }
  }

  private void offer(Measurement row) {
    if (row.hasSos() && Ids.fault(row.getNode()).isEmpty() && calls.size() < MAX_CALLS) {
      calls.putIfAbsent(row.getNode(), row);
    }
  }
}
