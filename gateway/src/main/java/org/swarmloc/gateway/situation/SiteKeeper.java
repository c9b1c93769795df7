package org.swarmloc.gateway.situation;

import java.util.Optional;
import java.util.function.Predicate;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.storage.Sites;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.runtime.live.LiveSwarm;

/** Keeps the swarm, the situation and the store on one site. */
public final class SiteKeeper {
  private final LiveSwarm swarm;
  private final Situation situation;
  private final Sites sites;
  private boolean unsaved;

  public SiteKeeper(LiveSwarm swarm, Situation situation, Sites sites) {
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
    follow();
    if (!expected.test(situation.site().tag())) {
      return Optional.empty();
    }
    swarm.changeSite(site);
    follow();
    save();
    return Optional.of(situation.site());
  }

  /** Takes up a site that a fix has tied to the globe, and repeats a save that failed. */
  public synchronized void tick() {
    follow();
    try {
      save();
    } catch (StorageException e) {
      situation.faults().report("site", "the site is in force but not stored: " + e.getMessage());
    }
  }

  @SuppressWarnings("ReferenceEquality") // a site is immutable, and replaced when it changes
  private void follow() {
    Site inForce = swarm.site();
    if (inForce != situation.site().site()) {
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
