package org.swarmloc.gateway.routes;

import static org.swarmloc.gateway.http.Endpoint.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.sharing.SharedSite;
import org.swarmloc.gateway.situation.SiteInMetres;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.situation.TaggedSite;

/** Excuses one person from "not moving". Whoever may answer that alert may do so. */
public record StandbyRoutes(Situation situation, SharedSite sites) {
  /** An attempt fails only if someone else saves the site in the same moment. */
  private static final int ATTEMPTS = 5;

  public List<Endpoint> endpoints() {
    return List.of(
        api("PUT /nodes/{id}/standby", Role.VIEW, call -> set(call, true))
            .in(Endpoint.Pool.STORAGE),
        api("DELETE /nodes/{id}/standby", Role.VIEW, call -> set(call, false))
            .in(Endpoint.Pool.STORAGE));
  }

  private HttpResponse set(Call call, boolean standby) {
    String node = call.variable();
    if (!situation.knows(node) || node.equals("*")) {
      throw Problem.unknownNode(node);
    }
    for (int i = 0; i < ATTEMPTS; i++) {
      TaggedSite present = situation.site();
      if (present.site().profile(node).standby() == standby
          || sites.change(with(present.site(), node, standby), present.tag()::equals).isPresent()) {
        return Replies.noContent();
      }
    }
    throw Problem.forNow(503, "the site keeps changing");
  }

  private static Site with(Site site, String node, boolean standby) {
    ObjectNode document = SiteInMetres.document(site);
    document.withObjectProperty("nodes").withObjectProperty(node).put("standby", standby);
    return Site.parse("site", document.toString());
  }
}
