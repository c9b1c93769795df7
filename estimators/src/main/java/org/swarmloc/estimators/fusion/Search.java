package org.swarmloc.estimators.fusion;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.state.SavedFinding;
import org.swarmloc.estimators.fusion.state.SavedSearch;
import org.swarmloc.estimators.fusion.state.SavedSighting;
import org.swarmloc.estimators.gaussian.Ellipse;

/**
 * The belief of a node that is not yet, or no longer, one tight Gaussian. It keeps the latest range
 * to each radio, and finds the places that fit them with a {@link RingCloud}. A link counts once
 * for each place that it was heard from, so repeating a range never settles a mirror solution.
 */
final class Search {
  private static final int MAX_SIGHTINGS = 12;

  /**
   * In metres by odometry. A range from this far away is a new fact, and is kept beside the old.
   */
  private static final double NEW_PLACE = 0.75;

  /** In seconds: the cloud is drawn no more often, once the first few draws have failed. */
  private static final double PAUSE = 0.5;

  private static final int EAGER_DRAWS = MAX_SIGHTINGS;

  /** The share of a track's length by which uncalibrated odometry may be off. */
  private static final double TRACK_ERROR = 0.1;

  /** In seconds: how old a range may be for a second opinion. */
  private static final double RECENT = 4;

  /**
   * In metres. Beside one half as wide, a wider ring is left out: it is old, or from a peer that is
   * lost too, and many such would outvote the good one.
   */
  private static final double VAGUE = 5;

  private final List<SavedSighting> sightings;

  /** The hash of each one's radio. Every range looks for its own, and need not fetch the others. */
  private final int[] radios = new int[MAX_SIGHTINGS];

  private @Nullable Finding finding;
  private double foundAt;
  private double searched;
  private int searchedRadios;
  private int draws;

  /** The pose and path length by odometry alone, in a frame of its own. */
  private double trackX;

  private double trackY;
  private double trackHeading;
  private double trackLength;

  /** The mean and covariance of the places that fit; tight if they are one small blob. */
  record Finding(double time, double x, double y, Ellipse ellipse, int floor, boolean tight) {}

  Search(SavedSearch saved) {
    sightings = new ArrayList<>(saved.getSightingsList());
    for (int i = 0; i < sightings.size(); i++) {
      radios[i] = sightings.get(i).getRadio().hashCode();
    }
    searched = saved.hasSearched() ? saved.getSearched() : Double.NEGATIVE_INFINITY;
    searchedRadios = saved.getSearchedRadios();
    draws = saved.getDraws();
    if (saved.getTrackCount() > 0) {
      trackX = saved.getTrack(0);
      trackY = saved.getTrack(1);
      trackHeading = saved.getTrack(2);
      trackLength = saved.getTrack(3);
      foundAt = saved.getTrack(4);
    }
    if (saved.hasFinding()) {
      var found = saved.getFinding();
      finding =
          new Finding(
              found.getTime(),
              found.getMean(0),
              found.getMean(1),
              new Ellipse(found.getCovariance(0), found.getCovariance(1), found.getCovariance(2)),
              found.getFloor(),
              found.getTight());
    }
  }

  SavedSearch save() {
    var saved =
        SavedSearch.newBuilder()
            .addAllSightings(sightings)
            .setSearchedRadios(searchedRadios)
            .setDraws(draws)
            .addAllTrack(List.of(trackX, trackY, trackHeading, trackLength, foundAt));
    if (Double.isFinite(searched)) {
      saved.setSearched(searched);
    }
    if (finding != null) {
      Ellipse ellipse = finding.ellipse();
      saved.setFinding(
          SavedFinding.newBuilder()
              .setTime(finding.time())
              .addAllMean(List.of(finding.x(), finding.y()))
              .addAllCovariance(List.of(ellipse.xx(), ellipse.xy(), ellipse.yy()))
              .setFloor(finding.floor())
              .setTight(finding.tight()));
    }
    return saved.build();
  }

  Optional<Finding> finding() {
    return Optional.ofNullable(finding);
  }

  /** In metres, by odometry. */
  double movedSinceFinding() {
    return trackLength - foundAt;
  }

  /** The variance that a finding may share with the peers that it came from. */
  double borrowedVariance() {
    double[] far = sightings.stream().mapToDouble(SavedSighting::getFarVariance).sorted().toArray();
    // It takes three radios to fix a position; the third best bounds what is owed.
    return far[Math.min(2, far.length - 1)];
  }

