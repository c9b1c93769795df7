package org.swarmloc.runtime.live;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Tenant;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.node.Address;
import org.swarmloc.runtime.node.Noticeboard;
import org.swarmloc.runtime.node.Router;
import org.swarmloc.runtime.wire.Acquaintances;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.Bulletin;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Rouse;

/** Makes live entities, and passes their notices to the listener, the vault and other members. */
final class LiveHost implements Tenant {
  private static final Logger LOG = LoggerFactory.getLogger(LiveHost.class);

  /** An entity this far behind its peers does better to lose some of their ranges. */
  private static final int MAIL_LIMIT = 4096;

  private static final String ACQUAINTANCES = "members";

  private final boolean clustered;
  private final Audience audience;
  private final Surroundings surroundings;
  private final Shelf shelf;
  private final Vault vault;
  private final Courier courier;
  private final Newsroom newsroom;
  private final LongSupplier seeds;
  private final Workload workload = new Workload();
  private final Map<Address, Resident> residents = new ConcurrentHashMap<>();

  /** The last statuses of the nodes that run here and are present. */
  private final Map<String, NodeStatus> present = new ConcurrentHashMap<>();

  /** Of a lone server, which needs no courier. */
  private final AtomicInteger inFlight = new AtomicInteger();

  private volatile Site site;

  LiveHost(
      Site site,
      FilterFactory filter,
      LiveSettings settings,
      SwarmListener listener,
      Shelf shelf,
      Courier courier,
      Newsroom newsroom,
      LongSupplier seeds) {
    this.seeds = seeds;
    this.site = site;
    this.clustered = settings.cluster().isPresent();
    this.audience = new Audience(listener);
    this.surroundings = new Surroundings(this::site, filter, new Noticeboard(), settings::now);
    this.shelf = shelf;
    this.vault = new Vault(clustered, shelf, surroundings.noticeboard(), audience::fail);
    this.courier = courier;
    this.newsroom = newsroom;
    vault.all().forEach(this::showAnchor);
  }

  Site site() {
    return site;
  }

  void setSite(Site changed) {
    if (changed != site) {
      site = changed;
    }
  }

  Vault vault() {
    return vault;
  }

  Workload workload() {
    return workload;
  }

  int inFlight() {
    return clustered ? courier.rows() : inFlight.get();
  }

  void addInFlight(int rows) {
    inFlight.addAndGet(rows);
  }

  @Override
  public Stage stageFor(Address entity) {
    var resident = new Resident(entity, surroundings, seeds.getAsLong(), vault.get(entity));
    residents.put(entity, resident);
    return resident;
  }

  @Override
  public int mailLimit() {
    return MAIL_LIMIT;
  }

  @Override
  public void accept(Notice notice) {
    switch (notice.getBodyCase()) {
      case TAKEN -> {
        workload.add(notice.getTaken());
        inFlight.addAndGet(clustered ? 0 : -notice.getTaken());
      }
      case RECEIPT -> {
        if (!courier.take(notice.getReceipt())) {
          share(notice);
        }
      }
      case NODE -> {
        NodeStatus status = notice.getNode();
        present.compute(
            status.getId(),
            (id, last) -> status.getPresence() == NodeStatus.Presence.PRESENT ? status : null);
        vault.noteTended(status.getId(), now());
        audience.tell(to -> to.node(status));
        share(notice);
      }
      case ANCHOR -> {
        show(notice.getAnchor());
        share(notice);
      }
      case FORGOTTEN -> {
        present.remove(notice.getFrom());
        audience.tell(to -> to.forgotten(notice.getFrom()));
        share(notice);
      }
      case CHECKPOINT -> {
        vault.put(notice.getCheckpoint(), now());
        share(notice);
      }
      case HISTORY -> audience.tell(to -> to.history(notice.getHistory()));
      case FAILURE -> audience.fail(notice.getFrom(), notice.getFailure());
      default -> throw new IllegalArgumentException("unexpected notice " + notice.getBodyCase());
    }
  }

  private void share(Notice notice) {
    if (clustered) {
      newsroom.add(notice);
    }
  }

