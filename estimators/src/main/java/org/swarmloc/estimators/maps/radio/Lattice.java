package org.swarmloc.estimators.maps.radio;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.swarmloc.estimators.maps.radio.state.StoredLattice;

/**
 * The places that a radio map covers: square cells, numbered floor by floor from the lowest. They
 * reach about a cell into walls and obstacles. Immutable.
 */
public final class Lattice {
  /** Points on all floors, covered or not: 64 MB of index. */
  static final int MAX_POINTS = 1 << 24;

  private final double west;
  private final double south;
  private final double spacing;
  private final int columns;
  private final int rows;
  private final int[] floors;
  private final int[] pointOfCell;
  private final int[] cellOfPoint;

  Lattice(StoredLattice stored) {
    west = stored.getWest();
    south = stored.getSouth();
    spacing = stored.getSpacing();
    columns = stored.getColumns();
    rows = stored.getRows();
    floors = stored.getFloorsList().stream().mapToInt(Integer::intValue).toArray();
    pointOfCell = BitSet.valueOf(stored.getPresent().toByteArray()).stream().toArray();
    cellOfPoint = new int[floors.length * rows * columns];
    Arrays.fill(cellOfPoint, -1);
    for (int cell = 0; cell < pointOfCell.length; cell++) {
      cellOfPoint[pointOfCell[cell]] = cell;
    }
  }

  /** The number of cells. */
  public int size() {
    return pointOfCell.length;
  }

  /** The side of a cell, in metres. */
  public double spacing() {
    return spacing;
  }

  /** Ascending. */
  public List<Integer> floors() {
    return Arrays.stream(floors).boxed().toList();
  }

  public int floor(int cell) {
    return floors[pointOfCell[cell] / (rows * columns)];
  }

  /** Of the cell's centre. */
  public double x(int cell) {
    return west + pointOfCell[cell] % columns * spacing;
  }

  /** Of the cell's centre. */
  public double y(int cell) {
    int row = pointOfCell[cell] / columns % rows;
    return south + row * spacing;
  }

  /** The centre of the cell. */
  public Place place(int cell) {
    return new Place(floor(cell), x(cell), y(cell));
  }

  /** The cell that holds a point, or -1. */
  public int cellAt(int floor, double x, double y) {
    return cell(floor, (int) Math.floor(column(x) + 0.5), (int) Math.floor(row(y) + 0.5));
  }

  /** Whether a cell is left when only one column and one row in so many are kept. */
  public boolean isOnCoarser(int cell, int stride) {
    return pointOfCell[cell] % columns % stride == 0
        && pointOfCell[cell] / columns % rows % stride == 0;
  }

  double column(double x) {
    return (x - west) / spacing;
  }

  double row(double y) {
    return (y - south) / spacing;
  }

  int cell(int floor, int column, int row) {
    int layer = Arrays.binarySearch(floors, floor);
    return layer < 0 || column < 0 || column >= columns || row < 0 || row >= rows
        ? -1
        : cellOfPoint[(layer * rows + row) * columns + column];
  }

  StoredLattice save() {
    var present = new BitSet();
    Arrays.stream(pointOfCell).forEach(present::set);
    return StoredLattice.newBuilder()
        .setWest(west)
        .setSouth(south)
        .setSpacing(spacing)
        .setColumns(columns)
        .setRows(rows)
        .addAllFloors(floors())
        .setPresent(ByteString.copyFrom(present.toByteArray()))
        .build();
  }
}
