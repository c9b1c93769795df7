package org.swarmloc.protocol.codec;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.SkippedRow;
import org.swarmloc.protocol.table.Layout;
import org.swarmloc.protocol.table.Row;
import org.swarmloc.protocol.table.Table;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;

/** Streams valid measurements out of CSV, JSON Lines or JSON, in the order in which they stand. */
public final class MeasurementReader {
  private static final Set<String> COLUMNS =
      Set.copyOf(RowTypes.columns(List.of(Measurement.TypeCase.values())));

  /** Columns of few types, with names that a log's own notes may have as well. */
  private static final Set<String> SELDOM_READ =
      Set.of(
          "reference",
          "difference",
          "azimuth",
          "elevation",
          "name",
          "value",
          "order",
          CustomRows.PACKED);

  /** For logs, where every row has a time. */
  public static final MeasurementReader LOG = new MeasurementReader(true, Set.of());

  /** For a server, which gives a row that has no time the present. */
  public static final MeasurementReader LIVE = new MeasurementReader(false, Set.of());

  private final boolean needsTime;
  private final Set<String> customTypes;
  private final Layout layout;

  private MeasurementReader(boolean needsTime, Set<String> customTypes) {
    this.customTypes = customTypes;
    this.needsTime = needsTime;
    this.layout =
        new Layout(
            COLUMNS, List.of(needsTime ? RowTypes.COMMON : List.of("node", "type")), SELDOM_READ);
  }

  /**
   * The same reader, which also takes rows of the given types, as {@link Measurement.Custom}.
   *
   * @throws IllegalArgumentException if a name is built in, or is not a letter followed by letters,
   *     digits, dots, hyphens and underscores
   */
  public MeasurementReader declaring(Collection<String> types) {
    var declared = new HashSet<>(customTypes);
    for (String type : types) {
      String name = type.toLowerCase(Locale.ROOT);
      if (!CustomRows.isFreeName(name)) {
        throw new IllegalArgumentException(
            Ids.quote(type) + " cannot be the name of a plug-in's type");
      }
      declared.add(name);
    }
    return new MeasurementReader(needsTime, Set.copyOf(declared));
  }

  /**
   * Gives each row to exactly one of the two consumers.
   *
   * @throws BadInputException if the file as a whole cannot be read
   */
  public void read(Path file, Consumer<Measurement> usable, Consumer<SkippedRow> skipped) {
    Table.read(file, layout, row -> usable.accept(measurement(row)), skipped);
  }

  /** The same for a stream, which is left open; errors call it {@code source}. */
  public void read(
      String source, InputStream in, Consumer<Measurement> usable, Consumer<SkippedRow> skipped) {
    Table.read(source, in, layout, row -> usable.accept(measurement(row)), skipped);
  }

  private Measurement measurement(Row row) {
    Measurement.Builder measurement = Measurement.newBuilder();
    if (needsTime) {
      measurement.setTime(time(row));
    } else {
      setLiveTime(measurement, row);
    }
    measurement.setNode(row.text("node"));
    String name = row.text("type");
    String lowered = name.toLowerCase(Locale.ROOT);
    if (customTypes.contains(lowered)) {
      return MeasurementValidator.check(
          measurement.setCustom(CustomRows.read(lowered, row)).build());
    }
    RowTypes.RowType type = RowTypes.named(name, customTypes);
    Message.Builder body = measurement.newBuilderForField(type.member());
    for (FieldDescriptor field : type.fields()) {
      String column = field.getName();
      boolean isText = field.getJavaType() == FieldDescriptor.JavaType.STRING;
      if (!field.hasPresence() || (isText ? row.has(column) : row.hasValue(column))) {
        body.setField(field, value(row, field));
      }
    }
    return MeasurementValidator.check(measurement.setField(type.member(), body.build()).build());
  }

  private static double time(Row row) {
    return row.time() + 0.0; // -0.0 would sort before 0.0
  }

  /** A call for help is not lost to a garbled time. */
  private static void setLiveTime(Measurement.Builder measurement, Row row) {
    try {
      if (row.hasValue("time")) {
        double time = time(row);
        Limits.number("time", time);
        measurement.setTime(time);
      }
    } catch (BadRowException e) {
      if (!row.text("type").equalsIgnoreCase("sos")) {
        throw e;
      }
    }
  }

  private static Object value(Row row, FieldDescriptor field) {
    return switch (field.getJavaType()) {
      case DOUBLE -> row.number(field.getName());
      case INT -> row.whole(field.getName());
      case LONG -> row.counter(field.getName());
      case BOOLEAN -> row.flag(field.getName());
      default -> row.text(field.getName());
    };
  }
}
