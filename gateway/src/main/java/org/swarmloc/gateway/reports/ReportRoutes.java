package org.swarmloc.gateway.reports;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Download;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.gateway.reports.stored.NodeSummary;
import org.swarmloc.gateway.routes.HistoryRoutes;
import org.swarmloc.gateway.sharing.ClusterRead;
import org.swarmloc.gateway.sharing.ClusterStores;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.Tracks;
import org.swarmloc.protocol.table.Line;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;

/** {@code /reports}. */
public record ReportRoutes(
    Summaries summaries,
    IncidentReport incident,
    ClusterStores clusterStores,
    Situation situation) {
  private static final int DAY = 86_400;
  private static final int MAX_DAYS = 31;
  private static final int MAX_ROWS = 200_000;

  /** In metres. */
  private static final int MAX_CELL = 1000;

  private static final List<String> KINDS =
      Stream.of(NodeKind.values()).map(it -> it.name().toLowerCase(Locale.ROOT)).toList();

  /** Makes a report's rows, of the nodes whose kind passes. */
  private interface Tabulation {
    List<Line> rows(Call call, Summaries.Activity activity, Predicate<String> kinds);
  }

  private interface SpanHandler {
    HttpResponse answer(Call call, StoredTracks tracks, Query.Span span);
  }

  public List<Endpoint> endpoints() {
    String[] query = {"from", "to", "format", "kind", "node"};
    return List.of(
        report("incident", this::incident).withQuery("from", "to"),
        report("paths", this::paths).withQuery(query),
        table("dwell", List.of("node", "zone", "visits", "seconds", "name"), this::dwell)
            .withQuery(query),
        table(
                "travel",
                List.of("node", "name", "kind", "distance", "moving", "tracked"),
                this::travel)
            .withQuery(query),
        table("heat", List.of("floor", "x", "y", "size", "seconds"), ReportRoutes::heat)
            .withQuery("from", "to", "format", "kind", "node", "cell"));
  }

  private Endpoint report(String name, SpanHandler handler) {
    return Endpoint.api(
            "GET /reports/" + name,
            Role.VIEW,
            call -> {
              ClusterRead stores = clusterStores.gather();
              return HistoryRoutes.withMissing(
                  handler.answer(call, StoredTracks.of(stores), spanOf(call, stores)), stores);
            })
        .in(Endpoint.Pool.STORAGE);
  }

  /** The last day unless it says otherwise. Time before the first stored track does not count. */
  private Query.Span spanOf(Call call, ClusterRead stores) {
    double now = situation.now();
    double to = Math.min(call.query().span().to(), now);
    double from = Math.min(to, call.query().time("from").orElse(to - DAY));
    if (to - from > DAY) {
      from =
          Math.max(from, Math.min(to - DAY, stores.span(from).map(Tracks.Span::from).orElse(to)));
    }
    if (to - from > MAX_DAYS * DAY) {
      throw new Problem(400, "the span is longer than the limit of " + MAX_DAYS + " days");
    }
    return new Query.Span(from, to);
  }

  private HttpResponse incident(Call call, StoredTracks tracks, Query.Span span) {
    return Download.of(ContentTypes.TEXT_HTML_UTF8, out -> out.write(incident.html(tracks, span)))
        .addHeader(
            RawHeader.create(
                "Content-Security-Policy",
                "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"));
  }

  private Endpoint table(String name, List<String> columns, Tabulation tabulation) {
    return report(
        name,
        (call, tracks, span) -> {
          Predicate<String> kinds = kinds(call);
          Summaries.Activity activity =
              node(call)
                  .map(id -> summaries.ofNode(tracks, id, span.from(), span.to()))
                  .orElseGet(() -> summaries.ofAll(tracks, span.from(), span.to()));
          return reply(call, name, columns, tabulation.rows(call, activity, kinds));
        });
  }

  private static Predicate<String> kinds(Call call) {
    Optional<String> kind = call.query().oneOf("kind", KINDS);
    return it -> kind.orElse(it).equals(it);
  }

  private static Optional<String> node(Call call) {
    Optional<String> node = call.query().text("node");
    Optional<String> fault = node.flatMap(Ids::fault);
    if (fault.isPresent()) {
      throw new Problem(400, "node " + fault.get());
    }
    return node;
  }

  private static void checkSize(List<Line> rows) {
    if (rows.size() > MAX_ROWS) {
      throw new Problem(
          400,
          "there are more than the limit of "
              + MAX_ROWS
              + " rows; narrow the span, or name a kind or a node");
    }
  }

  private static HttpResponse reply(Call call, String name, List<String> columns, List<Line> rows) {
    checkSize(rows);
    return call.query().oneOf("format", List.of("json", "csv")).orElse("json").equals("csv")
        ? Download.named(
            name + ".csv", ContentTypes.TEXT_CSV_UTF8, out -> out.write(csv(rows, columns)))
        : Download.of(
            ContentTypes.APPLICATION_JSON,
            out ->
                out.write(
                    rows.stream().map(Line::json).collect(Collectors.joining(",", "[", "]\n"))));
  }

  private HttpResponse paths(Call call, StoredTracks tracks, Query.Span span) {
    Predicate<String> kinds = kinds(call);
    Site site = situation.site().site();
    List<Line> rows = new ArrayList<>();
    for (String node :
        node(call).map(Set::of).orElseGet(() -> tracks.nodes(span.from(), span.to()))) {
      if (kinds.test(site.profile(node).kind().name().toLowerCase(Locale.ROOT))) {
        tracks.read(node, span.from(), span.to(), new PathRows(rows::add)::add);
        checkSize(rows);
      }
    }
    return reply(call, "paths", PathRows.COLUMNS, rows);
  }

  private static String csv(List<Line> rows, List<String> columns) {
    return String.join(",", columns)
        + "\n"
        + rows.stream().map(row -> row.csv(columns) + "\n").collect(Collectors.joining());
  }

  private Line rowOf(NodeSummary node) {
    Line line = new Line().text("node", node.getNode());
    situation
        .site()
        .site()
        .profile(node.getNode())
        .name()
        .ifPresent(name -> line.text("name", name));
    return line;
  }

  private List<Line> dwell(Call call, Summaries.Activity activity, Predicate<String> kinds) {
    List<Line> rows = new ArrayList<>();
    for (NodeSummary node : activity.nodes()) {
      node.getStaysList().stream()
          .filter(stay -> stay.getEntered() && kinds.test(node.getKind()))
          .collect(
              Collectors.groupingBy(
                  NodeSummary.Stay::getZone,
                  TreeMap::new,
                  Collectors.summarizingDouble(NodeSummary.Stay::getSeconds)))
          .forEach(
              (zone, visits) ->
                  rows.add(
                      rowOf(node)
                          .text("zone", zone)
                          .literal("visits", Long.toString(visits.getCount()))
                          .literal("seconds", tenths(visits.getSum()))));
    }
    return rows;
  }

  private List<Line> travel(Call call, Summaries.Activity activity, Predicate<String> kinds) {
    return activity.nodes().stream()
        .filter(node -> kinds.test(node.getKind()))
        .map(
            node ->
                rowOf(node)
                    .text("kind", node.getKind())
                    .literal("distance", tenths(node.getMetres()))
                    .literal("moving", tenths(node.getMovingSeconds()))
                    .literal("tracked", tenths(node.getTrackedSeconds())))
        .toList();
  }

  /** Each cell is given by its centre. */
  private static List<Line> heat(Call call, Summaries.Activity activity, Predicate<String> kinds) {
    int size = call.query().count("cell", MAX_CELL).orElse(1);
    if (activity.heat().isFull()) {
      throw new Problem(
          400,
          "the tracks cover more than the limit of "
              + HeatGrid.MAX_CELLS
              + " square metres; narrow the span, or name a node");
    }
    List<Line> rows = new ArrayList<>();
    activity
        .heat()
        .inCells(size, kinds)
        .forEach(
            (cell, seconds) ->
                rows.add(
                    new Line()
                        .literal("floor", Integer.toString(cell.floor()))
                        .literal("x", tenths(cell.x() + size / 2.0))
                        .literal("y", tenths(cell.y() + size / 2.0))
                        .literal("size", Integer.toString(size))
                        .literal("seconds", tenths(seconds))));
    return rows;
  }

  private static String tenths(double value) {
    return Decimals.fixed(value, 1);
  }
}
