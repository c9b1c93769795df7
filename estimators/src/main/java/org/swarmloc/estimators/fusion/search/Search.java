package org.swarmloc.estimators.fusion.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.fusion.state.SavedSearch;
import org.swarmloc.estimators.gaussian.Ellipse;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.motion.Motion;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;

/**
 * Finds a node that has no position yet, or a wrong one, from the latest reading of each link. A
 * link counts once for each place that it was heard from, so repeating a reading never settles a
 * mirror solution.
 */
public final class Search {
  private static final int MAX_SIGHTINGS = 12;

  /**
   * In metres by odometry. A reading from this far away is a new fact, and is kept beside the old.
   */
  private static final double NEW_PLACE = 0.75;

  /** In seconds: it searches no more often, once the first few tries have failed. */
  private static final double PAUSE = 0.5;

  /** In seconds: a tight finding waits this long for the other readings of its round. */
  private static final double ROUND = 0.1;

  /** The share of a track's length by which uncalibrated odometry may be off. */
  private static final double TRACK_ERROR = 0.1;

  /** In seconds: how old a reading may be for a second opinion. */
  private static final double RECENT = 4;

  /** Beside a reading that is so many times finer, one is left out: many such would outvote it. */
  private static final double VAGUE = 15;

  /**
   * The most that a blocked path costs in a second opinion, where such paths are the rival story.
   */
  private static final double TOO_LONG = 2.5;

  /** In seconds: a start may have been luck, and is easier to overturn for about this long. */
  private static final double SETTLING = 35;

  /** Another place must fit so many readings. Any place fits two. */
  private static final int WITNESSES = 4;

  /** Noise that is tried, as multiples of what has been learnt, when the readings fit no place. */
  private static final double[] SCALES = {3, 9, 27};

  private final List<PastReading> sightings = new ArrayList<>();
  private DeadReckonedPose track = new DeadReckonedPose(0, 0, 0, 0);
  private @Nullable SearchResult finding;
  private double foundAt;
  private double started;
  private double pendingSince;
  private double searched;
  private int searchedLinks;
  private int tries;

  /**
   * @param model gives the readings of a saved row
   */
  public Search(SavedSearch saved, Function<Measurement, List<Reading>> model) {
    saved.getSightingsList().forEach(it -> PastReading.of(it, model).ifPresent(sightings::add));
    searched = saved.hasSearched() ? saved.getSearched() : Double.NEGATIVE_INFINITY;
    searchedLinks = saved.getSearchedRadios();
    started = saved.hasStarted() ? saved.getStarted() : Double.NEGATIVE_INFINITY;
    tries = saved.getDraws();
    if (saved.getTrackCount() > 0) {
      track =
          new DeadReckonedPose(
              saved.getTrack(0), saved.getTrack(1), saved.getTrack(2), saved.getTrack(3));
      foundAt = saved.getTrack(4);
    }
    finding = saved.hasFinding() ? SearchResult.of(saved.getFinding()) : null;
    pendingSince =
        saved.hasPendingSince() && finding != null
            ? saved.getPendingSince()
            : Double.POSITIVE_INFINITY;
  }

  public SavedSearch save() {
    var saved =
        SavedSearch.newBuilder()
            .setSearchedRadios(searchedLinks)
            .setDraws(tries)
            .setStarted(started)
            .addAllTrack(List.of(track.x(), track.y(), track.heading(), track.length(), foundAt));
    sightings.forEach(it -> saved.addSightings(it.save()));
    if (Double.isFinite(searched)) {
      saved.setSearched(searched);
    }
    if (isPending()) {
      saved.setPendingSince(pendingSince);
    }
    return (finding == null ? saved : saved.setFinding(finding.save())).build();
  }

  public Optional<SearchResult> finding() {
    return Optional.ofNullable(finding);
  }

  /** Whether the finding is to replace the Gaussian's position, once its round is over. */
  public boolean isPending() {
    return pendingSince < Double.POSITIVE_INFINITY;
  }

  public boolean isDue(double time) {
    return time > pendingSince + ROUND;
  }

