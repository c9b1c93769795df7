package org.swarmloc.analysis.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.RowPeers;
import org.swarmloc.protocol.text.Ids;

/** Finds the ids of rows that were probably meant to be the site's, and are not. */
final class IdWarnings {
  private static final Pattern SEPARATORS = Pattern.compile("^0x|[\\s:._-]");

  private IdWarnings() {}

  /** Ids that differ from one of the site's in case, in separators, or by a 0x in front. */
  static Optional<String> misspelt(Site site, List<Measurement> rows) {
    Set<String> listed = idsOf(site).collect(Collectors.toSet());
    List<String> strangers =
        rows.stream()
            .flatMap(IdWarnings::idsOf)
            .distinct()
            .filter(id -> !listed.contains(id))
            .toList();
    Map<String, String> spellings = new HashMap<>();
    if (!strangers.isEmpty()) {
      idsOf(site).forEach(id -> spellings.putIfAbsent(bare(id), id));
    }
    List<String> near = new ArrayList<>(strangers);
    near.removeIf(id -> !spellings.containsKey(bare(id)));
    if (!near.isEmpty()) {
      // A node "a" that measures an anchor "A" is plainly another radio.
      near.removeAll(
          rows.stream()
              .filter(row -> bare(row.getNode()).equals(bare(RowPeers.peerOf(row))))
              .map(Measurement::getNode)
              .collect(Collectors.toSet()));
    }
    return near.stream()
        .findFirst()
        .map(
            id ->
                "rows name %s, but the site has %s%s; ids must agree in case and separators too"
                    .formatted(
                        Ids.quote(id),
                        Ids.quote(spellings.getOrDefault(bare(id), "")),
                        near.size() > 1
                            ? ", and " + (near.size() - 1) + " more differ likewise"
                            : ""));
  }

  /** Such rows are taken, and may still place nothing. */
  static Optional<String> noAnchorNamed(Site site, List<Measurement> rows) {
    List<Measurement> byRadio =
        rows.stream().filter(row -> !row.hasCell() && !RowPeers.peerOf(row).isEmpty()).toList();
    if (site.anchors().isEmpty()
        || byRadio.isEmpty()
        || byRadio.stream()
            .flatMap(IdWarnings::idsOf)
            .anyMatch(id -> site.anchor(id).isPresent())) {
      return Optional.empty();
    }
    return Optional.of(
        "none of the first rows names an anchor of the site: they have ids such as %s, and the site %s"
            .formatted(
                Ids.quote(RowPeers.peerOf(byRadio.get(0))), Ids.quote(site.anchors().get(0).id())));
  }

  private static String bare(String id) {
    return SEPARATORS.matcher(id.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  private static Stream<String> idsOf(Site site) {
    return Stream.of(
            site.anchors().stream().map(Anchor::id),
            site.listedNodes().stream(),
            site.listedNodes().stream()
                .flatMap(node -> site.profile(node).tags().keySet().stream()))
        .flatMap(ids -> ids);
  }

  private static Stream<String> idsOf(Measurement row) {
    return Stream.of(
            row.getNode(),
            RowPeers.peerOf(row),
            row.getTdoa().getReference(),
            row.getRss().getTag(),
            row.getImu().getTag())
        .filter(id -> !id.isEmpty());
  }
}
