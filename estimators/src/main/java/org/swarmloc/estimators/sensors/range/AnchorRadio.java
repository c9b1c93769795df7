package org.swarmloc.estimators.sensors.range;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.Calibration;

/**
 * What one anchor knows of the error that its radio adds to every range.
 *
 * <p>Ranges to other anchors measure sums of offsets, which the anchors solve among themselves by
 * Gaussian belief propagation. Rovers' beliefs are cumulative, and share evidence with each other
 * and with this one, so only the latest of each is kept and they are fused by covariance
 * intersection.
 */
public final class AnchorRadio {
  /** An uncalibrated UWB radio's offset, in metres. */
  static final ScalarGaussian PRIOR = new ScalarGaussian(0, 0.2 * 0.2);

  /** More rovers than this add nothing under covariance intersection. */
  private static final int MAX_ROVERS = 32;

  private static final int MAX_LINKS = 64;

  /**
   * ScalarGaussian propagation counts evidence twice round a loop of even length, by about this
   * much.
   */
  private static final double LOOP_INFLATION = 2;

  /**
   * All that is known of the link to another anchor.
   *
   * @param excesses the oldest first
   * @param other what that anchor has said of its own offset
   */
  public record Link(String anchor, List<Double> excesses, Calibration other) {}

  private final String id;
  private final Map<String, Calibration> rovers = new LinkedHashMap<>();
  private final Map<String, AnchorLink> links = new TreeMap<>();

  public AnchorRadio(String id) {
    this.id = id;
  }

  /** Takes a rover's whole belief about this radio, in place of its earlier one. */
  public void hearRover(String rover, Calibration belief) {
    if (offsetOf(belief).isProper()) {
      rovers.remove(rover);
      rovers.put(rover, belief);
      if (rovers.size() > MAX_ROVERS) {
        rovers.remove(rovers.keySet().iterator().next());
      }
    }
  }

  /**
   * Takes by how much a range to another anchor exceeds their distance; false if it is unusable.
   */
  public boolean measureLink(String anchor, double excess) {
    if (links.size() < MAX_LINKS) {
      links.computeIfAbsent(anchor, unused -> new AnchorLink());
    }
    AnchorLink link = links.get(anchor);
    return link != null && link.add(excess);
  }

  /** Takes what {@link #tellAnchor} gave at the other end of a link. */
  public void hearAnchor(String anchor, Calibration belief) {
    AnchorLink link = links.get(anchor);
    if (link != null && offsetOf(belief).isProper()) {
      link.hear(offsetOf(belief));
    }
  }

  /** The belief without anything that came from that anchor, which would otherwise count twice. */
  public Calibration tellAnchor(String anchor) {
    return calibration(fromLinksExcept(anchor)).build();
  }

  /** Drops a link whose length is no longer what it was. */
  public void forgetLink(String anchor) {
    links.remove(anchor);
  }

  /** The rovers' beliefs, in the order in which {@link #hearRover} would put them back. */
  public Map<String, Calibration> rovers() {
    return Collections.unmodifiableMap(rovers);
  }

  public List<Link> links() {
    List<Link> all = new ArrayList<>();
    links.forEach(
        (anchor, link) ->
            all.add(new Link(anchor, link.excesses(), calibration(link.other()).build())));
    return all;
  }

  /** Puts back one of {@link #links}. */
  public void recall(Link saved) {
    saved.excesses().forEach(excess -> measureLink(saved.anchor(), excess));
    AnchorLink link = links.get(saved.anchor());
    if (link != null && offsetOf(saved.other()).isProper()) {
      link.recall(offsetOf(saved.other()));
    }
  }

  /** Empty until something has been learnt. */
  public Optional<Calibration> learnt() {
    List<ScalarGaussian> offsets = new ArrayList<>();
    long measured = links.values().stream().filter(AnchorLink::isMeasured).count();
    if (measured > 0) {
      ScalarGaussian linked = fromLinksExcept(null);
      double variance = linked.variance() * (measured > 1 ? LOOP_INFLATION : 1);
      offsets.add(new ScalarGaussian(linked.mean(), Math.min(variance, PRIOR.variance())));
    }
    rovers.values().forEach(rover -> offsets.add(offsetOf(rover)));
    if (offsets.isEmpty()) {
      return Optional.empty();
    }
    var learnt = calibration(ScalarGaussian.intersection(offsets));
    List<ScalarGaussian> scales =
        rovers.values().stream()
            .map(rover -> new ScalarGaussian(rover.getScale(), rover.getScaleVariance()))
            .filter(ScalarGaussian::isProper)
            .toList();
    if (!scales.isEmpty()) {
      ScalarGaussian scale = ScalarGaussian.intersection(scales);
      learnt.setScale(scale.mean()).setScaleVariance(scale.variance());
    }
    return Optional.of(learnt.build());
  }

  private ScalarGaussian fromLinksExcept(@Nullable String anchor) {
    ScalarGaussian belief = PRIOR;
    for (var link : links.entrySet()) {
      if (link.getValue().isMeasured() && !link.getKey().equals(anchor)) {
        belief = belief.times(link.getValue().offset());
      }
    }
    return belief;
  }

  private Calibration.Builder calibration(ScalarGaussian offset) {
    return Calibration.newBuilder()
        .setRadio(id)
        .setOffset(offset.mean())
        .setOffsetVariance(offset.variance());
  }

  private static ScalarGaussian offsetOf(Calibration calibration) {
    return new ScalarGaussian(calibration.getOffset(), calibration.getOffsetVariance());
  }
}
