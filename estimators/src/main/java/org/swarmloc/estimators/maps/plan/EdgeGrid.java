package org.swarmloc.estimators.maps.plan;

import java.util.Arrays;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.util.LinearComponentExtracter;

/**
 * A shape's edges, filed by square cell. Unlike a query of a JTS tree, one here allocates nothing.
 */
final class EdgeGrid {
  /** Along the longer side. */
  private static final int CELLS = 256;

  /** In metres: a finer grid would only make each move span more cells. */
  private static final double SMALLEST_CELL = 0.25;

  private static final double[] NONE = {};

  private final double west;
  private final double south;
  private final double size;
  private final int columns;
  private final int rows;

  /** For each cell, the two ends of each edge that may touch it. */
  private final double[][] edges;

  EdgeGrid(Geometry shape) {
    Envelope box = shape.getEnvelopeInternal();
    west = box.getMinX();
    south = box.getMinY();
    size = Math.max(SMALLEST_CELL, box.maxExtent() / CELLS);
    columns = box.isNull() ? 0 : column(box.getMaxX()) + 1;
    rows = box.isNull() ? 0 : row(box.getMaxY()) + 1;
    edges = new double[columns * rows][];
    Arrays.fill(edges, NONE);
    for (Object line : LinearComponentExtracter.getLines(shape)) {
      Coordinate[] points = ((Geometry) line).getCoordinates();
      for (int i = 1; i < points.length; i++) {
        file(new LineSegment(points[i - 1], points[i]));
      }
    }
  }

  int cells() {
    return edges.length;
  }

  /** Negative outside the grid. */
  int cell(double x, double y) {
    int column = column(x);
    int row = row(y);
    return column < 0 || column >= columns || row < 0 || row >= rows ? -1 : row * columns + column;
  }

  boolean blank(int cell) {
    return edges[cell].length == 0;
  }

  Coordinate centre(int cell) {
    int row = cell / columns;
    return new Coordinate(west + (cell % columns + 0.5) * size, south + (row + 0.5) * size);
  }

  boolean crossed(double x0, double y0, double x1, double y1) {
    int lastColumn = Math.min(columns - 1, column(Math.max(x0, x1)));
    int lastRow = Math.min(rows - 1, row(Math.max(y0, y1)));
    for (int row = Math.max(0, row(Math.min(y0, y1))); row <= lastRow; row++) {
      for (int column = Math.max(0, column(Math.min(x0, x1))); column <= lastColumn; column++) {
        double[] e = edges[row * columns + column];
        for (int i = 0; i < e.length; i += 4) {
          if (left(e[i], e[i + 1], e[i + 2], e[i + 3], x0, y0)
                  != left(e[i], e[i + 1], e[i + 2], e[i + 3], x1, y1)
              && left(x0, y0, x1, y1, e[i], e[i + 1]) != left(x0, y0, x1, y1, e[i + 2], e[i + 3])) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean left(double x0, double y0, double x1, double y1, double x, double y) {
    return (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0);
  }

  private void file(LineSegment edge) {
    for (int row = row(edge.minY()); row <= row(edge.maxY()); row++) {
      for (int column = column(edge.minX()); column <= column(edge.maxX()); column++) {
        int cell = row * columns + column;
        // No point of a cell is three quarters of its side from its centre.
        if (edge.distance(centre(cell)) < 0.75 * size) {
          int at = edges[cell].length;
          edges[cell] = Arrays.copyOf(edges[cell], at + 4);
          double[] ends = {edge.p0.x, edge.p0.y, edge.p1.x, edge.p1.y};
          System.arraycopy(ends, 0, edges[cell], at, ends.length);
        }
      }
    }
  }

  private int column(double x) {
    return (int) Math.floor((x - west) / size);
  }

  private int row(double y) {
    return (int) Math.floor((y - south) / size);
  }
}
