package org.swarmloc.devices.formats;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;

/** Makerfabs' MaUWB: {@code AT+RANGE} in its three generations, and the demo sketch's JSON. */
public final class MaUwb implements Decoder {
  private static final String REPORT = "AT+RANGE=";
  private static final int SLOTS = 8;
  private static final Pattern FIELD =
      Pattern.compile("(\\w+):(?:\\(([^()]*)\\)|([^,()]+))(?:,|$)");

  @Override
  public String format() {
    return "mauwb";
  }

  @Override
  public Framer framer() {
    return Framer.objects(Values.MAX_OBJECT, REPORT, "{\"id\"");
  }

  @Override
  public List<String> prompts() {
    return List.of("AT+SETRPT=1\r\n");
  }

  @Override
  public void decode(Frame frame, Readings out) {
    if (frame.text().startsWith(REPORT)) {
      report(fields(frame.text()), out);
    } else if (frame.text().startsWith("{")) {
      JsonNode demo = Values.json(frame);
      String ranges = demo.path("range").toString().replaceAll("[\\[\\]]", "");
      report(Map.of("tid", Values.text(demo, "id"), "mask", "FF", "range", ranges), out);
    } else if (!frame.text().equals("OK") && !frame.text().startsWith("AT+")) {
      throw Faults.unknown(frame);
    }
  }

  private static Map<String, String> fields(String line) {
    Map<String, String> fields = new HashMap<>();
    Matcher next = FIELD.matcher(line).region(REPORT.length(), line.length());
    while (next.lookingAt()) {
      fields.put(next.group(1), next.group(next.group(2) == null ? 3 : 2));
      next.region(next.end(), line.length());
    }
    // Every generation has levels or anchors' ids after the ranges.
    if (next.regionStart() < line.length()
        || line.endsWith(",")
        || !(fields.containsKey("rssi") || fields.containsKey("ancid"))) {
      throw Faults.cut("an AT+RANGE line is incomplete");
    }
    return fields;
  }

  private static void report(Map<String, String> fields, Readings out) {
    String tag = fields.getOrDefault("tid", "");
    String mask = fields.getOrDefault("mask", "");
    if (!tag.matches("\\d{1,5}") || !mask.matches("\\p{XDigit}{1,2}")) {
      throw Faults.cut("a report has no tid or mask");
    }
    double[] centimetres = slots(fields, "range", "");
    double[] levels = slots(fields, "rssi", "0,0,0,0,0,0,0,0");
    double[] anchors = slots(fields, "ancid", "0,1,2,3,4,5,6,7");
    int valid = Integer.parseInt(mask, 16);
    int[] used =
        IntStream.range(0, SLOTS)
            .filter(i -> (valid >> i & 1) == 1 && centimetres[i] > 0 && anchors[i] >= 0)
            .toArray();
    if (used.length == 0) {
      throw new BadFrameException(Faults.NO_RANGE, "every range of tag " + tag + " is zero");
    }
    for (int i : used) {
      String anchor = "A" + (int) anchors[i];
      out.add(Rows.range("T" + tag, anchor, centimetres[i] / 100, OptionalDouble.of(levels[i])));
    }
  }

  private static double[] slots(Map<String, String> fields, String key, String fallback) {
    String[] cells = fields.getOrDefault(key, fallback).split(",", -1);
    if (cells.length != SLOTS) {
      throw Faults.cut(key + " does not have " + SLOTS + " values");
    }
    return Stream.of(cells).mapToDouble(cell -> Values.number(key, cell)).toArray();
  }
}
