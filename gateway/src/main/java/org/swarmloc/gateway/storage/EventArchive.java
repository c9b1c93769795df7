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
  private static final String SELECT =
      "SELECT first_sequence, last_sequence, body, legacy FROM events e";

  private static final String UPSERT =
      """
      INSERT INTO events (member, id, first_sequence, last_sequence, time, changed, node, type,
        alert, acknowledged, settled, body, legacy)
      VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0)
      ON CONFLICT (id, member) DO UPDATE SET last_sequence = excluded.last_sequence,
        time = excluded.time, changed = excluded.changed, acknowledged = excluded.acknowledged,
        settled = excluded.settled, body = excluded.body, legacy = 0
      """;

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

  /** This member's unresolved SOS and then its other unacknowledged alerts, newest first. */
  public List<LoggedEvent> open(int limit) {
    return own(
        "AND settled = 0 ORDER BY type = ? DESC, last_sequence DESC LIMIT ?",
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

  /** Other members' copies of the alerts that nobody has settled, or that are open here. */
  public List<Event> newsFromOthers(int limit) {
    return events(
        " WHERE member <> ? AND id IN (SELECT id FROM events o WHERE settled = 0 AND (member = ?"
            + " OR NOT EXISTS (SELECT 1 FROM events a WHERE a.id = o.id AND a.settled = 1)))"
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
            + " (a.settled, a.acknowledged, a.changed, a.member)"
            + " > (e.settled, e.acknowledged, e.changed, e.member))"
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
          WHERE time < ? AND changed < ? AND settled = 1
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
    Event event = Event.parseFrom(row.getBytes(3));
    if (row.getInt(4) == 1 && event.getAlert() && event.hasAcknowledgement()) {
      // Release 1 stored it, when an acknowledgement ended an alert.
      event = event.toBuilder().setResolution(event.getAcknowledgement()).build();
    }
    return new LoggedEvent(row.getLong(1), row.getLong(2), event);
  }

  private static boolean isSettled(Event event) {
    return !event.getAlert()
        || (event.getType() == Event.Type.SOS ? event.hasResolution() : event.hasAcknowledgement());
  }

  private List<?> values(LoggedEvent entry) {
    Event event = entry.event();
    return List.of(
        member,
        event.getId(),
        entry.first(),
        entry.sequence(),
        event.getTime(),
        Math.max(
            event.getLastTime(),
            Math.max(event.getAcknowledgement().getTime(), event.getResolution().getTime())),
        event.getNode(),
        event.getTypeValue(),
        event.getAlert(),
        event.hasAcknowledgement(),
        isSettled(event),
        event.toByteString());
  }
}
