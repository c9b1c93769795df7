package org.swarmloc.runtime.live;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.runtime.wire.SiteStamps;
import org.swarmloc.runtime.wire.StampedSite;

/**
 * Ranks this member's site against the others': the one that was changed last is in force. A site
 * that was only ever started with ranks below any change, the earliest started highest, and an
 * empty one lowest of all. Not thread-safe.
 */
final class SiteStamp {
  private static final String NAME = "site";

  private final VersionedStore versionedStore;
  private StampedSite current;

  /** A site that differs from the one that this server last ran with counts as a change. */
  SiteStamp(VersionedStore versionedStore, Site site, double now) {
    this.versionedStore = versionedStore;
    Map<String, Double> known =
        versionedStore
            .take(NAME, SiteStamps.parser())
            .map(SiteStamps::getStampsMap)
            .orElse(Map.of());
    double stamp =
        site.geoJson().equals(Site.empty().geoJson())
            ? Double.NEGATIVE_INFINITY
            : known.getOrDefault(digest(site.geoJson()), known.isEmpty() ? -now : now);
    current = stamped(site, stamp);
    set(current);
  }

  StampedSite current() {
    return current;
  }

  void change(Site site, double now) {
    set(stamped(site, Math.max(now, Math.nextUp(current.getStamp()))));
  }

  /** A fix has tied the site to the globe, which must not outrank what anybody has drawn. */
  void tie(Site site, double now) {
    boolean wasEmpty = current.getStamp() == Double.NEGATIVE_INFINITY;
    set(stamped(site, wasEmpty ? -now : Math.nextUp(current.getStamp())));
  }

  boolean yieldsTo(StampedSite other) {
    return other.getStamp() == current.getStamp()
        ? other.getGeoJson().compareTo(current.getGeoJson()) > 0
        : other.getStamp() > current.getStamp();
  }

  /** The site before is remembered too, as a crash may come before the new one is stored. */
  void set(StampedSite next) {
    var stamps = SiteStamps.newBuilder();
    for (StampedSite site : List.of(current, next)) {
      stamps.putStamps(digest(site.getGeoJson()), site.getStamp());
    }
    versionedStore.put(NAME, stamps.build());
    current = next;
  }

  private static StampedSite stamped(Site site, double stamp) {
    return StampedSite.newBuilder().setStamp(stamp).setGeoJson(site.geoJson()).build();
  }

  private static String digest(String text) {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
