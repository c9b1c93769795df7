package org.swarmloc.estimators.fusion.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.swarmloc.estimators.fusion.state.SavedSighting;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.protocol.Measurement;

/**
 * One reading, with all that the search needs in order to try it at another place.
 *
 * @param index which of the row's readings it is
 * @param self this node's place among the poses
 * @param link names the radios at the other end
 * @param spatial whether it depends on the node's height
 * @param anchorFloor absent unless the other end is an anchor
 * @param stretch what the model's value is multiplied by, before the bias is added
 * @param variance of its own error, in the reading's unit
 * @param commonVariance of what the node's sensor adds to all of its readings alike
 * @param farVariance in m², of its peers' positions
 * @param track where the node then was
 */
public record PastReading(
    Measurement row,
    int index,
    Reading reading,
    int self,
    String link,
    List<Pose> poses,
    boolean spatial,
    OptionalInt anchorFloor,
    double stretch,
    double bias,
    double variance,
    double commonVariance,
    double farVariance,
    DeadReckonedPose track) {

  /** Empty if no model gives that reading any longer. */
  static Optional<PastReading> of(SavedSighting saved, Function<Measurement, List<Reading>> model) {
    List<Reading> readings = model.apply(saved.getRow());
    if (saved.getReading() < 0 || saved.getReading() >= readings.size()) {
      return Optional.empty();
    }
    var poses = new ArrayList<Pose>();
    for (int i = 0; i < saved.getPosesCount(); i += 4) {
      poses.add(
          new Pose(
              saved.getPoses(i),
              saved.getPoses(i + 1),
              saved.getPoses(i + 2),
              saved.getPoses(i + 3)));
    }
    Reading reading = readings.get(saved.getReading());
    // Both throw if the poses are damaged, as they must here and not at the next search.
    reading.predict(poses);
    Objects.checkIndex(saved.getSelf(), poses.size());
    List<Double> n = saved.getNumbersList();
    return Optional.of(
        new PastReading(
            saved.getRow(),
            saved.getReading(),
            reading,
            saved.getSelf(),
            saved.getLink(),
            poses,
            saved.getSpatial(),
            saved.hasAnchorFloor() ? OptionalInt.of(saved.getAnchorFloor()) : OptionalInt.empty(),
            n.get(0),
            n.get(1),
            n.get(2),
            n.get(3),
            n.get(4),
            new DeadReckonedPose(n.get(5), n.get(6), n.get(7), n.get(8))));
  }

  SavedSighting save() {
    var saved =
        SavedSighting.newBuilder()
            .setRow(row)
            .setReading(index)
            .setSelf(self)
            .setLink(link)
            .setSpatial(spatial);
    poses.forEach(
        at -> saved.addPoses(at.x()).addPoses(at.y()).addPoses(at.z()).addPoses(at.heading()));
    anchorFloor.ifPresent(saved::setAnchorFloor);
    saved.addAllNumbers(List.of(stretch, bias, variance, commonVariance, farVariance));
    return saved
        .addAllNumbers(List.of(track.x(), track.y(), track.heading(), track.length()))
        .build();
  }

  double time() {
    return row.getTime();
  }

  boolean isOfSameLink(PastReading other) {
    return link.equals(other.link)
        && self == other.self
        && reading.errors().name().equals(other.reading.errors().name());
  }
}
