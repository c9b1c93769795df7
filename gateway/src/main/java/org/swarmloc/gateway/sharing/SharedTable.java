package org.swarmloc.gateway.sharing;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.swarmloc.gateway.sharing.wire.RecordCopy;
import org.swarmloc.gateway.sharing.wire.RecordPage;

/**
 * Small values by key, in memory and on disk, on every member. Of two versions the later wins, in
 * whatever order they come. Reading never waits. Thread-safe.
 *
 * @param <T> a record, which is stored as JSON: add components, and rename none
 */
public final class SharedTable<T> {
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private static final double MICROSECONDS = 1e6;

  private static final Comparator<RecordCopy> BY_AGE =
      Comparator.comparingLong(RecordCopy::getRevision)
          .thenComparing(RecordCopy::getBody, ByteString.unsignedLexicographicalComparator());

  /** Where a table's versions go. */
  interface Backing {
    /** Never waits. */
    void queue(RecordCopy copy);

    /** Returns once it is on disk. */
    void store(RecordCopy copy);

    /** Returns once the members that answer promptly have stored it. */
    void spread(RecordCopy copy);

    void erase(String key);
  }

  private record Version(RecordCopy copy, long change) {}

  private final String name;
  private final Class<T> type;
  private final Duration lifetime;
  private final DoubleSupplier clock;
  private final Backing backing;
  private final Map<String, Version> versions = new HashMap<>();
  private final NavigableMap<Long, RecordCopy> byChange = new TreeMap<>();
  private final NavigableMap<String, T> values = new ConcurrentSkipListMap<>();
  private final List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();
  private long changes;

  SharedTable(
      String name, Class<T> type, Duration lifetime, DoubleSupplier clock, Backing backing) {
    this.name = name;
    this.type = type;
    this.lifetime = lifetime;
    this.clock = clock;
    this.backing = backing;
  }

  /** A key of several parts. No id holds the separator. */
  public static String key(String... parts) {
    return String.join("\t", parts);
  }

  public static List<String> parts(String key) {
    return List.of(key.split("\t", -1));
  }

  public Optional<T> get(String key) {
    return Optional.ofNullable(values.get(key));
  }

  public int size() {
    return values.size();
  }

  /** A view that follows later changes, in the order of the keys. */
  public Map<String, T> all() {
    return Collections.unmodifiableMap(values);
  }

  /** Those whose key begins with this part, by the rest of their keys. */
  public Map<String, T> under(String first) {
    Map<String, T> found = new LinkedHashMap<>();
    values
        .subMap(first + "\t", first + "\n")
        .forEach((key, value) -> found.put(key.substring(first.length() + 1), value));
    return found;
  }

  /** The listener hears the key of each change, made here or elsewhere. It must not block. */
  public void onChange(Consumer<String> listener) {
    listeners.add(listener);
  }

  /** Never waits: the disk and the other members follow within about a second. */
  public void put(String key, T value) {
    change(key, bodyOf(value));
  }

  /** Likewise. */
  public void remove(String key) {
    if (values.containsKey(key)) {
      change(key, ByteString.EMPTY);
    }
  }

  /** Likewise, for a value that says how things were at a time. A later one stays. */
  public boolean putAsOf(double time, String key, T value) {
    return merge(copy(key, Math.round(time * MICROSECONDS), bodyOf(value)));
  }

  /**
   * Puts a value, or with none removes the key, and waits for the disks.
   *
   * @throws StorageException if it could not be stored; nothing has then changed
   */
  public void commit(String key, Optional<T> value) {
    RecordCopy copy = next(key, value.map(this::bodyOf).orElse(ByteString.EMPTY));
    mergeDurably(copy);
    backing.spread(copy);
  }

  /** Waits until the present version of a key, which was {@link #put}, is on the disks. */
  public void secure(String key) {
    Version known;
    synchronized (this) {
      known = versions.get(key);
    }
    if (known != null) {
      backing.store(known.copy());
      backing.spread(known.copy());
    }
  }

  private void change(String key, ByteString body) {
    merge(next(key, body));
  }

  private synchronized RecordCopy next(String key, ByteString body) {
    Version known = versions.get(key);
    long now = Math.round(clock.getAsDouble() * MICROSECONDS);
    return copy(key, known == null ? now : Math.max(now, known.copy().getRevision() + 1), body);
  }

  private RecordCopy copy(String key, long revision, ByteString body) {
    var copy = RecordCopy.newBuilder().setTable(name).setKey(key);
    return copy.setRevision(revision).setBody(body).build();
  }

  static double timeOf(RecordCopy copy) {
    return copy.getRevision() / MICROSECONDS;
  }

  void mergeDurably(RecordCopy copy) {
    backing.store(copy);
    take(copy);
  }

  /** Says whether the copy was news. */
  boolean merge(RecordCopy copy) {
    boolean news = !isExpired(copy) && take(copy);
    if (news) {
      backing.queue(copy);
    }
    return news;
  }

  /** Into memory alone. */
  boolean take(RecordCopy copy) {
    synchronized (this) {
      Version known = versions.get(copy.getKey());
      if (known != null && BY_AGE.compare(copy, known.copy()) <= 0) {
        return false;
      }
      forget(copy.getKey());
      versions.put(copy.getKey(), new Version(copy, ++changes));
      byChange.put(changes, copy);
      values.compute(copy.getKey(), (key, earlier) -> valueOf(copy.getBody()));
    }
    listeners.forEach(listener -> listener.accept(copy.getKey()));
    return true;
  }

  private void forget(String key) {
    Version known = versions.remove(key);
    if (known != null) {
      byChange.remove(known.change());
    }
  }

  /** Adds the changes after a number until the page is full, and gives the number of the last. */
  synchronized long readOn(long after, RecordPage.Builder page, int pageSize) {
    long last = after;
    for (var change : byChange.tailMap(after, false).entrySet()) {
      if (page.getCopiesCount() == pageSize) {
        page.setMore(true);
        break;
      }
      page.addCopies(change.getValue());
      last = change.getKey();
    }
    return last;
  }

  /** Every member drops a version at the same age, so none comes back from another. */
  void expire() {
    List<String> expired;
    synchronized (this) {
      expired = byChange.values().stream().filter(this::isExpired).map(RecordCopy::getKey).toList();
      expired.forEach(this::forget);
      expired.forEach(values::remove);
    }
    for (String key : expired) {
      listeners.forEach(listener -> listener.accept(key));
      backing.erase(key);
    }
  }

  private boolean isExpired(RecordCopy copy) {
    return timeOf(copy) < clock.getAsDouble() - lifetime.toSeconds();
  }

  private ByteString bodyOf(T value) {
    return ByteString.copyFromUtf8(JSON.valueToTree(value).toString());
  }

  /** One that cannot be read counts as deleted, which is better than a server that cannot start. */
  private @Nullable T valueOf(ByteString body) {
    try {
      return body.isEmpty() ? null : JSON.readValue(body.toByteArray(), type);
    } catch (IOException e) {
      LoggerFactory.getLogger(SharedTable.class).warn("a record of {} is damaged: {}", name, e);
      return null;
    }
  }
}
