package org.swarmloc.gateway.register;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.documents.Lists;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Download;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;

/** {@code /register}. */
public record RegisterRoutes(Register register) {
  private static final int MAX_BODY = 8 << 20;
  private static final int MAX_ENTRY = 64 << 10;

  public List<Endpoint> endpoints() {
    return Stream.of(
            Endpoint.api("GET /register", Role.VIEW, this::list).withQuery("format"),
            Endpoint.api("PUT /register", Role.ADMIN, this::load)
                .withQuery("format")
                .withBody(MAX_BODY),
            Endpoint.api("PATCH /register/{id}", Role.ADMIN, this::change).withBody(MAX_ENTRY),
            Endpoint.api("DELETE /register/{id}", Role.ADMIN, this::delete))
        .map(it -> it.in(Endpoint.Pool.STORAGE))
        .toList();
  }

  private static boolean wantsCsv(Call call) {
    return call.query().oneOf("format", List.of("json", "csv")).orElse("json").equals("csv");
  }

  private HttpResponse list(Call call) {
    Site site = register.site();
    List<ObjectNode> rows =
        site.listedNodes().stream()
            .map(id -> RegisterEntry.document(id, site.profile(id)))
            .toList();
    return wantsCsv(call)
        ? Download.named(
            "register.csv", ContentTypes.TEXT_CSV_UTF8, out -> RegisterFile.write(rows, out))
        : Replies.json(Lists.of(rows, row -> row));
  }

  /** The content tells the format. */
  private HttpResponse load(Call call) {
    List<RegisterFile.Change> rows =
        RegisterFile.read(call.unpackedBody(MAX_BODY), Register.MAX_NODES);
    ObjectNode outcome = register.edit(nodes -> apply(rows, nodes));
    JsonNode rejected = outcome.path("rejected");
    if (!rows.isEmpty() && rejected.size() == rows.size()) {
      throw new Problem(400, "no row is usable; the first: " + rejected.at("/0/reason").asText())
          .withMember("rejected", rejected);
    }
    return Replies.json(outcome);
  }

  private static ObjectNode apply(List<RegisterFile.Change> rows, ObjectNode nodes) {
    ArrayNode rejected = Replies.object().arrayNode();
    Set<String> taken = new HashSet<>();
    int before = nodes.size();
    int altered = 0;
    for (RegisterFile.Change row : rows) {
      String fault =
          taken.contains(row.id())
              ? "an earlier row has the id " + Ids.quote(row.id())
              : row.fault();
      if (fault.isEmpty()) {
        try {
          JsonNode earlier = nodes.path(RegisterEntry.checkedId(row.id()));
          ObjectNode entry = RegisterEntry.changed(earlier, row.members());
          altered += entry.equals(earlier) ? 0 : 1;
          nodes.set(row.id(), entry);
          taken.add(row.id());
        } catch (BadRowException e) {
          fault = e.detail();
        }
      }
      if (!fault.isEmpty()) {
        ObjectNode rejection = rejected.addObject().put("index", row.index()).put("reason", fault);
        if (row.line() > 0) {
          rejection.put("line", row.line());
        }
      }
    }
    int added = nodes.size() - before;
    ObjectNode outcome = Replies.object().put("accepted", taken.size());
    return outcome.put("added", added).put("changed", altered - added).set("rejected", rejected);
  }

  /** A node that is only being heard can be named so too, and is then listed. */
  private HttpResponse change(Call call) {
    String id = call.variable();
    ObjectNode changes = call.jsonObject("{\"name\": \"Ada\", \"team\": \"Red\"}");
    if (!changes.path("id").asText(id).equals(id)) {
      throw new Problem(400, "an id cannot be changed; add the new one, and delete the old");
    }
    try {
      register.edit(
          nodes ->
              nodes.set(
                  RegisterEntry.checkedId(id), RegisterEntry.changed(nodes.path(id), changes)));
    } catch (BadRowException e) {
      throw new Problem(400, e.detail());
    }
    return Replies.json(RegisterEntry.document(id, register.site().profile(id)));
  }

  private HttpResponse delete(Call call) {
    String id = call.variable();
    if (id.equals("*") || !register.edit(nodes -> nodes.remove(id) != null)) {
      throw new Problem(404, "the register has no " + Ids.quote(id));
    }
    return Replies.noContent();
  }
}
