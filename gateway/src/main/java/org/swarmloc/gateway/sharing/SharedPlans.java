package org.swarmloc.gateway.sharing;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import org.swarmloc.gateway.sharing.wire.Answer;
import org.swarmloc.gateway.sharing.wire.Catalogue;
import org.swarmloc.gateway.sharing.wire.Plan;
import org.swarmloc.gateway.sharing.wire.Text;
import org.swarmloc.gateway.situation.EntityTag;
import org.swarmloc.gateway.storage.Blobs;
import org.swarmloc.gateway.storage.FloorPictures;
import org.swarmloc.gateway.storage.Store;

/**
 * The floors' pictures, on every member, by floor or by revision. For each id, the last save or
 * deletion wins.
 */
public final class SharedPlans {
  private static final Peers.Topic<Text, Catalogue> LIST =
      new Peers.Topic<>("plans.list", Text.parser(), Catalogue.parser());
  private static final Peers.Topic<Text, Plan> FETCH =
      new Peers.Topic<>("plans.fetch", Text.parser(), Plan.parser());

  /** Answered once the member has fetched what is new in the catalogue. */
  private static final Peers.Topic<Catalogue, Answer> OFFER =
      new Peers.Topic<>("plans.offer", Catalogue.parser(), Answer.parser());

  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  /** The largest picture takes this long at 1 Mbit/s. */
  private static final Duration FETCH_TIMEOUT = Duration.ofSeconds(90);

  private static final Comparator<Plan> BY_AGE =
      Comparator.comparingDouble(Plan::getStamp).thenComparing(Plan::getTag);

  private final Peers peers;
  private final Store store;
  private final Blobs shelf;
  private final DoubleSupplier clock;
  private final boolean copying;
  private final Map<String, Plan> versions = new ConcurrentHashMap<>();

  /** Members that share a database need no copying. */
  SharedPlans(Peers peers, Store store, boolean copying, DoubleSupplier clock) {
    this.peers = peers;
    this.store = store;
    this.shelf = store.blobs("plans");
    this.copying = copying;
    this.clock = clock;
    recall();
    peers.serve(LIST, (from, nothing) -> catalogue());
    peers.serve(FETCH, (from, floor) -> whole(floor.getValue()));
    peers.serve(OFFER, (from, theirs) -> Answer.newBuilder().setYes(take(from, theirs)).build());
  }

  /** A picture whose version was never stored is older than any other. */
  private void recall() {
    for (var stored : shelf.loadAll().entrySet()) {
      try {
        versions.put(stored.getKey(), Plan.parseFrom(stored.getValue()));
      } catch (InvalidProtocolBufferException e) {
        shelf.delete(stored.getKey());
      }
    }
    for (String floor : store.pictures().ids()) {
      versions.computeIfAbsent(floor, it -> planOf(find(floor)).clearContent().build());
    }
  }

  public Optional<FloorPictures.Picture> find(String floor) {
    return store.pictures().find(floor);
  }

  /** Saves a picture, or deletes it if empty. Waits briefly for the other members to do so too. */
  public void change(String floor, Optional<FloorPictures.Picture> picture) {
    synchronized (this) {
      double last = versions.getOrDefault(floor, Plan.getDefaultInstance()).getStamp();
      put(
          floor,
          planOf(picture).setStamp(Math.max(clock.getAsDouble(), Math.nextUp(last))).build());
    }
    if (copying) {
      peers.askAll(OFFER, catalogue(), TIMEOUT).join();
    }
  }

  /** The ids of the pictures that were last saved before a time. */
  Set<String> savedBefore(double time) {
    Set<String> ids = new HashSet<>();
    versions.forEach(
        (id, plan) -> {
          if (!plan.getTag().isEmpty() && plan.getStamp() < time) {
            ids.add(id);
          }
        });
    return ids;
  }

  /** Says whether this member now has all that the other has. */
  boolean readFrom(String member) {
    return !copying
        || peers
            .ask(member, LIST, Text.getDefaultInstance(), TIMEOUT)
            .join()
            .map(theirs -> take(member, theirs))
            .orElse(false);
  }

  private boolean take(String member, Catalogue theirs) {
    for (var offered : theirs.getFloorsMap().entrySet()) {
      String floor = offered.getKey();
      if (isNewer(floor, offered.getValue())) {
        Text question = Text.newBuilder().setValue(floor).build();
        Optional<Plan> plan = peers.ask(member, FETCH, question, FETCH_TIMEOUT).join();
        if (plan.isEmpty()) {
          return false;
        }
        put(floor, plan.get());
      }
    }
    return true;
  }

  private boolean isNewer(String floor, Plan plan) {
    return BY_AGE.compare(plan, versions.getOrDefault(floor, Plan.getDefaultInstance())) > 0;
  }

  private synchronized void put(String floor, Plan plan) {
    if (!isNewer(floor, plan)) {
      return;
    }
    if (plan.getTag().isEmpty()) {
      store.pictures().delete(floor);
    } else {
      store
          .pictures()
          .save(floor, new FloorPictures.Picture(plan.getMediaType(), plan.getContent()));
    }
    Plan version = plan.toBuilder().clearContent().build();
    versions.put(floor, version);
    shelf.put(floor, version.toByteString());
    store.flush();
  }

  private Catalogue catalogue() {
    return Catalogue.newBuilder().putAllFloors(versions).build();
  }

  private synchronized Plan whole(String floor) {
    return planOf(find(floor))
        .setStamp(versions.getOrDefault(floor, Plan.getDefaultInstance()).getStamp())
        .build();
  }

  private static Plan.Builder planOf(Optional<FloorPictures.Picture> picture) {
    var plan = Plan.newBuilder();
    picture.ifPresent(
        it ->
            plan.setTag(EntityTag.of(it.bytes().toByteArray()))
                .setMediaType(it.mediaType())
                .setContent(it.bytes()));
    return plan;
  }
}
