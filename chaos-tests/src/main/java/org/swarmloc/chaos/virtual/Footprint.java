package org.swarmloc.chaos.virtual;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.MessageLite;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that objects hold, by following their fields. It comes out the same on every
 * run, and needs no collection, so runs on other threads do not disturb it.
 */
final class Footprint {
  /** Bytes, about those of a 64-bit JVM. */
  private static final int HEADER = 16;

  private static final int SLOT = 8;
  private static final int ENTRY = 32;

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields = new ArrayList<>();
          for (Class<?> at = type; at != null; at = at.getSuperclass()) {
            for (Field field : at.getDeclaredFields()) {
              if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
                fields.add(field);
              }
            }
          }
          return fields;
        }
      };

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> open = new ArrayDeque<>();

  private Footprint() {}

  /** Of the roots and all that they lead to, but for what lies behind the shared objects. */
  static long of(Collection<?> roots, Collection<?> shared) {
    var footprint = new Footprint();
    footprint.seen.addAll(shared);
    roots.forEach(footprint::reach);
    long bytes = 0;
    while (!footprint.open.isEmpty()) {
      bytes += HEADER + footprint.inside(footprint.open.pop());
    }
    return bytes;
  }

  private void reach(@Nullable Object object) {
    // A lambda of the simulation's would lead to the whole simulation.
    if (object != null
        && !object.getClass().isHidden()
        && !(object instanceof Enum)
        && seen.add(object)) {
      open.push(object);
    }
  }

  /** The JDK's own classes are closed to reflection, so they are asked through their interfaces. */
  private long inside(Object object) {
    if (object instanceof MessageLite message) {
      return message.getSerializedSize();
    } else if (object instanceof Message.Builder builder) {
      return builder.clone().buildPartial().getSerializedSize();
    } else if (object instanceof ByteString bytes) {
      return bytes.size();
    } else if (object instanceof String text) {
      return text.length();
    } else if (object instanceof Optional<?> optional) {
      optional.ifPresent(this::reach);
      return SLOT;
    } else if (object instanceof Map<?, ?> map) {
      map.keySet().forEach(this::reach);
      map.values().forEach(this::reach);
      return (long) ENTRY * map.size();
    } else if (object instanceof Collection<?> items) {
      items.forEach(this::reach);
      return (long) SLOT * items.size();
    } else if (object.getClass().isArray()) {
      if (object instanceof Object[] items) {
        Arrays.stream(items).forEach(this::reach);
      }
      return (long) (object instanceof byte[] ? 1 : SLOT) * Array.getLength(object);
    }
    List<Field> fields = FIELDS.get(object.getClass());
    for (Field field : fields) {
      try {
        reach(field.getType().isPrimitive() ? null : field.get(object));
      } catch (IllegalAccessException e) {
        throw new IllegalStateException("a field that was made accessible is not", e);
      }
    }
    return (long) SLOT * fields.size();
  }
}
