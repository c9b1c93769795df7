package org.swarmloc.runtime.node;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.estimators.sensors.range.AnchorRadio;
import org.swarmloc.estimators.sensors.range.AnchorWitnesses;
import org.swarmloc.estimators.sensors.signal.AccessPoint;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorReport;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.wire.AnchorState;
import org.swarmloc.runtime.wire.AnchorStatus;
import org.swarmloc.runtime.wire.Envelope;

/**
 * An anchor: its learnt offset and its health. At each tick it sends its summary to those that it
 * has heard from since the last.
 */
public final class AnchorMachine implements EntityMachine {
  private final String id;
  private final Set<Address> owed = new TreeSet<>();
  private Site site;
  private AnchorRadio radio;
  private AccessPoint signal = new AccessPoint();
  private AnchorStatus.Condition condition = AnchorStatus.Condition.SOUND;
  private AnchorWitnesses witnesses = new AnchorWitnesses();
  private AnchorWitnesses.Verdict verdict = new AnchorWitnesses.Sound();
  private double since;
  private double lastHeard = Double.NEGATIVE_INFINITY;
  private long used;
  private long rejected;

  public AnchorMachine(String id, Site site) {
    this.id = id;
    this.site = site;
    this.radio = new AnchorRadio(id);
  }

  @Override
  public void take(Measurement row, Outbox out) {
    lastHeard = Math.max(lastHeard, row.getTime());
    Outcome outcome =
        switch (row.getTypeCase()) {
          case RANGE -> range(row);
          // Signs of life.
          case JOIN, LEAVE, SOS, RSS, TELEMETRY, CONFIRM -> Outcome.USED;
          default -> Outcome.UNSUPPORTED;
        };
    // Both ends get a range, and the one that reported it accounts for it.
    if (row.getNode().equals(id)) {
      out.settled(row, outcome);
    }
  }

  @Override
  public void receive(Envelope mail, Outbox out) {
    if (mail.hasReport()) {
      AnchorReport report = mail.getReport();
      signal.take(report);
      if (report.getMissed()) {
        return;
      }
      lastHeard = Math.max(lastHeard, report.getLastHeard());
      used += report.getUsed();
      rejected += report.getRejected();
      if (report.hasWitness()) {
        witnesses.add(report.getWitness());
      }
      if (report.hasCalibration()) {
        radio.hearRover(report.getRover(), report.getCalibration());
      }
      owed.add(Address.node(report.getRover()));
    } else if (mail.getSummary().hasCalibration()) {
      radio.hearAnchor(mail.getSummary().getId(), mail.getSummary().getCalibration());
    }
  }

  @Override
  public void tick(double now, Outbox out) {
    var surveyed = AnchorCache.surveyed(site, id);
    if (!owed.isEmpty()) {
      judgePlace(isDistrusted());
    }
    var found = AnchorStatus.Condition.valueOf(signal.judge(now).name());
    if (isDistrusted()) {
      found =
          verdict instanceof AnchorWitnesses.Moved
              ? AnchorStatus.Condition.MOVED
              : AnchorStatus.Condition.MISREADING;
    }
    since = found == condition ? since : now;
    condition = found;
    var learnt = radio.learnt();
    if (surveyed.isPresent() && (learnt.isPresent() || !witnesses.all().isEmpty())) {
      for (Address to : owed) {
        var summary = surveyed.get().toBuilder().setDistrusted(isDistrusted());
        learnt
            .map(it -> to.isAnchor() ? radio.tellAnchor(to.id()) : it)
            .ifPresent(summary::setCalibration);
        out.send(to.envelope().setSummary(summary).build());
      }
    }
    owed.clear();
  }

  private void judgePlace(boolean accused) {
    verdict =
        AnchorCache.surveyed(site, id)
            .map(at -> witnesses.judge(at.getX(), at.getY(), accused))
            .orElseGet(AnchorWitnesses.Sound::new);
  }

  private boolean isDistrusted() {
    return !(verdict instanceof AnchorWitnesses.Sound);
  }

  private void forget() {
    signal = new AccessPoint();
    radio = new AnchorRadio(id);
    witnesses = new AnchorWitnesses();
    verdict = new AnchorWitnesses.Sound();
  }

