package org.swarmloc.gateway.situation;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.gateway.storage.Store;
import org.swarmloc.protocol.text.TextInput;

/**
 * Chooses between the site that a server is started with and the one that it has stored: whichever
 * changed last. The file is never written, and a stored site that loses is put in a file of its
 * own.
 */
public final class StartingSite {
  private static final Logger LOG = LoggerFactory.getLogger(StartingSite.class);

  /** The name under which the tag of the last file to be given is kept. */
  private static final String LAST_GIVEN = "given";

  private StartingSite() {}

  public static Site choose(Optional<Site> given, Store store, Path directory, double now) {
    Optional<TaggedSite> stored =
        store.sites().current().map(text -> TaggedSite.of(Site.parse("the stored site", text)));
    if (given.isEmpty()) {
      return stored.map(TaggedSite::site).orElseGet(Site::empty);
    }
    Blobs shelf = store.blobs("site");
    String tag = TaggedSite.of(given.get()).tag();
    String lastTag = shelf.load(LAST_GIVEN).map(ByteString::toStringUtf8).orElse("");
    Optional<Site> edited =
        stored
            .filter(it -> !it.tag().equals(tag) && !it.tag().equals(lastTag))
            .map(TaggedSite::site);
    if (edited.isPresent() && tag.equals(lastTag)) {
      LOG.info("Using the site that this server saved, which is newer than the --site file");
      return edited.get();
    }
    edited.ifPresent(
        site ->
            LOG.warn(
                "The --site file is new, and replaces the site that this server saved; that is now {}",
                setAside(site.geoJson(), directory)));
    store.sites().save(given.get().geoJson(), now);
    shelf.put(LAST_GIVEN, ByteString.copyFromUtf8(tag));
    store.flush();
    return given.get();
  }

  /** Writes a site that has lost to a new file, and gives its path. */
  public static synchronized Path setAside(String geoJson, Path directory) {
    Path file = directory.resolve("replaced-site-1.geojson");
    for (int number = 2; Files.exists(file); number++) {
      file = directory.resolve("replaced-site-" + number + ".geojson");
    }
    try {
      Files.writeString(file, geoJson + "\n");
    } catch (IOException e) {
      throw TextInput.failure(file.toString(), e);
    }
    return file;
  }
}
