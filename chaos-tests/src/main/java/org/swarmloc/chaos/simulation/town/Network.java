package org.swarmloc.chaos.simulation.town;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.locationtech.jts.geom.Coordinate;
import org.swarmloc.chaos.simulation.world.Body;
import org.swarmloc.estimators.site.LatLon;

/**
 * Masts with three sectors each, on a crooked hexagonal grid. Its propagation is not the filters':
 * it has two slopes, a cardioid pattern, and errors that belong to the place.
 */
public final class Network {
  /**
   * A generation of network.
   *
   * @param spacing metres between its masts in a town
   * @param step metres for each count of timing
   * @param rounding added to a count before it is rounded down
   * @param detour the mean metres by which reflections lengthen a path
   */
  public record Radio(String name, double spacing, double step, double rounding, double detour) {
    /** As in the thesis's Ghent: 50 masts on 45 km², and two counts in three right. */
    public static final Radio UMTS = new Radio("UMTS", 1020, 234.2, 0, 75);

    public static final Radio LTE = new Radio("LTE", 700, 78.07, 0.5, 50);
  }

  /** One antenna. Its azimuth is in degrees, and its power in dBm as it is, not as it is listed. */
  record Cell(String id, Mast mast, int azimuth, double power) {}

  record Mast(Coordinate place, Field shadowing, Field echoes) {}

  private static final int SECTORS = 3;
  private static final double HEIGHT = 30;

  /** In dBm, as listed; and the deviations of an antenna's true power and of shadowing, in dB. */
  private static final double POWER = 32;

  private static final double POWER_SPREAD = 2;
  private static final double SHADOWING = 8;

  /** In metres: shadowing and reflections change over about this distance. */
  private static final double GRAIN = 70;

  /** The loss in dB at so many metres, and for each decade nearer and farther. */
  private static final double BREAK = 300;

  private static final double LOSS_AT_BREAK = 112;
  private static final double NEAR_SLOPE = 26;
  private static final double FAR_SLOPE = 40;

  /** The share of an antenna's power that goes out behind it. */
  private static final double BACK_LOBE = 0.004;

  private final Radio radio;
  private final List<Cell> cells = new ArrayList<>();

  public Network(Town town, Radio radio, Random random) {
    this.radio = radio;
    double rise = radio.spacing * Math.sqrt(3) / 2;
    int rows = (int) Math.ceil(town.radius() / rise);
    int columns = (int) Math.ceil(town.radius() / radio.spacing);
    for (int row = -rows; row <= rows; row++) {
      for (int column = -columns; column <= columns; column++) {
        double x = radio.spacing * (column + (row & 1) / 2.0 + random.nextDouble() / 2 - 0.5);
        double y = rise * (row + random.nextDouble() / 2);
        var mast =
            new Mast(new Coordinate(x, y), new Field(GRAIN, random), new Field(GRAIN, random));
        int first = random.nextInt(360 / SECTORS);
        String name = "mast" + (1 + cells.size() / SECTORS) + "-";
        for (int sector = 0; sector < SECTORS; sector++) {
          double power = POWER + POWER_SPREAD * random.nextGaussian();
          cells.add(new Cell(name + (sector + 1), mast, first + sector * 360 / SECTORS, power));
        }
      }
    }
  }

  /** As a cell table; if it is not surveyed, with no directions, heights or powers. */
  public String table(boolean surveyed) {
    var csv = new StringBuilder("id,lat,lon,radio" + (surveyed ? ",azimuth,height,power\n" : "\n"));
    for (Cell cell : cells) {
      LatLon at = Town.FRAME.toGlobe(cell.mast.place.x, cell.mast.place.y);
      csv.append(
          String.format(Locale.ROOT, "%s,%.6f,%.6f,%s", cell.id, at.lat(), at.lon(), radio.name));
      if (surveyed) {
        csv.append(String.format(Locale.ROOT, ",%d,%.0f,%.0f", cell.azimuth, HEIGHT, POWER));
      }
      csv.append('\n');
    }
    return csv.toString();
  }

  /** Those that could be heard from there. */
  List<Cell> around(Coordinate at) {
    return cells.stream()
        .filter(cell -> Body.distance(cell.mast.place, at) < 3 * radio.spacing)
        .toList();
  }

  /** In dBm, before the phone's own gain and fading. */
  double level(Cell cell, Coordinate at) {
    Coordinate mast = cell.mast.place;
    double decades = StrictMath.log10(slant(cell, at) / BREAK);
    double off = StrictMath.atan2(at.x - mast.x, at.y - mast.y) - Math.toRadians(cell.azimuth);
    double beam = StrictMath.pow((1 + StrictMath.cos(off)) / 2, 8);
    return cell.power
        - LOSS_AT_BREAK
        - decades * (decades < 0 ? NEAR_SLOPE : FAR_SLOPE)
        + 10 * StrictMath.log10(beam + BACK_LOBE)
        + SHADOWING * cell.mast.shadowing.at(at);
  }

  /** The count of timing, with so many metres of noise. */
  int count(Cell cell, Coordinate at, double noise) {
    double echo = cell.mast.echoes.at(at);
    double path = slant(cell, at) + radio.detour * echo * echo + noise;
    return (int) Math.max(0, path / radio.step + radio.rounding);
  }

  private static double slant(Cell cell, Coordinate at) {
    return StrictMath.hypot(Body.distance(cell.mast.place, at), HEIGHT);
  }
}