  public void setPending(boolean pending, double time) {
    pendingSince = pending ? Math.min(pendingSince, time) : Double.POSITIVE_INFINITY;
  }

  public DeadReckonedPose track() {
    return track;
  }

  /** In metres, by odometry. */
  public double movedSinceFinding() {
    return track.length() - foundAt;
  }

  /** The variance that a finding may share with the peers that it came from. */
  public double borrowedVariance() {
    double[] far = sightings.stream().mapToDouble(PastReading::farVariance).sorted().toArray();
    // It takes three radios to fix a position; the third best bounds what is owed.
    return far.length == 0 ? 0 : far[Math.min(2, far.length - 1)];
  }

  /** The floors of the anchors that have been heard. */
  public List<Integer> floors() {
    return sightings.stream()
        .flatMapToInt(it -> it.anchorFloor().stream())
        .distinct()
        .sorted()
        .boxed()
        .toList();
  }

  /** The Gaussian is the better belief again. */
  public void dropFinding() {
    finding = null;
    tries = 0;
    pendingSince = Double.POSITIVE_INFINITY;
  }

  /**
   * The node has been moved: what it heard some seconds before then says nothing of where it is.
   */
  public void forgetBefore(double time) {
    sightings.removeIf(it -> it.time() <= time - RECENT);
  }

  public void move(double distance, double turn) {
    track = track.moved(distance, turn);
  }

  public void add(PastReading sighting) {
    int latest = -1;
    int before = -1;
    for (int i = 0; i < sightings.size(); i++) {
      if (sightings.get(i).isOfSameLink(sighting)) {
        before = latest;
        latest = i;
      }
    }
    // The latest always gives way, unless it is the first of its place.
    if (latest >= 0
        && (track.length() <= lengthAt(latest)
            || (before >= 0 && lengthAt(latest) - lengthAt(before) < NEW_PLACE))) {
      sightings.remove(latest);
    } else if (sightings.size() >= MAX_SIGHTINGS) {
      sightings.remove(0);
    }
    sightings.add(sighting);
  }

  private double lengthAt(int sighting) {
    return sightings.get(sighting).track().length();
  }

  /**
   * Searches anew if it is time to, and returns what it found.
   *
   * @param prior what is believed of the position, if anything
   */
  public Optional<SearchResult> look(
      double time, Motion motion, Optional<Estimate.Builder> prior, List<HeightPrior> floors) {
    List<AgedReading> heard = aged(time, motion, Double.NEGATIVE_INFINITY);
    if (heard.isEmpty()
        || (tries >= MAX_SIGHTINGS && time < searched + PAUSE && heard.size() <= searchedLinks)) {
      return Optional.empty();
    }
    searched = time;
    tries = Math.min(MAX_SIGHTINGS, tries + 1);
    searchedLinks = heard.size();
    PlaceFit.Prior before = prior.map(Search::asPrior).orElse(null);
    started = time;
    return anyNoise(heard, before, floors, time).flatMap(this::found);
  }

  /** Where the readings fit no place, their noise may be larger than was thought. */
  private Optional<SearchResult> anyNoise(
      List<AgedReading> heard,
      PlaceFit.@Nullable Prior prior,
      List<HeightPrior> floors,
      double time) {
    // Among few readings, any place could call the odd one blocked.
    double tooLong = heard.size() > WITNESSES ? (TOO_LONG + PlaceFit.WILD) / 2 : PlaceFit.WILD;
    var places = new PlaceHypotheses(heard, prior, floors, 1, tooLong);
    for (double scale : SCALES) {
      if (heard.size() <= WITNESSES
          || (!places.peaks().isEmpty() && places.peaks().get(0).agreeing >= heard.size() - 1)) {
        break;
      }
      var wider = new PlaceHypotheses(heard, prior, floors, scale, tooLong);
      places = wider.bestLogMass() > places.bestLogMass() + TOO_LONG ? wider : places;
    }
    return places.peaks().isEmpty()
        ? Optional.empty()
        : Optional.of(places.cover(places.peaks(), time, track.heading()));
  }

