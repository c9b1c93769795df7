package org.swarmloc.estimators.gaussian;

/** Where each quantity sits in a node's state. Each link's states follow these. */
public final class State {
  public static final int X = 0;
  public static final int Y = 1;

  /**
   * Without odometry, the velocity. With it, the true displacement for each metre that the odometer
   * reports: heading and odometer scale in one vector. Motion is linear in it, so an unknown
   * heading is simply a mean of zero.
   */
  public static final int DRIVE_X = 2;

  public static final int DRIVE_Y = 3;

  /** The relative error of reported turns. */
  public static final int TURN_GAIN = 4;

  /** The unreported turn in each metre travelled, in rad/m, as from wheels of unequal size. */
  public static final int VEER = 5;

  /** The distance lost in each radian turned, in metres, as wheels scrub or a stride shortens. */
  public static final int SCRUB = 6;

  /** What the node's radio adds to every range, in metres. */
  public static final int OFFSET = 7;

  /** What the node's radio adds for each metre of range. */
  public static final int SCALE = 8;

  /** What a wall or obstacle of this site usually adds to a range, in metres. */
  public static final int DELAY = 9;

  public static final int SIZE = 10;

  private State() {}
}
