package org.swarmloc.gateway.alerts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Event;
import org.swarmloc.runtime.wire.NodeStatus;

/** Alerts in virtual time, with one node at a time whose estimate has an honest, lasting error. */
final class Scene {
  /** Seconds over which an error persists. */
  private static final double PERSISTENCE = 5;

  final List<Event> events = new ArrayList<>();
  final MapBlobs shelf = new MapBlobs(new HashMap<>());
  Alerts alerts;
  String node = "p";
  int floor;
  double rhythm;
  double now = 1e9;
  private final Random random;
  private final Map<String, NodeStatus> statuses = new HashMap<>();
  private Site site;
  private double errorX;
  private double errorY;
  private NodeStatus last;

  Scene(long seed, String... features) {
    random = new Random(seed);
    site = site(features);
    restart(0);
  }

  /** A square of 10 m from (west, 0). */
  static String square(String kind, String id, double west, String more) {
    String ring =
        "[W,0],[E,0],[E,10],[W,10],[W,0]".replace("W", "" + west).replace("E", "" + (west + 10));
    return area(kind, id, "[" + ring + "]", more);
  }

  static String area(String kind, String id, String rings, String more) {
    return "{'type':'Feature','properties':{'kind':'%s','id':'%s'%s},'geometry':{'type':'Polygon','coordinates':[%s]}}"
        .formatted(kind, id, more, rings);
  }

  static Site site(String... features) {
    String text =
        "{'type':'FeatureCollection','units':'m','nodes':{'p':{'kind':'person'},'pallet':{'kind':'asset'}},'features':[%s]}"
            .formatted(String.join(",", features));
    return Site.parse("test", text.replace('\'', '"'));
  }

  void redraw(String... features) {
    site = site(features);
    alerts.changeSite(site);
  }

  void restart(double stop) {
    now += stop;
    alerts = new Alerts(site, AlertSettings.DEFAULTS, events::add, shelf, now);
  }

  Estimate estimate(double x, double y, double sigma) {
    var estimate = Estimate.newBuilder().setNode(node).setTime(now).setX(x).setY(y).setFloor(floor);
    return estimate.setCovXx(sigma * sigma).setCovYy(sigma * sigma).build();
  }

  void report(double x, double y, double sigma) {
    last =
        NodeStatus.newBuilder()
            .setId(node)
            .setLastHeard(now)
            .setEstimate(estimate(x, y, sigma))
            .setMeasured(estimate(x, y, sigma))
            .setRhythm(rhythm)
            .build();
    observe(last);
  }

  void observe(NodeStatus status) {
    statuses.put(status.getId(), status);
    alerts.observe(status, now);
  }

  RollCall rollCall() {
    return alerts.rollCall(List.copyOf(statuses.values()), now);
  }

  /** Reports twice a second from y = 5, at an x that depends on the seconds gone by. */
  void move(double seconds, double sigma, DoubleFunction<Double> x) {
    double kept = Math.exp(-0.5 / PERSISTENCE);
    for (int i = 0; i < 2 * seconds; i++) {
      now += 0.5;
      errorX = kept * errorX + Math.sqrt(1 - kept * kept) * random.nextGaussian();
      errorY = kept * errorY + Math.sqrt(1 - kept * kept) * random.nextGaussian();
      report(x.apply(i / 2.0) + sigma * errorX, 5 + sigma * errorY, sigma);
      alerts.tick(now);
    }
  }

  void rest(double seconds, double sigma, double x) {
    move(seconds, sigma, time -> x);
  }

  /** The swarm goes on giving the node's last position, though nothing is heard. */
  void silence(int seconds) {
    for (int i = 0; i < seconds; i++) {
      alerts.observe(last, ++now);
      alerts.tick(now);
    }
  }

  void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      alerts.tick(++now);
    }
  }

  void go(NodeStatus.Presence how) {
    observe(last.toBuilder().setPresence(how).build());
  }

  /** The events since the last call, such as "ZONE_ENTER hot!", where "!" marks an alert. */
  List<String> news() {
    List<String> news =
        events.stream()
            .map(it -> (it.getType() + " " + it.getZone()).strip() + (it.getAlert() ? "!" : ""))
            .toList();
    events.clear();
    return news;
  }

  long count(Event.Type... types) {
    return events.stream().filter(it -> List.of(types).contains(it.getType())).count();
  }
}
