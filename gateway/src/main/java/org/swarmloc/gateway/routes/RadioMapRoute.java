package org.swarmloc.gateway.routes;

import static org.swarmloc.gateway.access.Role.VIEW;
import static org.swarmloc.gateway.http.Endpoint.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.swarmloc.estimators.RadioMap;
import org.swarmloc.estimators.maps.radio.Lattice;
import org.swarmloc.estimators.maps.radio.PlanMaps;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.http.Call;
import org.swarmloc.gateway.http.Endpoint;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.http.Replies;
import org.swarmloc.gateway.radio.RadioMapHolder;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.protocol.text.Ids;

/** One floor of the radio map, for a heat layer. */
public record RadioMapRoute(RadioMapHolder maps, Situation situation) {
  private static final int HIGHEST_FLOOR = 1000;

  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  public List<Endpoint> endpoints() {
    return List.of(
        api("GET /radio-map", VIEW, this::floor)
            .withQuery("floor", "source")
            .in(Endpoint.Pool.STORAGE));
  }

  private HttpResponse floor(Call call) {
    double floor = call.query().number("floor", -HIGHEST_FLOOR, HIGHEST_FLOOR).orElse(0.0);
    if (floor != Math.rint(floor)) {
      throw new Problem(400, "floor must be a whole number");
    }
    Optional<String> source = call.query().text("source");
    Optional<RadioMap> given = maps.current();
    Optional<SignalModel> map = given.isPresent() ? given.map(SignalModel::of) : fromPlan();
    if (source.isPresent() && map.filter(it -> it.knows(source.get())).isEmpty()) {
      throw new Problem(404, "the radio map has no source " + Ids.quote(source.get()));
    }
    ObjectNode json = Replies.object().put("floor", (int) floor);
    json.put("basis", given.isPresent() ? "measured" : map.isPresent() ? "model" : "none");
    map.ifPresent(it -> json.put("spacing", it.lattice().spacing()));
    ArrayNode cells = json.putArray("cells");
    map.ifPresent(it -> addCells(it, (int) floor, source, cells));
    return Replies.json(json);
  }

  /** It is built when first asked for, which on a small site is worth a short wait. */
  private Optional<SignalModel> fromPlan() {
    Site site = situation.site().site();
    double height = site.profile("*").height();
    while (PlanMaps.isWorthWaitingFor(site, height) && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    Optional<SignalModel> map = PlanMaps.of(site, height);
    if (map.isEmpty() && site.anchors().stream().anyMatch(it -> it.position().isPresent())) {
      throw Problem.forNow(503, "the signal map is being built from the plan");
    }
    return map;
  }

  private static void addCells(
      SignalModel map, int floor, Optional<String> source, ArrayNode cells) {
    Lattice lattice = map.lattice();
    for (int cell = 0; cell < lattice.size(); cell++) {
      double level =
          source.isEmpty()
              ? map.strongest(cell)
              : map.level(source.get(), cell).map(SignalModel.Level::mean).orElse(Double.NaN);
      if (lattice.floor(cell) == floor && Double.isFinite(level)) {
        cells
            .addArray()
            .add(rounded(lattice.x(cell)))
            .add(rounded(lattice.y(cell)))
            .add(Math.round(level))
            .add(rounded(map.weakness(cell)));
      }
    }
  }

  private static double rounded(double value) {
    return Math.round(100 * value) / 100.0;
  }
}
