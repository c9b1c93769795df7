package org.swarmloc.estimators.gaussian;

/** The filter's inner loops, each over the first so many entries of its arrays. */
final class Vectors {
  private Vectors() {}

  static void addScaled(double[] to, double[] vector, double by, int length) {
    if (by != 0) {
      for (int i = 0; i < length; i++) {
        to[i] += by * vector[i];
      }
    }
  }

  static void addScaled(float[] to, float[] vector, double by, int length) {
    float factor = (float) by;
    if (factor != 0) {
      for (int i = 0; i < length; i++) {
        to[i] += factor * vector[i];
      }
    }
  }

  /** In double precision, so that a thin ellipse keeps its width. */
  static double dot(float[] a, float[] b, int length) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i < length - 1; i += 2) {
      even += (double) a[i] * b[i];
      odd += (double) a[i + 1] * b[i + 1];
    }
    return even + odd + (i < length ? (double) a[i] * b[i] : 0);
  }

  /** In single precision, and in four sums that need not wait for each other. */
  static float roughDot(float[] a, float[] b, int length) {
    float first = 0;
    float second = 0;
    float third = 0;
    float fourth = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < length; i++) {
      first += a[i] * b[i];
    }
    return first + second + third + fourth;
  }

  /** The highest of the so many lowest values, by Hoare's selection. */
  static float lowest(float[] values, int count) {
    float[] some = values.clone();
    int rank = count - 1;
    for (int from = 0, to = some.length - 1; from < to; ) {
      float pivot = some[rank];
      int up = from;
      int down = to;
      while (up <= down) {
        while (some[up] < pivot) {
          up++;
        }
        while (pivot < some[down]) {
          down--;
        }
        if (up <= down) {
          float swapped = some[up];
          some[up++] = some[down];
          some[down--] = swapped;
        }
      }
      from = down < rank ? up : from;
      to = rank < up ? down : to;
    }
    return some[rank];
  }
}
