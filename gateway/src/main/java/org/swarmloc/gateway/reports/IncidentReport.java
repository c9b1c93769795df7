package org.swarmloc.gateway.reports;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.swarmloc.analysis.report.Page;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.alerts.EventLog;
import org.swarmloc.gateway.documents.EventDocuments;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.gateway.orders.Order;
import org.swarmloc.gateway.orders.Orders;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.EventQuery;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.text.Decimals;

/** A span as one self-contained page: alerts, orders, response times, tracks and a timeline. */
public record IncidentReport(Situation situation, EventLog log, Orders orders) {
  private static final int MAX_EVENTS = 10_000;

  /** The most tracks that are drawn. Those of the nodes with alerts come first. */
  private static final int MAX_TRACKS = 40;

  private static final DateTimeFormatter UTC =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  static String instant(double seconds) {
    return UTC.format(Instant.ofEpochSecond((long) seconds));
  }

  String html(StoredTracks tracks, Query.Span span) {
    List<Event> events =
        new ArrayList<>(
            log.list(EventQuery.ALL.between(span.from(), span.to()).withLimit(MAX_EVENTS + 1)));
    if (events.size() > MAX_EVENTS) {
      throw new Problem(
          400, "the span has more than the limit of " + MAX_EVENTS + " events; narrow from and to");
    }
    events.sort(Comparator.comparingDouble(Event::getTime));
    List<Event> alerts = events.stream().filter(Event::getAlert).toList();
    List<Order> given =
        orders.all().stream()
            .filter(it -> it.time() >= span.from() && it.time() <= span.to())
            .toList();
    Set<String> heard = tracks.nodes(span.from(), span.to());
    var page =
        new Page("Incident report", instant(span.from()) + " to " + instant(span.to()) + " UTC");
    page.headline("Nodes tracked", Integer.toString(heard.size()))
        .headline(
            "Calls for help",
            Long.toString(alerts.stream().filter(it -> it.getType() == Event.Type.SOS).count()))
        .headline("Alerts", Integer.toString(alerts.size()))
        .headline("Orders", Integer.toString(given.size()));
    addMissing(page, heard);
    addTable(
        page,
        "Alerts",
        "Response times count from the alert.",
        List.of("Time", "Who", "What", "Acknowledged", "Resolved", "Where"),
        alerts.stream().map(this::alertRow));
    addTable(
        page,
        "Orders",
        "One row for each node that was given an order.",
        List.of("Time", "To", "Confirmed after", "Order"),
        given.stream().flatMap(order -> order.nodes().stream().map(node -> orderRow(order, node))));
    addTracks(page, tracks, span, heard, alerts);
    addTable(
        page,
        "Timeline",
        "Every event, in order. Times are UTC.",
        List.of("Time", "Who", "What", "Where"),
        events.stream().map(this::timelineRow));
    if (!tracks.isWhole()) {
      page.section(
          "Incomplete", "A member of the cluster did not answer, so tracks may be missing.");
    }
    return page.html();
  }

  private void addMissing(Page page, Set<String> tracked) {
    Site site = situation.site().site();
    List<String> missing =
        site.listedNodes().stream()
            .filter(id -> site.profile(id).kind() == NodeKind.PERSON && !tracked.contains(id))
            .map(this::nameOf)
            .toList();
    if (!missing.isEmpty()) {
      page.section("People with no position", String.join(", ", missing));
    }
  }

  private static void addTable(
      Page page, String title, String note, List<String> header, Stream<List<String>> rows) {
    List<List<String>> table = Stream.concat(Stream.of(header), rows).toList();
    page.section(title, table.size() == 1 ? "None." : note);
    if (table.size() > 1) {
      page.prose(table);
    }
  }