  /** An offset learnt with an anchor in the wrong place holds that error, so a move discards it. */
  @Override
  public void changeSite(Site changed) {
    if (changed == site) {
      return;
    }
    if (hasMoved(id, changed)) {
      forget();
    }
    site.anchors().stream()
        .map(Anchor::id)
        .filter(other -> hasMoved(other, changed))
        .forEach(radio::forgetLink);
    site = changed;
  }

  public boolean wasHeard() {
    return lastHeard > Double.NEGATIVE_INFINITY;
  }

  /** Empty until the anchor has been heard. */
  public Optional<AnchorStatus> status() {
    if (!wasHeard()) {
      return Optional.empty();
    }
    var status = AnchorStatus.newBuilder().setId(id).setLastHeard(lastHeard);
    AnchorCache.surveyed(site, id).ifPresent(status::setSummary);
    radio.learnt().ifPresent(status::setCalibration);
    signal.gain().ifPresent(status.setCondition(condition).setSince(since)::setGain);
    if (status.hasSummary() && status.hasCalibration()) {
      status.getSummaryBuilder().setCalibration(status.getCalibration());
    }
    if (status.hasSummary() && isDistrusted()) {
      status.setCondition(condition).setSince(since).getSummaryBuilder().setDistrusted(true);
    }
    if (verdict instanceof AnchorWitnesses.Moved moved) {
      status.setFoundX(moved.x()).setFoundY(moved.y());
    }
    return Optional.of(status.setUsed(used).setRejected(rejected).build());
  }

  /** Empty until the anchor has been heard. */
  public Optional<AnchorState> save() {
    var state =
        AnchorState.newBuilder().setSignal(SavedSignal.of(signal)).addAllWitnesses(witnesses.all());
    radio
        .rovers()
        .forEach((rover, belief) -> state.addRoversBuilder().setId(rover).setBelief(belief));
    for (AnchorRadio.Link link : radio.links()) {
      AnchorCache.surveyed(site, link.anchor())
          .ifPresent(
              to ->
                  state
                      .addLinksBuilder()
                      .setTo(to)
                      .addAllExcesses(link.excesses())
                      .setOther(link.other()));
    }
    return status().map(status -> state.setStatus(status).build());
  }

  /** Takes up a saved state, less what was learnt with an anchor that has moved since. */
  public void load(AnchorState state) {
    AnchorStatus status = state.getStatus();
    lastHeard = status.getLastHeard();
    used = status.getUsed();
    rejected = status.getRejected();
    forget();
    condition = status.getCondition();
    since = status.getSince();
    // An access point that only the radio map knows has no place in the site, then or now.
    if (status.hasSummary()
        ? !AnchorCache.isInPlace(site, status.getSummary())
        : RowRouter.isAnchor(site, id)) {
      return;
    }
    signal = SavedSignal.restore(state);
    state.getWitnessesList().forEach(witnesses::add);
    judgePlace(status.getSummary().getDistrusted());
    state.getRoversList().forEach(rover -> radio.hearRover(rover.getId(), rover.getBelief()));
    for (AnchorState.Link link : state.getLinksList()) {
      if (AnchorCache.isInPlace(site, link.getTo())) {
        radio.recall(
            new AnchorRadio.Link(link.getTo().getId(), link.getExcessesList(), link.getOther()));
      }
    }
  }

  private boolean hasMoved(String anchor, Site changed) {
    return !Objects.equals(
        AnchorCache.surveyed(site, anchor), AnchorCache.surveyed(changed, anchor));
  }

  private Outcome range(Measurement row) {
    String other = row.getNode().equals(id) ? row.getRange().getPeer() : row.getNode();
    var here = AnchorCache.surveyed(site, id);
    var there = AnchorCache.surveyed(site, other);
    if (here.isEmpty() || there.isEmpty()) {
      return Outcome.LATE;
    }
    double excess = row.getRange().getRange() - distance(here.get(), there.get());
    if (!radio.measureLink(other, excess)) {
      rejected++;
      return Outcome.OUTLIER;
    }
    used++;
    owed.add(Address.anchor(other));
    return Outcome.USED;
  }

  private static double distance(AnchorSummary a, AnchorSummary b) {
    double rise = a.hasZ() && b.hasZ() ? a.getZ() - b.getZ() : 0;
    return Math.hypot(Math.hypot(a.getX() - b.getX(), a.getY() - b.getY()), rise);
  }
}
