package org.swarmloc.estimators.papers.amt;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.maps.cells.CellReading;
import org.swarmloc.estimators.maps.cells.Whereabouts;
import org.swarmloc.estimators.maps.cells.state.SavedSubscriber;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/**
 * Gathers one phone's cell rows into reports for a {@link Method}. The rows of a report come one by
 * one, so it is only tried out until a later row shows that it is whole.
 */
final class SubscriberFilter implements Filter {
  /** In seconds: how long a row counts (6.5.3.1), and how close the rows of one report come. */
  private static final double WINDOW = 5;

  private static final double TOGETHER = 0.5;

  /** More rows than any phone reports in a window. */
  private static final int MOST_ROWS = 256;

  private final SavedSubscriber identity;
  private final Function<Measurement, Optional<CellReading>> cells;
  private final Method method;
  private final Handovers handovers;
  private final List<CellReading> window = new ArrayList<>();
  private double pending;
  private @Nullable Whereabouts last;

  SubscriberFilter(
      SavedSubscriber saved,
      List<Measurement> rows,
      Function<Measurement, Optional<CellReading>> cells,
      Method method) {
    identity =
        SavedSubscriber.newBuilder()
            .setVersion(saved.getVersion())
            .setFilter(saved.getFilter())
            .setNode(saved.getNode())
            .build();
    this.cells = cells;
    this.method = method;
    handovers = new Handovers(saved.getHandovers());
    rows.forEach(row -> cells.apply(row).ifPresent(window::add));
    pending = saved.hasPending() ? saved.getPending() : Double.NEGATIVE_INFINITY;
    last = saved.hasLast() ? Whereabouts.of(saved.getLast()) : null;
  }

  @Override
  public Outcome update(Measurement row) {
    Optional<CellReading> heard = cells.apply(row);
    if (heard.isEmpty()) {
      return Outcome.UNSUPPORTED;
    }
    if (row.getTime() < pending - WINDOW) {
      return Outcome.LATE;
    }
    if (row.getTime() > pending + TOGETHER) {
      report().ifPresent(this::take);
      pending = row.getTime();
      window.removeIf(old -> old.time() <= pending - WINDOW);
    }
    window.add(heard.get());
    if (window.size() > MOST_ROWS) {
      window.remove(0);
    }
    return Outcome.USED;
  }

  private void take(Report report) {
    last = method.take(report, handovers.mode());
    handovers.servedBy(report.serving().mast(), report.time());
  }

  private Optional<Report> report() {
    return window.isEmpty()
        ? Optional.empty()
        : Optional.of(new Report(pending, List.copyOf(window)));
  }

  @Override
  public Optional<Estimate> estimate(double time) {
    return report()
        .map(report -> method.tryOut(report, handovers.mode()))
        .or(() -> Optional.ofNullable(last))
        .map(at -> finished(at.later(time, Reach.usualSpeed(handovers.mode()))));
  }

  @Override
  public boolean remember(double seconds) {
    return method.remember(seconds);
  }

  @Override
  public Optional<Estimate> smoothed(double time) {
    return time >= pending
        ? estimate(time)
        : report()
            .flatMap(report -> method.earlier(time, report, handovers.mode()))
            .map(this::finished);
  }

  private Estimate finished(Whereabouts at) {
    return at.estimate(identity.getNode()).build();
  }

  @Override
  public ByteString save() {
    SavedSubscriber.Builder saved = identity.toBuilder().setHandovers(handovers.save());
    window.forEach(heard -> saved.addWindow(heard.row().toByteString()));
    if (last != null) {
      saved.setLast(last.save());
    }
    method.save(saved);
    return saved.setPending(pending).build().toByteString();
  }

  @Override
  public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
    return Outcome.UNSUPPORTED;
  }

  @Override
  public PeerSummary summarize(PeerRange range) {
    return PeerSummary.getDefaultInstance();
  }

  @Override
  public Outcome fuse(PeerRange range, PeerSummary peer) {
    return Outcome.UNSUPPORTED;
  }
}
