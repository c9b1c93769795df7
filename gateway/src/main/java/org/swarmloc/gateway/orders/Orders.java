package org.swarmloc.gateway.orders;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.rules.Breaches;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedTable;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.Event;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.wire.NodeStatus;

/**
 * Orders and their confirmations. Each confirmation is a record of its own, so those from both
 * sides of a cut add up. Thread-safe.
 */
public final class Orders {
  /** Orders that may wait for someone at one time. An evacuation is taken all the same. */
  static final int MAX_OPEN = 100;

  /** Past this many, the oldest order that waits for nobody makes room. */
  private static final int MAX_KEPT = 2000;

  private static final Duration LIFETIME = Duration.ofDays(30);

  /** Seconds after which an order raises no more alerts, as the notes of those raised expire. */
  private static final double ALERTING_SPAN = 12 * 3600;

  /** How long a sender waits for its confirmation to be stored. It is queued in any case. */
  private static final long STORE_SECONDS = 2;

  record Confirmation(double time) {}

  private final SharedTable<Order> orders;
  private final SharedTable<Confirmation> confirmations;
  private final Situation situation;
  private final Consumer<Event> events;
  private final Breaches reminders;
  private final Executor writer;

  /** The orders that each node has yet to confirm; null after a change. */
  private @Nullable Map<String, List<Order>> offers;

  private @Nullable Map<String, String> offersAsJson;

  /** The writer is a thread that may wait for the disks. */
  public Orders(
      SharedRecords records,
      Situation situation,
      Consumer<Event> events,
      Breaches reminders,
      Executor writer) {
    this.situation = situation;
    this.events = events;
    this.reminders = reminders;
    this.writer = writer;
    orders = records.table("orders", Order.class, LIFETIME);
    confirmations = records.table("confirmations", Confirmation.class, LIFETIME.multipliedBy(2));
    orders.onChange(key -> changed());
    confirmations.onChange(key -> changed());
  }

  private synchronized void changed() {
    offers = null;
    offersAsJson = null;
  }

  /** Returns once it is on disk. */
  Order give(String type, String text, double within, List<String> nodes) {
    var order =
        new Order(UUID.randomUUID().toString(), type, text, situation.now(), within, nodes, 0);
    if (!type.equals(Order.EVACUATE) && open().size() >= MAX_OPEN) {
      throw new Problem(
          409, "the limit of " + MAX_OPEN + " orders are waiting to be confirmed; withdraw some");
    }
    orders.commit(order.id(), Optional.of(order));
    nodes.forEach(node -> events.accept(event(Event.Type.ORDER, order, node).build()));
    if (orders.all().size() > MAX_KEPT) {
      Set<String> open = open();
      all().stream().filter(it -> !open.contains(it.id())).findFirst().ifPresent(this::drop);
    }
    return order;
  }

  private Set<String> open() {
    return offers().values().stream()
        .flatMap(List::stream)
        .map(Order::id)
        .collect(Collectors.toSet());
  }

  private void drop(Order order) {
    orders.remove(order.id());
    order.nodes().forEach(node -> confirmations.remove(SharedTable.key(order.id(), node)));
  }

  Order withdraw(Order order) {
    Order withdrawn = order.stands() ? order.withdrawnAt(situation.now()) : order;
    orders.commit(order.id(), Optional.of(withdrawn));
    return withdrawn;
  }

  /** Takes a {@code confirm} row, as a {@link RowHandler} does. A repeat changes nothing. */
  public Optional<String> confirm(Measurement row, Consumer<CompletableFuture<?>> writes) {
    String id = row.getConfirm().getOrder();
    Order order = orders.get(id).filter(it -> it.nodes().contains(row.getNode())).orElse(null);
    if (order == null) {
      return Optional.of("the node was given no order with the id " + Ids.quote(id));
    }
    String key = SharedTable.key(id, row.getNode());
    if (confirmations.get(key).isEmpty()) {
      double now = situation.now();
      confirmations.put(key, new Confirmation(now));
      events.accept(
          event(Event.Type.CONFIRMED, order, row.getNode())
              .setValue(Math.rint(now - order.time()))
              .build());
      writes.accept(
          CompletableFuture.runAsync(() -> confirmations.secure(key), writer)
              .orTimeout(STORE_SECONDS, TimeUnit.SECONDS)
              .handle((done, failure) -> true));
    }
    return Optional.empty();
  }

  /** Raises an alert for each node that is late. Call it about once a second. */
  public void tick() {
    double now = situation.now();
    offers()
        .forEach(
            (node, waiting) -> {
              for (Order order : waiting) {
                double age = now - order.time();
                if (age >= order.within()
                    && age < ALERTING_SPAN
                    && reminders.of(order.id(), node).isEmpty()) {
                  reminders.begin(
                      order.id(),
                      event(Event.Type.UNCONFIRMED, order, node).setValue(Math.rint(age)));
                }
              }
            });
  }

  /** Its id is the same on every member, so those that each raise it raise one event. */
  private Event.Builder event(Event.Type type, Order order, String node) {
    String name = SharedTable.key(type.name(), order.id(), node);
    var event = Event.newBuilder().setId(UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString());
    event
        .setType(type)
        .setNode(node)
        .setTime(situation.now())
        .setOrder(order.id())
        .setName(order.type());
    situation
        .nodes()
        .get(node)
        .map(NodeView::status)
        .filter(NodeStatus::hasMeasured)
        .map(NodeStatus::getMeasured)
        .ifPresent(event::setEstimate);
    return order.text().isEmpty() ? event : event.setText(order.text());
  }

  Optional<Order> find(String id) {
    return orders.get(id);
  }

  /** Oldest first. */
  public List<Order> all() {
    return orders.all().values().stream().sorted(Comparator.comparingDouble(Order::time)).toList();
  }

  public Optional<Double> confirmedAt(Order order, String node) {
    return confirmations.get(SharedTable.key(order.id(), node)).map(Confirmation::time);
  }

  /** The orders that a node has yet to confirm, oldest first. */
  public List<Order> waitingFor(String node) {
    return Collections.unmodifiableList(offers().getOrDefault(node, List.of()));
  }

  /** The same as JSON. */
  public ArrayNode offeredTo(String node) {
    return Lists.of(waitingFor(node), Order::document);
  }

  /** The same as text, for every node that has been given an order. */
  public synchronized Map<String, String> offered() {
    if (offersAsJson == null) {
      offersAsJson =
          offers().keySet().stream()
              .collect(
                  Collectors.toUnmodifiableMap(node -> node, node -> offeredTo(node).toString()));
    }
    return offersAsJson;
  }

  private synchronized Map<String, List<Order>> offers() {
    if (offers == null) {
      offers = new HashMap<>();
      for (Order order : all()) {
        for (String node : order.nodes()) {
          List<Order> waiting = offers.computeIfAbsent(node, it -> new ArrayList<>());
          if (order.stands() && confirmedAt(order, node).isEmpty()) {
            waiting.add(order);
          }
        }
      }
    }
    return offers;
  }
}