  /**
   * Looks for a place that fits the latest readings far better than the belief does. A Gaussian
   * that has crossed a line of radios on the wrong side goes on agreeing with those, and puts its
   * other readings down to blocked paths. What gives it away is that no path is shorter than the
   * straight one.
   *
   * @param height what is believed of the height now, and {@code floors} what else it may be
   */
  public Optional<SearchResult> secondOpinion(
      double time,
      Motion motion,
      Estimate.Builder belief,
      double heading,
      HeightPrior height,
      Supplier<List<HeightPrior>> floors) {
    List<AgedReading> heard =
        time < searched + PAUSE && sightings.size() <= searchedLinks
            ? List.of()
            : aged(time, motion, time - RECENT);
    if (heard.size() < WITNESSES) {
      return Optional.empty();
    }
    // Once a belief has lasted, another place must be better by more than any one reading could
    // make it.
    double convincing =
        Math.min(PlaceFit.WILD + 1, TOO_LONG + PlaceFit.WILD * Math.abs(time - started) / SETTLING);
    PlaceFit.Prior here = asPrior(belief);
    double reach = PlaceHypotheses.extent(heard);
    boolean paused = time < searched + PAUSE && heard.size() <= searchedLinks;
    for (double scale = 1; scale <= SCALES[0] && !paused; scale *= SCALES[0]) {
      PlaceFit.Peak believed =
          new PlaceFit(heard, here, height, scale, TOO_LONG)
              .climb(here.x(), here.y(), heading - track.heading(), 0, reach);
      double near = believed.cost + PlaceHypotheses.floorCost(heard, height.floor());
      if (near < convincing + heard.size() * Math.log(scale)) {
        break;
      }
      searched = time;
      searchedLinks = heard.size();
      // Blocked paths explain any belief at which no path is too short, so its rival must fit
      // nearly all.
      int needed = believed.tooShort > 0 ? WITNESSES : Math.max(WITNESSES, heard.size() - 1);
      var places = new PlaceHypotheses(heard, null, floors.get(), scale, TOO_LONG);
      Optional<PlaceFit.Peak> rival =
          places.peaks().stream()
              .min(Comparator.comparingDouble(peak -> peak.cost))
              .filter(peak -> peak.cost < near - convincing && peak.agreeing >= needed);
      if (rival.isPresent()) {
        return found(places.cover(List.of(rival.get()), time, track.heading()));
      }
    }
    return Optional.empty();
  }

  private Optional<SearchResult> found(SearchResult found) {
    finding = found;
    foundAt = track.length();

    return Optional.of(found);
  }

  private static PlaceFit.Prior asPrior(Estimate.Builder at) {
    return new PlaceFit.Prior(
        at.getX(), at.getY(), new Ellipse(at.getCovXx(), at.getCovXy(), at.getCovYy()));
  }

  /** The finest first. */
  private List<AgedReading> aged(double time, Motion motion, double since) {
    var heard = new ArrayList<AgedReading>();
    for (int i = sightings.size() - 1; i >= 0; i--) {
      PastReading seen = sightings.get(i);
      if (seen.time() > since && !crowded(i)) {
        double slip = TRACK_ERROR * (track.length() - seen.track().length());
        double blur = seen.farVariance() + motion.wander(seen.time(), time) + slip * slip;
        heard.add(
            new AgedReading(
                seen,
                blur,
                track.x() - seen.track().x(),
                track.y() - seen.track().y(),
                motion.unseenTurn(time - seen.time())));
      }
    }
    heard.sort(Comparator.comparingDouble(AgedReading::metres));
    double finest = heard.isEmpty() ? 0 : heard.get(0).metres();
    heard.removeIf(
        it -> it.metres() > Math.max(2 * finest, VAGUE * Math.sqrt(it.sighting().variance())));
    return heard;
  }

  /** Whether a later reading of the same link was heard from nearly the same place. */
  private boolean crowded(int index) {
    for (int later = index + 1; later < sightings.size(); later++) {
      if (sightings.get(later).isOfSameLink(sightings.get(index))
          && lengthAt(later) - lengthAt(index) < NEW_PLACE / 2) {
        return true;
      }
    }
    return false;
  }
}
