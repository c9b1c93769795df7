package org.swarmloc.chaos.simulation.sensors;

/** Rounds as devices do, so that a row is the same whether it is streamed or read from a file. */
public final class Resolution {
  private Resolution() {}

  public static double millimetres(double metres) {
    return Math.round(metres * 1e3) / 1e3;
  }

  /** Takes and gives hPa. */
  static double pascals(double hpa) {
    return Math.round(hpa * 1e2) / 1e2;
  }

  public static double angle(double radians) {
    return Math.round(radians * 1e4) / 1e4;
  }
}
