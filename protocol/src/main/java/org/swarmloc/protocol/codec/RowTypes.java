package org.swarmloc.protocol.codec;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Collectors;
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
          .map(member -> new RowType(member, member.getMessageType().getFields()))
          .toList();

  private RowTypes() {}

  static RowType named(String name) {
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
            + ALL.stream().map(RowType::name).collect(Collectors.joining(", ")));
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
        .filter(type -> type != Measurement.TypeCase.TYPE_NOT_SET)
        .sorted()
        .forEach(type -> of(type).fields().forEach(field -> columns.add(field.getName())));
    return List.copyOf(columns);
  }
}
