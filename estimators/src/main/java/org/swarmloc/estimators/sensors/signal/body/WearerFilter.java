package org.swarmloc.estimators.sensors.signal.body;

import com.google.protobuf.ByteString;
import java.util.Map;
import java.util.Optional;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.maps.radio.ScanGatherer;
import org.swarmloc.estimators.sensors.signal.body.state.SavedWearer;
import org.swarmloc.estimators.sensors.signal.body.state.SavedWearer.Point;
import org.swarmloc.estimators.site.Anchor;
import org.swarmloc.estimators.site.NodeProfile;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.estimators.site.TagPlacement;
import org.swarmloc.estimators.wrapping.ForwardingFilter;
import org.swarmloc.protocol.Measurement;

/** Takes the body's shadow out of each rss row, as in equation 3.9, and passes all rows on. */
final class WearerFilter extends ForwardingFilter {
  /** In metres: a receiver's bearing means little from nearer than a position is known. */
  private static final double BLUR = 2;

  private final Site site;
  private final String node;
  private final NodeProfile person;
  private final Orientation orientation;

  WearerFilter(Filter filter, Site site, SavedWearer saved) {
    super(filter);
    this.site = site;
    node = saved.getNode();
    person = site.profile(node);
    orientation = new Orientation(saved);
  }

  @Override
  public Outcome update(Measurement row) {
    if (row.hasStep()) {
      orientation.step(row.getTime(), row.getStep().getHeading());
    } else if (row.hasImu()) {
      placement(row.getImu().getTag())
          .ifPresent(worn -> orientation.sense(row.getTime(), row.getImu(), worn));
    } else if (row.hasRss() && ScanGatherer.isValid(row.getRss().getRss())) {
      if (orientation.wantsPosition(row.getTime())) {
        filter.estimate(row.getTime()).ifPresent(orientation::follow);
      }
      var unshadowed = row.getRss().toBuilder().setRss(row.getRss().getRss() - gain(row));
      return filter.update(row.toBuilder().setRss(unshadowed).build());
    }
    return filter.update(row);
  }

  /** Nil unless the tag's place on the body, the receiver's and the person's are all known. */
  private double gain(Measurement row) {
    Optional<TagPlacement> worn = placement(row.getRss().getTag());
    Optional<Anchor> receiver = site.anchor(row.getRss().getPeer());
    Optional<Position> there = receiver.flatMap(Anchor::position);
    Optional<Point> here = orientation.position(row.getTime());
    if (worn.isEmpty() || there.isEmpty() || here.isEmpty()) {
      return 0;
    }
    double east = there.get().x() - here.get().getX();
    double north = there.get().y() - here.get().getY();
    double up = receiver.orElseThrow().height().orElse(person.height()) - person.height();
    double distance = Math.sqrt(east * east + north * north + up * up + BLUR * BLUR);
    Point facing = orientation.facing(row.getTime());
    return BodyPattern.gain(
        worn.get(),
        (facing.getX() * east + facing.getY() * north) / distance,
        (facing.getX() * north - facing.getY() * east) / distance);
  }

  /** Someone with a single tag need not name it. */
  private Optional<TagPlacement> placement(String tag) {
    Map<String, TagPlacement> tags = person.tags();
    return tag.isEmpty() && tags.size() == 1
        ? tags.values().stream().findAny()
        : Optional.ofNullable(tags.get(tag));
  }

  @Override
  public ByteString save() {
    return BodyShadowing.bytes(orientation.save().setNode(node).setFilter(filter.save()));
  }
}
