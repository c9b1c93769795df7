package org.swarmloc.gateway.sharing;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.sharing.wire.Answer;
import org.swarmloc.gateway.sharing.wire.Text;
import org.swarmloc.gateway.situation.SiteSync;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.StartingSite;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.gateway.storage.StorageException;
import org.swarmloc.protocol.BadInputException;

/**
 * Edits of the site, in a cluster. The swarm puts the latest in force everywhere. If that undoes an
 * edit which its author never had in force, the losing version is kept in a file on every member.
 */
public final class SharedSite {
  /** Answered once the member has tried to store the site in force. */
  private static final Peers.Topic<Text, Answer> STORE =
      new Peers.Topic<>("site.store", Text.parser(), Answer.parser());

  /** Asks whether an edit through that member replaced the site with this tag. */
  private static final Peers.Topic<Text, Answer> REPLACED =
      new Peers.Topic<>("site.replaced", Text.parser(), Answer.parser());

  private static final Peers.Topic<Text, Answer> KEEP =
      new Peers.Topic<>("site.keep", Text.parser(), Answer.parser());

  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** As many as the store keeps versions. */
  private static final int REMEMBERED = 100;

  /** Seconds for which the page tells of a version that lost. */
  private static final double NOTICE = 600;

  private static final String EDITED_NAME = "edited";
  private static final String REPLACED_NAME = "replaced";

  private final Peers peers;
  private final SiteSync siteSync;
  private final Situation situation;
  private final Blobs shelf;
  private final Path directory;
  private final List<String> replaced;
  private volatile BiConsumer<Site, Site> edits = (before, after) -> {};
  private volatile Consumer<Site> losses = lost -> {};

  /** The last edit through this member, while it is in force. */
  private @Nullable TaggedSite edit;

  SharedSite(Peers peers, SiteSync siteSync, Situation situation, Blobs shelf, Path directory) {
    this.peers = peers;
    this.siteSync = siteSync;
    this.situation = situation;
    this.shelf = shelf;
    this.directory = directory;
    replaced = new CopyOnWriteArrayList<>(load(REPLACED_NAME).lines().toList());
    edit = situation.site().tag().equals(load(EDITED_NAME)) ? situation.site() : null;
    peers.serve(REPLACED, (from, tag) -> answer(replaced.contains(tag.getValue())));
    peers.serve(KEEP, (from, site) -> answer(keep(site.getValue())));
    peers.serve(
        STORE,
        (from, nothing) -> {
          siteSync.tick();
          return answer(true);
        });
  }

  /**
   * Puts a site in force, stores it, and waits briefly for the other members to store it too. Empty
   * if the present one's tag is not as expected.
   *
   * @throws StorageException if it is in force but not yet stored
   */
  public Optional<TaggedSite> change(Site site, Predicate<String> expected) {
    return change(site, expected, () -> {});
  }

  /** The same, with a step that runs once the tag is as expected. If it throws, nothing changes. */
  public Optional<TaggedSite> change(Site site, Predicate<String> expected, Runnable first) {
    Predicate<String> begun =
        tag -> {
          if (!expected.test(tag) && siteSync.untiedTag().filter(expected).isEmpty()) {
            return false;
          }
          first.run();
          return noteReplaced(tag);
        };
    Optional<TaggedSite> changed;
    synchronized (this) {
      Site before = situation.site().site();
      changed = siteSync.change(site, begun);
      changed.ifPresent(this::noteEdit);
      changed.ifPresent(after -> edits.accept(before, after.site()));
    }
    changed.ifPresent(it -> peers.askAll(STORE, Text.getDefaultInstance(), TIMEOUT).join());
    return changed;
  }

  /** Sets who hears of each edit through this member, with the site before and after it. */
  public void onEdit(BiConsumer<Site, Site> listener) {
    edits = listener;
  }

  /** Sets who hears of each such version that is undone by an edit which did not know of it. */
  public void onLoss(Consumer<Site> listener) {
    losses = listener;
  }

  /** Looks whether this member's edit has been undone by one that did not know of it. */
  void check() {
    overtaken()
        .filter(mine -> !replaced.contains(mine.tag()))
        .filter(
            mine ->
                peers.askAll(REPLACED, text(mine.tag()), TIMEOUT).join().stream()
                    .noneMatch(Answer::getYes))
        .ifPresent(
            mine -> {
              losses.accept(mine.site());
              keep(mine.site().geoJson());
              peers.tellAll(KEEP, text(mine.site().geoJson()));
            });
  }

  private synchronized Optional<TaggedSite> overtaken() {
    TaggedSite mine = edit;
    TaggedSite inForce = situation.site();
    if (mine == null || mine.tag().equals(inForce.tag())) {
      return Optional.empty();
    }
    if (SiteSync.wasOnlyTied(mine.site(), inForce.site())) {
      noteEdit(inForce);
      return Optional.empty();
    }
    edit = null;
    return Optional.of(mine);
  }

  private boolean keep(String geoJson) {
    String conflict = "the site was edited in two places at once, and the later edit is in force; ";
    try {
      Path file = StartingSite.setAside(geoJson, directory);
      situation
          .faults()
          .announce("site", conflict + "the other is " + file.getFileName() + " in --data", NOTICE);
      return true;
    } catch (BadInputException e) {
      situation.faults().announce("site", conflict + e.getMessage(), NOTICE);
      return false;
    }
  }

  private void noteEdit(TaggedSite site) {
    edit = site;
    shelf.put(EDITED_NAME, ByteString.copyFromUtf8(site.tag()));
  }

  /** Before the edit spreads, as its first effect elsewhere may be that question. */
  private boolean noteReplaced(String tag) {
    if (replaced.size() >= REMEMBERED) {
      replaced.remove(0);
    }
    boolean added = replaced.add(tag);
    shelf.put(REPLACED_NAME, ByteString.copyFromUtf8(String.join("\n", replaced)));
    return added;
  }

  private String load(String name) {
    return shelf.load(name).map(ByteString::toStringUtf8).orElse("");
  }

  private static Text text(String value) {
    return Text.newBuilder().setValue(value).build();
  }

  private static Answer answer(boolean yes) {
    return Answer.newBuilder().setYes(yes).build();
  }
}
