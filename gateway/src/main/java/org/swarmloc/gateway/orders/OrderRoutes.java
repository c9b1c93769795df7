package org.swarmloc.gateway.orders;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.swarmloc.estimators.site.NodeKind;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.documents.Numbers;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Query;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.wire.NodeStatus;

/** {@code /orders}, and each node's share of them. */
public record OrderRoutes(Orders orders, Situation situation) {
  private static final int MAX_TEXT = 500;
  private static final int MAX_NODES = 2000;
  private static final int MAX_BODY = 512 << 10;

  /** Seconds to confirm in, unless the order says otherwise, and the most that it may say. */
  private static final double WITHIN = 30;

  private static final int MAX_WITHIN = 3600;

  private static final List<String> MEMBERS = List.of("type", "text", "nodes", "team", "within");

  /** An order does not queue behind exports. */
  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.api("POST /orders", Role.VIEW, this::give)
            .withBody(MAX_BODY)
            .in(Endpoint.Pool.INGEST),
        Endpoint.api("GET /orders", Role.VIEW, this::list).withQuery("from", "to"),
        Endpoint.api("GET /orders/{id}", Role.VIEW, call -> Replies.json(document(find(call)))),
        Endpoint.api("DELETE /orders/{id}", Role.VIEW, this::withdraw).in(Endpoint.Pool.INGEST),
        Endpoint.api(
            "GET /nodes/{id}/orders",
            Role.ANY,
            call -> Replies.json(orders.offeredTo(call.variable()))));
  }

  private HttpResponse give(Call call) {
    ObjectNode body = call.jsonObject("{\"type\": \"check-in\", \"team\": \"Red\"}");
    // A misspelt "team" would otherwise send the order to everyone.
    body.fieldNames()
        .forEachRemaining(
            name ->
                require(
                    MEMBERS.contains(name),
                    "unknown member "
                        + Ids.quote(name)
                        + "; an order takes "
                        + String.join(", ", MEMBERS)));
    String type = body.path("type").asText("");
    require(
        Order.TYPES.contains(type),
        "type is " + Ids.quote(type) + "; it must be one of: " + String.join(", ", Order.TYPES));
    requireRole(call, type);
    require(!body.path("text").isContainerNode(), "text must be text");
    String text = Ids.trim(body.path("text").asText(""));
    require(
        text.length() <= MAX_TEXT, "text is longer than the limit of " + MAX_TEXT + " characters");
    require(!text.isEmpty() || !type.equals(Order.MESSAGE), "a message needs a text");
    double within = body.has("within") ? body.path("within").asDouble(0) : WITHIN;
    require(within >= 1 && within <= MAX_WITHIN, "within must be 1 to " + MAX_WITHIN + " seconds");
    Order order = orders.give(type, text, within, recipients(body));
    return Replies.json(document(order))
        .withStatus(201)
        .addHeader(RawHeader.create("Location", "/api/v1/orders/" + order.id()));
  }

  private static void requireRole(Call call, String type) {
    if (type.equals(Order.EVACUATE) && call.role() != Role.ADMIN) {
      throw new Problem(
          403, "an evacuation needs the admin role, and the token has " + call.role().word());
    }
  }

  private List<String> recipients(ObjectNode body) {
    require(!(body.has("nodes") && body.has("team")), "give nodes or team, not both");
    Set<String> nodes = new TreeSet<>();
    if (body.has("nodes")) {
      require(
          body.path("nodes").isArray() && !body.path("nodes").isEmpty(),
          "nodes must be a list of at least one id");
      body.path("nodes").forEach(id -> nodes.add(Ids.trim(id.asText())));
      nodes.forEach(id -> require(situation.knows(id), "no node has the id " + Ids.quote(id)));
    } else if (body.has("team")) {
      String team = Ids.trim(body.path("team").asText());
      nodes.addAll(
          present(
              it ->
                  it.kind() != NodeKind.ASSET
                      && it.team().filter(team::equalsIgnoreCase).isPresent()));
      require(!nodes.isEmpty(), "nobody is in the team " + Ids.quote(team));
    } else {
      nodes.addAll(present(it -> it.kind() == NodeKind.PERSON));
      require(
          !nodes.isEmpty(),
          "no node is of the kind person; say who is in the register, or give nodes");
    }
    require(
        nodes.size() <= MAX_NODES,
        "that is more than the limit of " + MAX_NODES + " nodes for one order");
    return List.copyOf(nodes);
  }

  /** Those who are listed or have been heard, less those who have signed off. */
  private Set<String> present(Predicate<NodeProfile> wanted) {
    Site site = situation.site().site();
    Set<String> ids = new HashSet<>(site.listedNodes());
    for (NodeView node : situation.nodes().all().nodes()) {
      if (node.status().getPresence() == NodeStatus.Presence.LEFT) {
        ids.remove(node.id());
      } else {
        ids.add(node.id());
      }
    }
    ids.removeIf(id -> !wanted.test(site.profile(id)));
    return ids;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new Problem(400, otherwise);
    }
  }

  private HttpResponse list(Call call) {
    Query.Span span = call.query().span();
    List<Order> found =
        orders.all().stream()
            .filter(it -> it.time() >= span.from() && it.time() <= span.to())
            .toList();
    return Replies.json(Lists.of(found, this::document));
  }

  private Order find(Call call) {
    return orders
        .find(call.variable())
        .orElseThrow(() -> new Problem(404, "no order has the id " + Ids.quote(call.variable())));
  }

  private HttpResponse withdraw(Call call) {
    Order order = find(call);
    requireRole(call, order.type());
    return Replies.json(document(orders.withdraw(order)));
  }

  private ObjectNode document(Order order) {
    ObjectNode json = order.document().put("within", order.within());
    ArrayNode waiting = json.putArray("waiting");
    ArrayNode confirmed = json.putArray("confirmed");
    ObjectNode times = json.putObject("confirmed_at");
    for (String node : order.nodes()) {
      Optional<Double> time = orders.confirmedAt(order, node);
      (time.isPresent() ? confirmed : waiting).add(node);
      time.ifPresent(it -> times.set(node, Numbers.seconds(it)));
    }
    return order.stands() ? json : json.set("withdrawn_at", Numbers.seconds(order.withdrawn()));
  }
}
