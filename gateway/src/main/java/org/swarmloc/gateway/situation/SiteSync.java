package org.swarmloc.gateway.situation;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.Frame;
import org.swarmloc.estimators.site.LatLon;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.storage.Sites;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.runtime.live.LiveSwarm;

/** Keeps the swarm, the situation and the store on one site. */
public final class SiteSync {
  private final LiveSwarm swarm;
  private final Situation situation;
  private final Sites sites;
  private boolean unsaved;

  /** The origin that a fix gave, while it is in force. A save that knows of none keeps it. */
  private @Nullable LatLon originOfFix;

  /** The tag from before that fix, until the site changes again. */
  private @Nullable String untiedTag;

  public SiteSync(LiveSwarm swarm, Situation situation, Sites sites) {
    this.swarm = swarm;
    this.situation = situation;
    this.sites = sites;
  }

  /**
   * Puts a site in force and stores it. Empty if the present one's tag is not as expected.
   *
   * @throws StorageException if it is in force but not yet stored
   */
  public synchronized Optional<TaggedSite> change(Site site, Predicate<String> expected) {
    follow(true);
    if (!expected.test(situation.site().tag())) {
      return Optional.empty();
    }
    LatLon kept = site.frame().isEmpty() ? originOfFix : null;
    swarm.changeSite(kept == null ? site : site.tiedTo(kept.lat(), kept.lon()));
    follow(false);
    save();
    return Optional.of(situation.site());
  }

  /** The tag of the site in force as it was before a fix tied it, if nothing else has changed. */
  public synchronized Optional<String> untiedTag() {
    return Optional.ofNullable(untiedTag);
  }

  /** Whether all that has changed is that the site is tied to the globe. */
  public static boolean wasOnlyTied(Site before, Site after) {
    return before.frame().isEmpty()
        && after
            .frame()
            .map(Frame::origin)
            .filter(at -> before.tiedTo(at.lat(), at.lon()).geoJson().equals(after.geoJson()))
            .isPresent();
  }

  /** Takes up a site that a fix has tied to the globe, and repeats a save that failed. */
  public synchronized void tick() {
    follow(true);
    try {
      save();
    } catch (StorageException e) {
      situation.faults().report("site", "the site is in force but not stored: " + e.getMessage());
    }
  }

  @SuppressWarnings("ReferenceEquality") // a site is immutable, and replaced when it changes
  private void follow(boolean mayBeByFix) {
    Site inForce = swarm.site();
    if (inForce != situation.site().site()) {
      LatLon origin = inForce.frame().map(Frame::origin).orElse(null);
      boolean tied = mayBeByFix && wasOnlyTied(situation.site().site(), inForce);
      untiedTag = tied ? situation.site().tag() : null;
      originOfFix = tied || Objects.equals(origin, originOfFix) ? origin : null;
      situation.changeSite(inForce);
      unsaved = true;
    }
  }

  private void save() {
    if (unsaved) {
      sites.save(situation.site().site().geoJson(), situation.now());
      unsaved = false;
    }
  }
}
