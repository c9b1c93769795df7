package org.swarmloc.estimators.site;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/** The place in which nodes are located, in metres east (x) and north (y). Immutable. */
public final class Site {
  /** A usual storey, in metres, for floors whose elevation the site does not give. */
  private static final double STOREY_HEIGHT = 3;

  /** Far beyond the plan of a large building, and still easy to hold in memory. */
  private static final int MAX_CHARS = 32 << 20;

  private static final String EMPTY =
      "{\"type\":\"FeatureCollection\",\"units\":\"m\",\"features\":[]}";

  private final String geoJson;
  private final @Nullable Frame frame;
  private final Parts.Contents contents;
  private final List<Anchor> anchors;
  private final List<String> warnings;
  private final SortedSet<Integer> floors = new TreeSet<>();
  private final Map<String, Optional<String>> wearers = new HashMap<>();

  Site(String geoJson, @Nullable Frame frame, Parts.Contents contents, List<String> warnings) {
    this.warnings = warnings;
    this.geoJson = geoJson;
    this.frame = frame;
    this.contents = contents;
    this.anchors = List.copyOf(contents.anchors().values());
    floors.addAll(contents.elevations().keySet());
    anchors.forEach(anchor -> floors.add(anchor.floor()));
    contents.plan().forEach(part -> floors.add(part.floor()));
    plan(PlanFeature.Stairs.class).forEach(stairs -> floors.addAll(stairs.floors()));
    contents
        .nodes()
        .forEach((node, profile) -> profile.tags().keySet().forEach(tag -> wear(tag, node)));
    wearers.keySet().removeAll(contents.unlisted().tags().keySet());
    wearers.keySet().removeAll(contents.anchors().keySet());
  }

  private void wear(String tag, String node) {
    wearers.put(tag, wearers.containsKey(tag) ? Optional.empty() : Optional.of(node));
  }

  /** A site of which nothing is known. */
  public static Site empty() {
    var nothing =
        new Parts.Contents(
            Map.of(), List.of(), new TreeMap<>(), Map.of(), Parts.Profile.UNKNOWN, List.of());
    return new Site(EMPTY, null, nothing, List.of());
  }

  /**
   * Reads a GeoJSON file.
   *
   * @throws BadInputException if it is missing or not a valid site
   */
  public static Site read(Path file) {
    return parse(file.toString(), TextInput.read(file, MAX_CHARS));
  }

  /**
   * Reads GeoJSON text.
   *
   * @param place what errors call the text, such as the name of its file
   * @throws BadInputException if it is not a valid site
   */
  public static Site parse(String place, String geoJson) {
    if (geoJson.length() > MAX_CHARS) {
      throw new BadInputException(place, "is longer than " + MAX_CHARS + " characters");
    }
    return new SiteReader(SiteDocument.parse(place, geoJson)).read();
  }

  /**
   * Strict JSON from which {@link #parse} makes the same site, with unknown members kept. A {@code
   * crs} has been turned into degrees, and OpenStreetMap's indoor tags into kinds.
   */
  public String geoJson() {
    return geoJson;
  }

  /** A sentence for each part of the file that was not used, with its place. */
  public List<String> warnings() {
    return warnings;
  }

  /** Empty if the site is not tied to the globe. */
  public Optional<Frame> frame() {
    return Optional.ofNullable(frame);
  }

  /**
   * The same site with its (0, 0) at the given point.
   *
   * @throws IllegalStateException if it is tied to the globe already
   */
  public Site tiedTo(double lat, double lon) {
    if (frame != null) {
      throw new IllegalStateException("the site is tied to the globe already");
    }
    Frame tied = Frame.at(lat, lon);
    return new Site(
        SiteDocument.parse("site", geoJson).inMetresFrom(tied.origin()), tied, contents, warnings);
  }

  /** In the order of the file. */
  public List<Anchor> anchors() {
    return anchors;
  }

  public Optional<Anchor> anchor(String id) {
    return Optional.ofNullable(contents.anchors().get(id));
  }

  /** The ids under {@code nodes}, other than {@code "*"}, in the order of the file. */
  public Set<String> listedNodes() {
    return Collections.unmodifiableSet(contents.nodes().keySet());
  }

  /**
   * What the site says of a node, whether it lists it or not. An anchor that is not listed as a
   * node is an asset, since one without a position has to be located.
   */
  public NodeProfile profile(String node) {
    Anchor anchor = contents.anchors().get(node);
    if (anchor != null && !contents.nodes().containsKey(node)) {
      return Parts.Profile.nameless(NodeKind.ASSET, anchor.height());
    }
    return contents.nodes().getOrDefault(node, contents.unlisted());
  }

  /** The node that wears a tag; empty unless the site lists it for exactly one. */
  public Optional<String> wearerOf(String tag) {
    return wearers.getOrDefault(tag, Optional.empty());
  }

  /** Every floor that the site mentions. */
  public SortedSet<Integer> floors() {
    return Collections.unmodifiableSortedSet(floors);
  }

  /**
   * The height of a floor above the site's datum, in metres. Where the site gives none, floors are
   * evenly spaced between those that have one, and 3 m apart beyond them.
   */
  public double elevation(int floor) {
    var below = contents.elevations().floorEntry(floor);
    var above = contents.elevations().ceilingEntry(floor);
    if (below != null && above != null && below.getKey() < floor) {
      double share = (floor - below.getKey()) / (double) (above.getKey() - below.getKey());
      return below.getValue() + share * (above.getValue() - below.getValue());
    }
    var nearest = below != null ? below : above;
    return nearest == null
        ? floor * STOREY_HEIGHT
        : nearest.getValue() + (floor - nearest.getKey()) * STOREY_HEIGHT;
  }

  /** In the order of the file. */
  public List<SiteRule> rules() {
    return contents.rules();
  }

  /** Every part of the plan, on all floors, in the order of the file. */
  public List<PlanFeature> plan() {
    return contents.plan();
  }

  /** The parts of one kind, such as {@code plan(PlanFeature.Wall.class)}. */
  public <T extends PlanFeature> List<T> plan(Class<T> kind) {
    return plan().stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
