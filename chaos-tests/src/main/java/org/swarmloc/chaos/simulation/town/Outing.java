package org.swarmloc.chaos.simulation.town;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.analysis.evaluation.Answer;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.maps.roads.RoadRoute;
import org.swarmloc.estimators.maps.roads.Spot;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** One phone's way through a town, known only to the network, as in the thesis's experiments. */
public record Outing(Mode mode, List<Report> reports) {
  /** The rows of one moment, and where the phone then was. */
  public record Report(double time, Position truth, List<Measurement> rows) {}

  private static final Site SITE =
      Site.empty().tiedTo(Town.FRAME.origin().lat(), Town.FRAME.origin().lon());

  /** The share of the town in which goals lie, so that there are masts on every side. */
  private static final double INNER = 0.8;

  /** From one goal to the next for so many seconds, with a report about every period. */
  public static Outing of(
      Town town, Network network, Mode mode, int seconds, double period, Random random) {
    var modem = new Modem(network, period, random.nextLong());
    List<Report> reports = new ArrayList<>();
    Spot at = town.anywhere(INNER * town.radius(), random);
    for (int time = 0; time < seconds; ) {
      Spot goal = town.anywhere(INNER * town.radius(), random);
      Optional<RoadRoute> way = town.way(at, goal, mode);
      if (way.isPresent()) {
        var trip = new Trip(town, way.get(), mode, false, random);
        for (; time < seconds && !trip.advance(1); time++) {
          if (modem.isDue(time)) {
            reports.add(report(modem, time, trip.position()));
          }
        }
      }
      at = way.isPresent() || time == 0 ? goal : at;
    }
    return new Outing(mode, reports);
  }

  private static Report report(Modem modem, double time, Coordinate at) {
    List<Measurement> rows = new ArrayList<>();
    modem.report(time, at, false, row -> rows.add(row.setTime(time).setNode("phone").build()));
    return new Report(time, new Position(at.x, at.y), rows);
  }

  /** The same, had the network given no timing. */
  public Outing untimed() {
    return new Outing(
        mode,
        reports.stream()
            .map(
                it -> new Report(it.time, it.truth, it.rows.stream().map(Outing::untimed).toList()))
            .toList());
  }

  private static Measurement untimed(Measurement row) {
    return row.toBuilder().setCell(row.getCell().toBuilder().clearTa()).build();
  }

  /** A filter's answer for each report: at once, or after the last. */
  public List<Answer> follow(FilterFactory filters, boolean afterwards) {
    Filter filter = filters.create(SITE, "phone", 1);
    if (afterwards) {
      filter.remember(Double.POSITIVE_INFINITY);
    }
    List<Answer> live = new ArrayList<>();
    for (Report report : reports) {
      report.rows.forEach(filter::update);
      live.add(answer(report, filter.estimate(report.time)));
    }
    return afterwards
        ? reports.stream().map(report -> answer(report, filter.smoothed(report.time))).toList()
        : live;
  }

  private static Answer answer(Report report, Optional<Estimate> given) {
    Estimate at = given.orElseThrow();
    double dx = at.getX() - report.truth.x();
    double dy = at.getY() - report.truth.y();
    return new Answer(
        report.time,
        0,
        report.truth,
        new Position(at.getX(), at.getY()),
        Math.sqrt(dx * dx + dy * dy),
        Answer.mahalanobis2(dx, dy, at.getCovXx(), at.getCovXy(), at.getCovYy()));
  }
}
