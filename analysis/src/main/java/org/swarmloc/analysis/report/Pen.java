package org.swarmloc.analysis.report;

/**
 * How something is drawn: classes of the page's style sheet, which has a light and a dark theme.
 */
public final class Pen {
  /** How many series can be told apart by colour. */
  public static final int COLOURS = 8;

  public static final Pen TRUTH = new Pen("truth");
  public static final Pen TOTAL = new Pen("total");
  public static final Pen GUIDE = new Pen("guide");
  public static final Pen ROUTE = new Pen("route c0");
  public static final Pen TRACE = new Pen("trace");
  static final Pen ROAD = new Pen("road");
  static final Pen FLOOR = new Pen("floor");
  static final Pen OBSTACLE = new Pen("obstacle");
  static final Pen WALL = new Pen("wall");
  static final Pen DOOR = new Pen("door");
  static final Pen OUTLINE = new Pen("outline");

  private final String classes;

  private Pen(String classes) {
    this.classes = classes;
  }

  public static Pen series(int index) {
    return new Pen("series c" + index % COLOURS);
  }

  /**
   * One of six fills that differ in texture as well as colour: four of a scale, and two warnings.
   */
  public static Pen shade(int index) {
    return new Pen("shade s" + index);
  }

  String classes() {
    return classes;
  }
}
