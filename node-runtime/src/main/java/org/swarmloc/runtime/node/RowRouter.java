package org.swarmloc.runtime.node;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.swarmloc.estimators.sensors.SensorModels;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.TwoWayRanging;

/**
 * Decides whom each valid row concerns, turns timestamps into ranges, and puts fixes into the
 * site's metres. Not thread-safe.
 *
 * <p>Where nothing has a position in metres yet, the first fix in degrees becomes the origin.
 */
public final class RowRouter {
  private final SensorModels sensors;
  private Site site;
  private boolean sawMetres;

  public RowRouter(Site site) {
    this(site, SensorModels.BUILT_IN);
  }

  public RowRouter(Site site, SensorModels sensors) {
    this.sensors = sensors;
    this.site = site;
  }

  /** The site, which a fix may have tied to the globe. */
  public Site site() {
    return site;
  }

  public void changeSite(Site changed) {
    site = changed;
  }

  public RowRoute route(Measurement sent) {
    Measurement row =
        WornTags.toWearer(
            site, isFromReceiver(sent) ? asHeardByPeer(sent) : TwoWayRanging.asRange(sent));
    Optional<String> contradiction = SiteContradictions.of(site, row);
    if (contradiction.isPresent()) {
      return new RowRoute.Refused(contradiction.get());
    }
    String node = row.getNode();
    boolean fromAnchor = isAnchor(site, node);
    if (row.hasRange()) {
      String peer = row.getRange().getPeer();
      if (peer.equals(node)) {
        return new RowRoute.Refused("one person wears both ends of the range");
      }
      if (isAnchor(site, peer)) {
        return fromAnchor
            ? new RowRoute.Direct(row, List.of(Address.anchor(node), Address.anchor(peer)))
            : toNode(row, node);
      }
      return fromAnchor ? toNode(row, peer) : new RowRoute.Exchange(row, List.of(peer));
    }
    if (fromAnchor) {
      return new RowRoute.Direct(row, List.of(Address.anchor(node)));
    }
    List<String> peers = peersOf(row, site, sensors);
    if (peers.contains(node) || Set.copyOf(peers).size() < peers.size()) {
      return new RowRoute.Refused("it names one node twice");
    }
    if (!peers.isEmpty()) {
      return new RowRoute.Exchange(row, peers);
    }
    return row.hasFix() ? routeFix(row) : toNode(row, node);
  }

  /** The radios of a row that are nodes. A row that its model has no use for makes none join. */
  static List<String> peersOf(Measurement row, Site site, SensorModels sensors) {
    List<String> peers = List.of();
    for (String radio : sensors.radios(row)) {
      if (!isAnchor(site, radio)) {
        peers = Stream.concat(peers.stream(), Stream.of(radio)).toList();
      }
    }
    return peers.isEmpty() || sensors.of(row).orElseThrow().readings(row, site).isEmpty()
        ? List.of()
        : peers;
  }

  /** An anchor without a position has to be located like any node. */
  public static boolean isAnchor(Site site, String id) {
    return site.anchor(id).flatMap(Anchor::position).isPresent();
  }

  /** A receiver need have no position: a radio map says what it hears from where. */
  private boolean isFromReceiver(Measurement row) {
    if (!row.hasRss() || site.anchor(row.getNode()).isEmpty()) {
      return false;
    }
    String peer = row.getRss().getPeer();
    return isAnchor(site, row.getNode()) ? !isAnchor(site, peer) : site.anchor(peer).isEmpty();
  }

  private RowRoute routeFix(Measurement row) {
    var fix = row.getFix();
    if (fix.hasX() && fix.hasY()) {
      sawMetres = true;
      return toNode(row, row.getNode());
    }
    if (site.frame().isEmpty()) {
      if (sawMetres || hasGeometry(site)) {
        return new RowRoute.Refused(
            "a fix in lat and lon needs the site's \"origin\", as other positions are in metres");
      }
      site = site.tiedTo(fix.getLat(), fix.getLon());
    }
    Position at = site.frame().orElseThrow().toLocal(fix.getLat(), fix.getLon());
    var local = fix.toBuilder().setX(at.x()).setY(at.y());
    return toNode(row.toBuilder().setFix(local).build(), row.getNode());
  }

  /** Whether anything in the site has coordinates. */
  public static boolean hasGeometry(Site site) {
    return !site.plan().isEmpty()
        || site.anchors().stream().anyMatch(anchor -> anchor.position().isPresent());
  }

  /** Path loss is the same both ways, so a filter need know only one of them. */
  private static Measurement asHeardByPeer(Measurement row) {
    return row.toBuilder()
        .setNode(row.getRss().getPeer())
        .setRss(row.getRss().toBuilder().setPeer(row.getNode()))
        .build();
  }

  private static RowRoute toNode(Measurement row, String node) {
    return new RowRoute.Direct(row, List.of(Address.node(node)));
  }
}
