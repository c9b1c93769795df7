package org.swarmloc.gateway.situation;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.swarmloc.estimators.site.Site;

/** A site, and the entity tag that names this version of it. */
public record TaggedSite(Site site, String tag) {
  public static TaggedSite of(Site site) {
    return new TaggedSite(site, EntityTag.of(site.geoJson().getBytes(UTF_8)));
  }
}
