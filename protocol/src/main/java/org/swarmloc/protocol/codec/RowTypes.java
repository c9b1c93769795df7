package org.swarmloc.protocol.codec;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;

/** The types of row and their columns, which are the schema's own names. */
final class RowTypes {
  /** A type of row: its member of the schema's oneof, and that message's fields. */
  record RowType(FieldDescriptor member, List<FieldDescriptor> fields) {
    String name() {
      return member.getName();
    }

    Message body(Measurement measurement) {
      return (Message) measurement.getField(member);
    }
  }

  static final List<String> COMMON = List.of("time", "node", "type");

  private static final List<RowType> ALL =
      Measurement.getDescriptor().getRealOneofs().get(0).getFields().stream()
          .filter(member -> member.getNumber() != Measurement.CUSTOM_FIELD_NUMBER)
          .map(member -> new RowType(member, member.getMessageType().getFields()))
          .toList();

  private RowTypes() {}

  static boolean isBuiltIn(String name) {
    return ALL.stream().anyMatch(type -> type.name().equalsIgnoreCase(name));
  }

  /** {@code declared} are the plug-ins' types, which the error lists with the rest. */
  static RowType named(String name, Collection<String> declared) {
    for (RowType type : ALL) {
      if (type.name().equalsIgnoreCase(name)) {
        return type;
      }
    }
    throw new BadRowException(
        BadRowException.Reason.UNKNOWN_TYPE,
        "unknown type "
            + Ids.quote(name)
            + "; the types are "
            + Stream.concat(ALL.stream().map(RowType::name), declared.stream().sorted())
                .collect(Collectors.joining(", ")));
  }

  static RowType of(Measurement.TypeCase typeCase) {
    for (RowType type : ALL) {
      if (type.member().getNumber() == typeCase.getNumber()) {
        return type;
      }
    }
    throw new BadRowException(
        BadRowException.Reason.UNKNOWN_TYPE, "the type is missing or unknown");
  }

  /** The columns that rows of the given types can fill. */
  static List<String> columns(Collection<Measurement.TypeCase> types) {
    var columns = new LinkedHashSet<>(COMMON);
    types.stream()
        .filter(
            type ->
                type != Measurement.TypeCase.TYPE_NOT_SET && type != Measurement.TypeCase.CUSTOM)
        .sorted()
        .forEach(type -> of(type).fields().forEach(field -> columns.add(field.getName())));
    if (types.contains(Measurement.TypeCase.CUSTOM)) {
      columns.add(CustomRows.PACKED);
    }
    return List.copyOf(columns);
  }
}
