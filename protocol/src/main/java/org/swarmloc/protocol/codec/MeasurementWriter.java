package org.swarmloc.protocol.codec;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.io.IOException;
import java.io.Writer;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.table.Line;
import org.swarmloc.protocol.text.Decimals;

/** Writes a log: times to the microsecond, other values exactly. It neither flushes nor closes. */
public final class MeasurementWriter {
  private final Writer out;
  private final Function<Line, String> spelling;
  private final boolean hasFixedColumns;

  private MeasurementWriter(Writer out, Function<Line, String> spelling, boolean hasFixedColumns) {
    this.out = out;
    this.spelling = spelling;
    this.hasFixedColumns = hasFixedColumns;
  }

  /** CSV with the columns of every type. */
  public static MeasurementWriter csv(Writer out) throws IOException {
    return csv(out, List.of(Measurement.TypeCase.values()));
  }

  /** CSV with only the columns of the given types. */
  public static MeasurementWriter csv(Writer out, Collection<Measurement.TypeCase> types)
      throws IOException {
    List<String> columns = RowTypes.columns(types);
    out.write(String.join(",", columns) + "\n");
    return new MeasurementWriter(out, line -> line.csv(columns), true);
  }

  public static MeasurementWriter jsonLines(Writer out) {
    return new MeasurementWriter(out, Line::json, false);
  }

  public void write(Measurement measurement) throws IOException {
    var line = new Line();
    if (measurement.hasTime()) {
      line.literal("time", Decimals.time(measurement.getTime()));
    }
    line.text("node", measurement.getNode());
    if (measurement.hasCustom()) {
      addCustom(measurement.getCustom(), line);
    } else {
      addBuiltIn(measurement, line);
    }
    out.write(spelling.apply(line));
    out.write('\n');
  }

  private void addCustom(Measurement.Custom custom, Line line) {
    line.text("type", custom.getType());
    if (hasFixedColumns) {
      line.text(CustomRows.PACKED, CustomRows.spell(custom, new Line()).json());
    } else {
      CustomRows.spell(custom, line);
    }
  }

  private static void addBuiltIn(Measurement measurement, Line line) {
    RowTypes.RowType type = RowTypes.of(measurement.getTypeCase());
    line.text("type", type.name());
    Message body = type.body(measurement);
    for (FieldDescriptor field : type.fields()) {
      if (!field.hasPresence() || body.hasField(field)) {
        Object value = body.getField(field);
        if (value instanceof String text) {
          line.text(field.getName(), text);
        } else {
          line.literal(
              field.getName(),
              value instanceof Double number ? Decimals.exact(number) : value.toString());
        }
      }
    }
  }
}
