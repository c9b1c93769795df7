package org.swarmloc.chaos.siting;

/** What to expect at a place, from best to worst. */
enum Grade {
  FINE("under 0.2 m", 0.2),
  GOOD("0.2 to 0.5 m", 0.5),
  FAIR("0.5 to 1 m", 1),
  POOR("over 1 m", Double.POSITIVE_INFINITY),
  /** The ranges fit a second place as well. */
  MIRRORED("two-sided", Double.NaN),
  /** Fewer than two anchors are heard. */
  UNHEARD("no position", Double.NaN);

  final String label;
  private final double worst;

  Grade(String label, double worst) {
    this.label = label;
    this.worst = worst;
  }

  /** For a place with one solution, whose error is so many metres. */
  static Grade of(double error) {
    for (Grade grade : values()) {
      if (error <= grade.worst) {
        return grade;
      }
    }
    return POOR;
  }
}