  /** Takes what another member's entities have said. */
  void read(String from, Bulletin bulletin) {
    double now = now();
    bulletin.getReceiptsList().forEach(courier::take);
    for (Checkpoint checkpoint : bulletin.getCheckpointsList()) {
      if (!residents.containsKey(Address.of(checkpoint))) {
        vault.put(checkpoint, now);
      }
    }
    for (Checkpoint copy : bulletin.getCopiesList()) {
      if (!residents.containsKey(Address.of(copy)) && vault.putIfNewer(copy, now)) {
        showAnchor(copy);
        if (copy.hasNode() && !Vault.isPresent(copy)) {
          audience.tell(to -> to.nodeElsewhere(copy.getNode().getStatus(), from));
        }
      }
    }
    for (NodeStatus status : bulletin.getNodesList()) {
      if (!residents.containsKey(Address.node(status.getId()))) {
        vault.noteTended(status.getId(), now);
        audience.tell(to -> to.nodeElsewhere(status, from));
      }
    }
    bulletin.getAnchorsList().forEach(this::show);
    bulletin.getForgottenList().forEach(node -> audience.tell(to -> to.forgotten(node)));
  }

  /** Starts the nodes that are present, and that no member seems to run. */
  void rouseUntended(Consumer<Envelope> wire) {
    for (Address node : vault.untended(now())) {
      wire.accept(node.envelope().setRouse(Rouse.getDefaultInstance()).build());
    }
  }

  /** All that another member may have missed. Each status is read only when its turn comes. */
  Iterator<Notice> briefing() {
    return Stream.concat(
            present.values().stream().map(status -> Notice.newBuilder().setNode(status).build()),
            vault.all().stream().map(copy -> Notice.newBuilder().setCheckpoint(copy).build()))
        .iterator();
  }

  private void showAnchor(Checkpoint checkpoint) {
    if (checkpoint.hasAnchor() && Router.isAnchor(site, checkpoint.getId())) {
      show(checkpoint.getAnchor().getStatus());
    }
  }

  private void show(AnchorStatus status) {
    surroundings.noticeboard().pin(status);
    audience.tell(to -> to.anchor(status));
  }

  @Override
  public CompletionStage<?> release(Address entity) {
    residents.remove(entity);
    if (!entity.isAnchor()) {
      present.remove(entity.id());
    }
    return clustered ? newsroom.whenDelivered() : CompletableFuture.completedFuture(true);
  }

  /** Saves each entity, and sends it as a rival to whichever member runs it next. */
  @Override
  public void evicted(boolean still) {
    for (var entry : residents.entrySet()) {
      Address entity = entry.getKey();
      if (still) {
        saveLast(entity, entry.getValue());
      }
      if (clustered) {
        vault.get(entity).ifPresent(courier::sendRival);
      }
    }
    residents.clear();
    present.clear();
  }

  /** Its last batch may have had effects that were never carried out, so the life ends here. */
  private void saveLast(Address entity, Resident resident) {
    var effects = new Effects(entity.id());
    try {
      resident.handOver(effects);
    } catch (RuntimeException e) {
      LOG.warn("{} keeps its last checkpoint: {}", Ids.quote(entity.id()), e.toString());
    }
    for (Notice notice : effects.notices()) {
      if (notice.hasCheckpoint()) {
        vault.put(notice.getCheckpoint().toBuilder().setWhole(false).build(), now());
      } else {
        accept(notice);
      }
    }
  }

  @Override
  public Member.Load load() {
    return new Member.Load(present.size(), workload.rowsPerSecond(), inFlight());
  }

  @Override
  public List<String> acquaintances() {
    return shelf
        .take(ACQUAINTANCES, Acquaintances.parser())
        .<List<String>>map(Acquaintances::getAddressesList)
        .orElse(List.of());
  }

  @Override
  public void remember(List<String> acquaintances) {
    shelf.put(ACQUAINTANCES, Acquaintances.newBuilder().addAllAddresses(acquaintances).build());
  }

  private double now() {
    return surroundings.clock().getAsDouble();
  }
}