  private void addTracks(
      Page page, StoredTracks tracks, Query.Span span, Set<String> heard, List<Event> alerts) {
    Site site = situation.site().site();
    Set<String> alerted = alerts.stream().map(Event::getNode).collect(Collectors.toSet());
    List<String> wanted =
        heard.stream()
            .filter(id -> alerted.contains(id) || site.profile(id).kind() != NodeKind.ASSET)
            .sorted(Comparator.comparing(id -> !alerted.contains(id)))
            .toList();
    var charts = new IncidentCharts(site, span);
    wanted.stream().limit(MAX_TRACKS).forEach(id -> charts.read(tracks, id, nameOf(id)));
    String note = "Measured positions only. Assets are drawn only if they raised an alert.";
    String cut =
        wanted.size() > MAX_TRACKS
            ? " These are the first " + MAX_TRACKS + " of " + wanted.size() + " tracks."
            : "";
    page.section("Tracks", charts.isEmpty() ? "None." : note + cut);
    if (!charts.isEmpty()) {
      page.charts(charts.maps()).charts(List.of(charts.heights()));
    }
  }

  private String nameOf(String node) {
    return situation
        .site()
        .site()
        .profile(node)
        .name()
        .map(name -> name + " (" + node + ")")
        .orElse(node);
  }

  private List<String> alertRow(Event event) {
    return List.of(
        instant(event.getTime()),
        nameOf(event.getNode()),
        what(event),
        answer(event, event.hasAcknowledgement(), event.getAcknowledgement()),
        answer(event, event.hasResolution(), event.getResolution()),
        where(event));
  }

  private List<String> timelineRow(Event event) {
    return List.of(instant(event.getTime()), nameOf(event.getNode()), what(event), where(event));
  }

  private String what(Event event) {
    String value = Decimals.significant(event.getValue(), 4);
    return switch (event.getType()) {
      case SOS -> "SOS";
      case STILL -> "Not moving";
      case LOST -> "Contact lost";
      case ZONE_ENTER -> "Entered " + event.getZone();
      case ZONE_EXIT -> "Left " + event.getZone();
      case LEFT -> "Signed off";
      case DWELL -> "Too long in " + event.getZone();
      case PROXIMITY -> value + " m from " + nameOf(event.getOther());
      case SEPARATION -> "Alone, " + value + " m from " + nameOf(event.getOther());
      case THRESHOLD -> event.getName() + " at " + value;
      case ORDER -> "Ordered: " + event.getName();
      case CONFIRMED -> "Confirmed: " + event.getName();
      case UNCONFIRMED -> "Has not confirmed: " + event.getName();
      default -> {
        String word = EventDocuments.word(event.getType()).replace('-', ' ');
        yield word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1);
      }
    };
  }

  private String where(Event event) {
    if (!event.hasEstimate()) {
      return "";
    }
    Estimate at = event.getEstimate();
    String room = situation.alerts().roomOf(at).map(it -> it + ", ").orElse("");
    String height = at.hasZ() ? ", height " + Decimals.fixed(at.getZ(), 1) + " m" : "";
    return room
        + "floor "
        + at.getFloor()
        + " ("
        + Decimals.fixed(at.getX(), 1)
        + ", "
        + Decimals.fixed(at.getY(), 1)
        + ")"
        + height;
  }

  private static String answer(Event event, boolean given, Event.Acknowledgement answer) {
    return !given
        ? "not yet"
        : seconds(answer.getTime() - event.getTime())
            + (answer.getBy().isEmpty() ? "" : ", by " + answer.getBy());
  }

  private List<String> orderRow(Order order, String node) {
    return List.of(
        instant(order.time()),
        nameOf(node),
        orders
            .confirmedAt(order, node)
            .map(time -> seconds(time - order.time()))
            .orElse(order.stands() ? "not confirmed" : "withdrawn"),
        order.type() + (order.text().isEmpty() ? "" : ": " + order.text()));
  }

  private static String seconds(double span) {
    long whole = Math.max(0, Math.round(span));
    return whole < 120 ? whole + " s" : whole / 60 + " min " + whole % 60 + " s";
  }
}
