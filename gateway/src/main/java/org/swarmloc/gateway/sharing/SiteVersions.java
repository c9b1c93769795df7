package org.swarmloc.gateway.sharing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.situation.EntityTag;
import org.swarmloc.gateway.situation.SiteInMetres;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.gateway.storage.FloorPictures.Picture;
import org.swarmloc.gateway.storage.Sites;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Json;

/**
 * A site together with its pictures: saved all or nothing, and read back by version. The site names
 * each picture by its revision, so that no drawing is shown over a picture that is not its own.
 */
public record SiteVersions(Store store, Situation situation, SharedSite site, SharedPlans plans) {
  /** Marks a revision that is the digest of its picture. Programs may choose any other. */
  private static final String DIGEST = "sha256-";

  /** Seconds for which an unused picture stays: its site may be on its way from another member. */
  private static final double GRACE = 86_400;

  /** Newest first. */
  public List<Sites.Version> list() {
    return store.sites().versions();
  }

  public Optional<Site> at(long version) {
    return store.sites().at(version).map(text -> Site.parse("version " + version, text));
  }

  /** Empty if this member does not have it yet, or no longer. */
  public Optional<Picture> picture(String floor, String revision) {
    boolean inFloorsPlace =
        !revision.startsWith(DIGEST) && revision.equals(revisionsInForce().get(floor));
    return plans.find(inFloorsPlace ? floor : idOf(floor, revision));
  }

  /**
   * Stores the pictures under names of their own, then the site, and only then puts it in force. A
   * floor for which it names an earlier revision gets that picture back. Empty if the present
   * site's tag is not as expected.
   *
   * @param uploads new pictures by floor, whose revisions are written into the site
   * @throws BadInputException if a picture has no place in the site, or is no longer kept
   */
  public synchronized Optional<TaggedSite> save(
      Site given, Map<String, Picture> uploads, Predicate<String> expected) {
    Site next = withRevisions(given, uploads);
    Map<String, String> before = revisionsInForce();
    Map<String, Optional<Picture>> changes = pictureChanges(before, next, uploads);
    uploads.values().forEach(it -> plans.change(revisionOf(it), Optional.of(it)));
    before.forEach(
        (floor, revision) -> {
          if (changes.containsKey(floor) && !revision.startsWith(DIGEST)) {
            plans.change(idOf(floor, revision), plans.find(floor));
          }
        });
    Optional<TaggedSite> saved =
        site.change(next, expected, () -> store.sites().save(next.geoJson(), situation.now()));
    if (saved.isPresent() && !changes.isEmpty()) {
      tidy(changes);
    }
    return saved;
  }

  private Map<String, Optional<Picture>> pictureChanges(
      Map<String, String> before, Site next, Map<String, Picture> uploads) {
    Map<String, Optional<Picture>> changes = new HashMap<>();
    before.keySet().forEach(floor -> changes.put(floor, Optional.empty()));
    for (var plan : revisionsIn(next.geoJson()).entrySet()) {
      String floor = plan.getKey();
      if (uploads.containsKey(floor)) {
        changes.put(floor, Optional.of(uploads.get(floor)));
      } else if (plan.getValue().equals(before.get(floor))) {
        changes.remove(floor);
      } else {
        Optional<Picture> earlier = picture(floor, plan.getValue());
        if (earlier.isEmpty()) {
          throw new BadInputException(
              "floor " + floor, "that picture is no longer kept; add it again, or remove it");
        }
        changes.put(floor, earlier);
      }
    }
    return changes;
  }

  /**
   * Serves those who ask for a floor's picture with no revision, and deletes what nothing names.
   */
  private void tidy(Map<String, Optional<Picture>> changes) {
    try {
      changes.forEach(plans::change);
      Set<String> unused = plans.savedBefore(situation.now() - GRACE);
      unused.removeIf(id -> id.matches("-?\\d+"));
      for (Sites.Version version : unused.isEmpty() ? List.<Sites.Version>of() : list()) {
        store
            .sites()
            .at(version.number())
            .map(SiteVersions::revisionsIn)
            .orElse(Map.of())
            .forEach((floor, revision) -> unused.remove(idOf(floor, revision)));
      }
      unused.forEach(id -> plans.change(id, Optional.empty()));
    } catch (StorageException e) {
      situation
          .faults()
          .report(
              "site",
              "the site is saved, but its floors' own copies of the pictures are not: "
                  + e.getMessage());
    }
  }

  private Map<String, String> revisionsInForce() {
    return revisionsIn(situation.site().site().geoJson());
  }

  /** A revision that a program chose names a picture only together with its floor. */
  private static String idOf(String floor, String revision) {
    return revision.matches(DIGEST + "\\p{XDigit}{1,64}")
        ? revision
        : floor + "@" + EntityTag.of(revision.getBytes(UTF_8));
  }

  private static Site withRevisions(Site given, Map<String, Picture> uploads) {
    ObjectNode document = SiteInMetres.document(given);
    Map<String, ObjectNode> placed = plansIn(document);
    uploads.forEach(
        (floor, picture) -> {
          ObjectNode plan = placed.get(floor);
          if (plan == null) {
            throw new BadInputException(
                "floor " + floor, "the site's plans give its picture no place");
          }
          plan.put("revision", revisionOf(picture));
        });
    return uploads.isEmpty() ? given : Site.parse("site", document.toString());
  }

  private static String revisionOf(Picture picture) {
    return DIGEST + EntityTag.of(picture.bytes().toByteArray()).replace("\"", "");
  }

  /** By floor; the empty text for a picture with no revision. */
  private static Map<String, String> revisionsIn(String geoJson) {
    Map<String, String> revisions = new HashMap<>();
    try {
      plansIn(Json.MAPPER.readTree(geoJson))
          .forEach((floor, plan) -> revisions.put(floor, plan.path("revision").asText("")));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a site's own GeoJSON is not JSON", e);
    }
    return revisions;
  }

  private static Map<String, ObjectNode> plansIn(JsonNode document) {
    Map<String, ObjectNode> plans = new HashMap<>();
    for (JsonNode plan : document.path("plans")) {
      if (plan instanceof ObjectNode placed && plan.path("floor").isNumber()) {
        plans.putIfAbsent(Integer.toString(plan.path("floor").asInt()), placed);
      }
    }
    return plans;
  }
}
