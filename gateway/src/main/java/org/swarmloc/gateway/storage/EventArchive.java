package org.swarmloc.gateway.storage;

import com.google.protobuf.InvalidProtocolBufferException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.swarmloc.protocol.Event;

/**
 * One member's events on disk, for its event log. Members that share a database each write their
 * own copies, so that none overwrites another's acknowledgement or disturbs its order.
 */
public final class EventArchive {
  private static final String SELECT = "SELECT first_sequence, last_sequence, body FROM events e";

  private static final String UPSERT =
      """
      INSERT INTO events (member, id, first_sequence, last_sequence, time, changed, node, type,
        alert, acknowledged, body)
      VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
      ON CONFLICT (id, member) DO UPDATE SET last_sequence = excluded.last_sequence,
        time = excluded.time, changed = excluded.changed, acknowledged = excluded.acknowledged,
        body = excluded.body
      """;

  private static final String ACKNOWLEDGED_ANYWHERE =
      " EXISTS (SELECT 1 FROM events a WHERE a.id = e.id AND a.acknowledged = 1)";

  private final Database database;
  private final StorageHealth health;
  private final String member;

  EventArchive(Database database, StorageHealth health, String member) {
    this.database = database;
    this.health = health;
    this.member = member;
  }

  /** On disk when it returns. A failure is also the store's fault, until a later call succeeds. */
  public void write(List<LoggedEvent> batch) {
    health.watch(
        "events",
        () -> database.durable().write(sql -> sql.updateEach(UPSERT, batch, this::values)));
  }

  /** Counts an event that the log had no room to keep until it could be written. */
  public void countDropped() {
    health.drop();
  }

  /** This member's latest changes, newest first. */
  public List<LoggedEvent> latest(int limit) {
    return own("ORDER BY last_sequence DESC LIMIT ?", limit);
  }

  /** This member's unacknowledged alerts: each SOS before any other, then newest first. */
  public List<LoggedEvent> open(int limit) {
    return own(
        "AND alert = 1 AND acknowledged = 0 ORDER BY type = ? DESC, last_sequence DESC LIMIT ?",
        Event.Type.SOS_VALUE,
        limit);
  }

  /** This member's changes after a sequence, in order. */
  public List<LoggedEvent> after(long sequence, int limit) {
    return own("AND last_sequence > ? ORDER BY last_sequence LIMIT ?", sequence, limit);
  }

  /** This member's copy of an event. */
  public Optional<LoggedEvent> find(String id) {
    return own("AND id = ?", id).stream().findFirst();
  }

  /** Every member's copy of an event. */
  public List<Event> copies(String id) {
    return events(" WHERE id = ?", id);
  }

  /** Other members' open alerts, and their acknowledgements of the alerts that are open here. */
  public List<Event> newsFromOthers(int limit) {
    return events(
        " WHERE member <> ? AND alert = 1 AND ((acknowledged = 0 AND NOT"
            + ACKNOWLEDGED_ANYWHERE
            + ") OR (acknowledged = 1 AND id IN (SELECT id FROM events"
            + " WHERE member = ? AND alert = 1 AND acknowledged = 0)))"
            + " ORDER BY type = ? DESC, time DESC LIMIT ?",
        member,
        member,
        Event.Type.SOS_VALUE,
        limit);
  }

  /** The latest events that match, of all members, newest first; one copy of each. */
  public List<Event> matching(EventQuery query) {
    var where = new StringBuilder(" WHERE time >= ? AND time <= ?");
    List<Object> values = new ArrayList<>(List.of(query.from(), query.to()));
    if (query.node() != null) {
      where.append(" AND node = ?");
      values.add(query.node());
    }
    if (!query.types().isEmpty()) {
      String marks = String.join(", ", Collections.nCopies(query.types().size(), "?"));
      where.append(" AND type IN (").append(marks).append(')');
      query.types().forEach(type -> values.add(type.getNumber()));
    }
    if (query.acknowledged() != null) {
      where.append(" AND acknowledged = ?");
      values.add(query.acknowledged());
    }
    values.add(query.limit());
    return events(
        where
            + " AND NOT EXISTS (SELECT 1 FROM events a WHERE a.id = e.id AND"
            + " (a.acknowledged, a.changed, a.member) > (e.acknowledged, e.changed, e.member))"
            + " ORDER BY time DESC, first_sequence DESC LIMIT ?",
        values.toArray());
  }

  /**
   * Deletes one batch of events that need no attention, and says whether there may be more. All
   * copies go together, or one that missed the acknowledgement would open the alert again. A
   * member's last change stays, so that its sequence never starts over.
   */
  static boolean expire(Sql sql, double before) throws SQLException {
    String settled =
        """
        DELETE FROM events WHERE id IN (
          SELECT id FROM events e
          WHERE time < ? AND changed < ? AND (alert = 0 OR acknowledged = 1)
            AND NOT EXISTS (SELECT 1 FROM events c WHERE c.id = e.id AND c.last_sequence =
              (SELECT MAX(last_sequence) FROM events WHERE member = c.member))
          LIMIT ?)
        """;
    return sql.update(settled, before, before, WriteQueue.BATCH) >= WriteQueue.BATCH;
  }

  private List<LoggedEvent> own(String rest, Object... values) {
    Object[] all = Stream.concat(Stream.of(member), Arrays.stream(values)).toArray();
    return database.list(SELECT + " WHERE member = ? " + rest, EventArchive::read, all);
  }

  private List<Event> events(String rest, Object... values) {
    return database.list(SELECT + rest, row -> read(row).event(), values);
  }

  private static LoggedEvent read(ResultSet row)
      throws SQLException, InvalidProtocolBufferException {
    return new LoggedEvent(row.getLong(1), row.getLong(2), Event.parseFrom(row.getBytes(3)));
  }

  private List<?> values(LoggedEvent entry) {
    Event event = entry.event();
    return List.of(
        member,
        event.getId(),
        entry.first(),
        entry.sequence(),
        event.getTime(),
        Math.max(event.getLastTime(), event.getAcknowledgement().getTime()),
        event.getNode(),
        event.getTypeValue(),
        event.getAlert(),
        event.hasAcknowledgement(),
        event.toByteString());
  }
}
