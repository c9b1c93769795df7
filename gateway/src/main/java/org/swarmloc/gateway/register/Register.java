package org.swarmloc.gateway.register;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Stream;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedSite;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.gateway.situation.SiteInMetres;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;
import org.swarmloc.protocol.text.Ids;

/**
 * Edits the site's {@code nodes}. A site is replaced whole, so each node's last edit is also kept
 * by itself. With those, the edits on the losing side of a cut are made again. Thread-safe.
 */
public final class Register {
  static final int MAX_NODES = 20_000;

  /** The longest cut after which edits still merge. */
  private static final Duration LIFETIME = Duration.ofDays(7);

  /** Seconds after a site has lost, in which the other side's edits arrive. */
  private static final double SETTLING = 3;

  /** A node's entry as JSON; empty if it was deleted. */
  record Edit(String entry) {}

  private record Loss(Site site, double time) {}

  private final Situation situation;
  private final SharedSite site;
  private final SharedTable<Edit> edits;
  private final Queue<Loss> losses = new ConcurrentLinkedQueue<>();

  public Register(Situation situation, SharedSite site, SharedRecords records) {
    this.situation = situation;
    this.site = site;
    edits = records.table("register", Edit.class, LIFETIME);
    site.onEdit(this::noteEdits);
    site.onLoss(lost -> losses.add(new Loss(lost, situation.now())));
  }

  Site site() {
    return situation.site().site();
  }

  /**
   * Has a function change the nodes, again if the site changes meanwhile, and stores the result.
   */
  synchronized <T> T edit(Function<ObjectNode, T> change) {
    while (true) {
      TaggedSite before = situation.site();
      ObjectNode document = SiteInMetres.document(before.site());
      JsonNode earlier = document.path("nodes");
      ObjectNode nodes = nodesOf(document);
      T result = change.apply(nodes);
      if (nodes.equals(earlier) || (nodes.isEmpty() && !earlier.isObject())) {
        return result;
      }
      if (nodes.size() > Math.max(earlier.size(), MAX_NODES + (nodes.has("*") ? 1 : 0))) {
        throw new Problem(413, "the register would pass its limit of " + MAX_NODES + " nodes");
      }
      document.set("nodes", nodes);
      if (site.change(Site.parse("site", document.toString()), before.tag()::equals).isPresent()) {
        return result;
      }
    }
  }

  /** A copy, with the ids as the site's reader has them. */
  private static ObjectNode nodesOf(ObjectNode document) {
    ObjectNode nodes = Replies.object();
    document.path("nodes").forEachEntry((id, entry) -> nodes.set(Ids.trim(id), entry));
    return nodes;
  }

  private void noteEdits(Site before, Site after) {
    ObjectNode was = nodesOf(SiteInMetres.document(before));
    ObjectNode is = nodesOf(SiteInMetres.document(after));
    Stream.concat(was.propertyStream(), is.propertyStream())
        .map(Map.Entry::getKey)
        .distinct()
        .filter(id -> !was.path(id).equals(is.path(id)))
        .forEach(id -> edits.put(id, new Edit(is.path(id).toString())));
  }

  /** Makes again the edits that only a lost site has. Call it about once a second; it waits. */
  public void tick() {
    Loss loss = losses.peek();
    if (loss != null && Math.abs(situation.now() - loss.time()) >= SETTLING) {
      losses.remove();
      ObjectNode lost = nodesOf(SiteInMetres.document(loss.site()));
      edit(
          nodes -> {
            edits.all().forEach((id, edit) -> redo(id, edit, lost.path(id), nodes));
            return true;
          });
    }
  }

  private static void redo(String id, Edit last, JsonNode lost, ObjectNode nodes) {
    if (!last.entry().equals(lost.toString())) {
      return;
    }
    if (lost.isMissingNode()) {
      nodes.remove(id);
    } else {
      nodes.set(id, lost);
    }
  }
}
