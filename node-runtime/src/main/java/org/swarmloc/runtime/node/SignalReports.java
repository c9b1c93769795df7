package org.swarmloc.runtime.node;

import java.util.Optional;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.maps.radio.SignalModel;
import org.swarmloc.estimators.sensors.signal.SignalAudit;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/** A rover's side of its access points: it tells each how it sounded, once in a report period. */
final class SignalReports {
  /** Seconds of readings that count as taken at one place: a walker covers a few metres. */
  private static final double SAMPLE = 2;

  private final String node;
  private final FilterFactory filters;
  private final SignalAudit audit = new SignalAudit();
  private double opened = Double.NEGATIVE_INFINITY;
  private double latest;
  private boolean sampling;

  SignalReports(String node, FilterFactory filters) {
    this.node = node;
    this.filters = filters;
  }

  /** Takes an rss row that the filter has had. */
  void hear(Measurement row, Site site, Filter filter, Outbox out) {
    double time = row.getTime();
    if (sampling && time >= opened + SAMPLE) {
      sampling = false;
      // After a gap, the filter's position is no longer that of the readings.
      if (time - latest <= EntityMachine.REPORT_PERIOD) {
        report(site, filter.estimate(time), out);
      }
    }
    if (RowRouter.isAnchor(site, row.getRss().getPeer())
        && row.getRss().getAge() <= EntityMachine.REPORT_PERIOD) {
      if (time >= opened + EntityMachine.REPORT_PERIOD) {
        audit.discard();
        opened = time;
        sampling = true;
      }
      latest = time;
      audit.hear(row.getRss().getPeer(), time, row.getRss().getRss());
    }
  }

  private void report(Site site, Optional<Estimate> at, Outbox out) {
    if (at.isPresent()) {
      SignalModel.choose(filters.radioMap(), site, node).stream()
          .flatMap(map -> audit.close(map, at.get()).stream())
          .filter(finding -> RowRouter.isAnchor(site, finding.getAnchor()))
          .map(
              finding ->
                  Address.anchor(finding.getAnchor())
                      .envelope()
                      .setReport(finding.toBuilder().setRover(node)))
          .forEach(mail -> out.send(mail.build()));
    }
  }
}