  /** The Gaussian is the better belief again. */
  void dropFinding() {
    finding = null;
    draws = 0;
  }

  /** The node has been moved: what it heard before says nothing of where it is. */
  void forget() {
    sightings.clear();
    dropFinding();
  }

  void move(double distance, double turn) {
    trackX += distance * Math.cos(trackHeading + turn / 2);
    trackY += distance * Math.sin(trackHeading + turn / 2);
    trackHeading += turn;
    trackLength += Math.abs(distance);
  }

  void add(SavedSighting.Builder sighting) {
    String radio = sighting.getRadio();
    SavedSighting latest = null;
    SavedSighting before = null;
    int place = 0;
    for (int i = 0; i < sightings.size(); i++) {
      if (radios[i] == radio.hashCode() && sightings.get(i).getRadio().equals(radio)) {
        before = latest;
        latest = sightings.get(i);
        place = i;
      }
    }
    // The latest always gives way, unless it is the first of its place.
    boolean moved = latest != null && trackLength > latest.getTrackLength();
    if (latest != null
        && (!moved
            || (before != null && latest.getTrackLength() - before.getTrackLength() < NEW_PLACE))) {
      remove(place);
    } else if (sightings.size() == MAX_SIGHTINGS) {
      remove(0);
    }
    radios[sightings.size()] = radio.hashCode();
    sightings.add(sighting.setTrackX(trackX).setTrackY(trackY).setTrackLength(trackLength).build());
  }

  private void remove(int place) {
    sightings.remove(place);
    System.arraycopy(radios, place + 1, radios, place, sightings.size() - place);
  }

  /** Draws the cloud anew if it is time to, and returns what it found. */
  Optional<Finding> look(double time, Motion motion, RingCloud.@Nullable Prior prior) {
    int heard = (int) sightings.stream().map(SavedSighting::getRadio).distinct().count();
    if (draws >= EAGER_DRAWS && time < searched + PAUSE && heard <= searchedRadios) {
      return Optional.empty();
    }
    searched = time;
    draws = Math.min(EAGER_DRAWS, draws + 1);
    searchedRadios = heard;
    var rings = new ArrayList<RingCloud.Ring>();
    for (int i = sightings.size() - 1; i >= 0; i--) {
      SavedSighting sighting = sightings.get(i);
      if (!crowded(i)) {
        double slip = TRACK_ERROR * (trackLength - sighting.getTrackLength());
        double unsure = sighting.getVariance() + sighting.getFarVariance();
        rings.add(
            new RingCloud.Ring(
                sighting,
                Math.sqrt(unsure + motion.wander(sighting.getTime(), time) + slip * slip),
                trackX - sighting.getTrackX(),
                trackY - sighting.getTrackY()));
      }
    }
    double tightest = rings.stream().mapToDouble(RingCloud.Ring::width).min().orElseThrow();
    rings.removeIf(ring -> ring.width() > Math.max(VAGUE, 2 * tightest));
    Optional<Finding> found = new RingCloud(rings, prior).find(time);
    if (found.isPresent()) {
      finding = found.get();
      foundAt = trackLength;
    }
    return found;
  }

  /** The latest range of each link that has been heard in the last few seconds. */
  SecondOpinion secondOpinion(double time, Motion motion) {
    var latest = new LinkedHashMap<String, SecondOpinion.Heard>();
    for (SavedSighting it : sightings) {
      if (it.getTime() > time - RECENT) {
        double moved = trackLength - it.getTrackLength();
        double unsure = it.getVariance() + it.getFarVariance() + motion.wander(it.getTime(), time);
        latest.put(
            it.getRadio(),
            new SecondOpinion.Heard(
                it.getX(),
                it.getY(),
                it.getRise(),
                it.getRange() + it.getLasting(),
                Math.sqrt(unsure + moved * moved)));
      }
    }
    return new SecondOpinion(List.copyOf(latest.values()));
  }

  /** Whether a later range of the same link was heard from nearly the same place. */
  private boolean crowded(int index) {
    SavedSighting sighting = sightings.get(index);
    return sightings.subList(index + 1, sightings.size()).stream()
        .anyMatch(
            later ->
                later.getRadio().equals(sighting.getRadio())
                    && later.getTrackLength() - sighting.getTrackLength() < NEW_PLACE / 2);
  }
}
