package org.swarmloc.estimators.model;

/**
 * The error of one kind of reading: white noise, an error that lasts on each link, constant
 * offsets, and a heavy tail. Sizes are standard deviations in the reading's own unit. They are
 * where the filter starts: it learns the true ones, which may be ten times smaller or thirty times
 * larger. Immutable.
 */
public final class SensorErrors {
  private final String name;
  private final double white;
  private final double lasting;
  private double seconds = Double.POSITIVE_INFINITY;
  private double nodeOffset;
  private double anchorOffset;
  private boolean angle;
  private boolean radioPath;

  private SensorErrors(String name, double white, double lasting) {
    this.name = name;
    this.white = white;
    this.lasting = lasting;
  }

  /**
   * An error with no offsets, which only motion changes.
   *
   * @param name readings of one name share what is learnt, and it is saved under that name
   * @param white new in each reading
   * @param lasting the same until either end of the link moves
   * @throws IllegalArgumentException unless both sizes are finite and above zero
   */
  public static SensorErrors of(String name, double white, double lasting) {
    if (!(white > 0 && lasting > 0 && Double.isFinite(white + lasting))) {
      throw new IllegalArgumentException("the errors of " + name + " must be above zero");
    }
    return new SensorErrors(name, white, lasting);
  }

  /** With a lasting error that time changes too, keeping 1/e of itself after so many seconds. */
  public SensorErrors fadingIn(double seconds) {
    SensorErrors changed = copy();
    changed.seconds = seconds;
    return changed;
  }

  /** With an unknown constant that the node's sensor adds, and one that each anchor adds. */
  public SensorErrors withOffsets(double ofNode, double ofAnchor) {
    SensorErrors changed = copy();
    changed.nodeOffset = ofNode;
    changed.anchorOffset = ofAnchor;
    return changed;
  }

  /** For an angle in radians, which a whole turn does not change. */
  public SensorErrors ofAngle() {
    SensorErrors changed = copy();
    changed.angle = true;
    return changed;
  }

  /** For the length of a radio's path in metres, which walls make longer and nothing shorter. */
  public SensorErrors ofRadioPath() {
    SensorErrors changed = copy();
    changed.radioPath = true;
    return changed;
  }

  private SensorErrors copy() {
    var copy = new SensorErrors(name, white, lasting);
    copy.seconds = seconds;
    copy.nodeOffset = nodeOffset;
    copy.anchorOffset = anchorOffset;
    copy.angle = angle;
    copy.radioPath = radioPath;
    return copy;
  }

  public String name() {
    return name;
  }

  public double white() {
    return white;
  }

  public double lasting() {
    return lasting;
  }

  /** Infinite if only motion changes the lasting error. */
  public double seconds() {
    return seconds;
  }

  public double nodeOffset() {
    return nodeOffset;
  }

  public double anchorOffset() {
    return anchorOffset;
  }

  public boolean isAngle() {
    return angle;
  }

  public boolean isRadioPath() {
    return radioPath;
  }
}
