package org.swarmloc.estimators;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.files.MeasurementLog;

/** The filters of one frozen case, driven through the supported API alone. */
final class SavedSwarm {
  static final Path FOLDER = Path.of("src/test/resources/release-1");

  final Site site;
  final FilterFactory factory;
  final Map<String, Filter> filters = new TreeMap<>();

  SavedSwarm(JsonNode setup) {
    site = Site.read(FOLDER.resolve(setup.get("site").asText()));
    FilterFactory chosen = Filters.named(setup.get("filter").asText());
    for (JsonNode map : setup.get("maps")) {
      Path file = FOLDER.resolve(map.asText());
      chosen =
          switch (map.asText()) {
            case "roads.osm" -> chosen.withRoads(RoadMap.read(file));
            case "cells.csv" -> chosen.withCells(CellMap.read(file));
            default -> {
              var radio = Optional.of(RadioMap.read(file, site));
              yield chosen.withRadioMap(() -> radio);
            }
          };
    }
    factory = chosen;
  }

  /** Gives each row to the filters that it concerns, and returns what its own node made of it. */
  List<Filter.Outcome> play(Path log) {
    List<Filter.Outcome> outcomes = new ArrayList<>();
    try (var rows =
        MeasurementLog.read(
            List.of(log),
            skipped -> {
              throw new AssertionError(skipped.message());
            })) {
      rows.forEach(row -> outcomes.add(take(row)));
    }
    return outcomes;
  }

  private Filter.Outcome take(Measurement row) {
    Filter own = filters.get(row.getNode());
    if (!row.hasRange()) {
      return own.update(row);
    }
    Optional<Anchor> anchor = site.anchor(row.getRange().getPeer());
    if (anchor.isPresent()) {
      return own.rangeToAnchor(row, summaryOf(anchor.get()));
    }
    Filter peer = filters.get(row.getRange().getPeer());
    long number = Math.round(1000 * row.getTime()) + row.getRange().getPeer().charAt(0);
    var range =
        PeerRange.newBuilder().setRow(row).setLife(row.getNode().hashCode()).setNumber(number);
    var offer = own.summarize(range.build());
    var reply = peer.summarize(range.build());
    peer.fuse(range.build(), offer);
    return own.fuse(range.build(), reply);
  }

  private AnchorSummary summaryOf(Anchor anchor) {
    Position at = anchor.position().orElseThrow();
    return AnchorSummary.newBuilder()
        .setId(anchor.id())
        .setX(at.x())
        .setY(at.y())
        .setZ(site.elevation(anchor.floor()) + anchor.height().orElseThrow())
        .setFloor(anchor.floor())
        .build();
  }
}
