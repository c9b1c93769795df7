package org.swarmloc.gateway.routes;

import static org.swarmloc.gateway.access.Role.VIEW;
import static org.swarmloc.gateway.http.Endpoint.api;
import static org.swarmloc.gateway.http.Replies.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.gateway.documents.SwarmDocuments;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.situation.NodeTable;
import org.swarmloc.gateway.situation.NodeView;
import org.swarmloc.runtime.live.LiveSwarm;

/** Where everyone is now. */
public record SwarmRoutes(
    NodeTable nodes, LiveSwarm swarm, DoubleSupplier clock, SwarmDocuments documents) {
  public List<Endpoint> endpoints() {
    return List.of(
        api("GET /nodes", VIEW, this::list).withQuery(NodeFilter.PARAMETERS),
        api("GET /nodes/{id}", VIEW, this::node),
        api("GET /anchors", VIEW, call -> json(documents.anchors())),
        api("GET /links", VIEW, call -> json(documents.links())),
        api("GET /rollcall", VIEW, call -> json(documents.rollCall())));
  }

  private HttpResponse list(Call call) {
    Predicate<JsonNode> wanted = NodeFilter.of(call.query());
    return json(documents.nodes(nodes.inIdOrder()).removeIf(wanted.negate()));
  }

  private HttpResponse node(Call call) {
    String id = call.variable();
    return json(
        documents.nodeWithSources(
            nodes.get(id).or(() -> stranger(id)).orElseThrow(() -> Problem.unknownNode(id))));
  }

  private Optional<NodeView> stranger(String id) {
    return swarm.stranger(id).map(it -> NodeView.ofStranger(it, clock.getAsDouble()));
  }
}
