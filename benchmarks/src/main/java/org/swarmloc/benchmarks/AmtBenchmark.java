package org.swarmloc.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.swarmloc.analysis.evaluation.Answer;
import org.swarmloc.analysis.evaluation.Score;
import org.swarmloc.chaos.simulation.town.Network;
import org.swarmloc.chaos.simulation.town.Outing;
import org.swarmloc.chaos.simulation.town.Town;
import org.swarmloc.estimators.CellMap;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.maps.cells.CellTable;
import org.swarmloc.estimators.maps.roads.Mode;
import org.swarmloc.estimators.papers.amt.Handovers;

/** The thesis's Table 6.2 on a simulated 3G network, and each method's reports a second. */
final class AmtBenchmark implements Benchmark {
  private static final int STREETS = 45;
  private static final int OUTINGS = 8;

  /** The thesis's urban trips with a phone in use: their minutes, and seconds between reports. */
  private record Trips(Mode mode, int minutes, double period) {}

  private static final List<Trips> TRIPS =
      List.of(
          new Trips(Mode.FOOT, 84, 21),
          new Trips(Mode.BICYCLE, 25, 26),
          new Trips(Mode.CAR, 50, 33));

  /** With the thesis's median errors for those trips, in metres, if it has that method. */
  private record Method(String name, String filter, boolean roads, boolean late, String thesis) {}

  private static final List<Method> METHODS =
      List.of(
          new Method("cell-id", "cell-id", false, false, "390 / 305 / 901"),
          new Method("centroid", "centroid", false, false, "292 / 226 / 645"),
          new Method("amt, no roads", "amt", false, false, "151 / 150 / 257"),
          new Method("cell-pf", "cell-pf", true, false, "137 / 131 / 273"),
          new Method("amt", "amt", true, false, "130 / 131 / 241"),
          new Method("amt, afterwards", "amt", true, true, "115 / 112 / 200"),
          new Method("default, no roads", "default", false, false, ""),
          new Method("default", "default", true, false, ""),
          new Method("default, afterwards", "default", true, true, ""));

  @Override
  public void run(Setting setting) throws IOException {
    var random = new Random(1);
    var town = new Town(STREETS, random);
    var network = new Network(town, Network.Radio.UMTS, random);
    List<Outing> outings = new ArrayList<>();
    for (Trips trips : TRIPS) {
      Stream.generate(
              () -> Outing.of(town, network, trips.mode, 60 * trips.minutes, trips.period, random))
          .limit(OUTINGS)
          .forEach(outings::add);
    }
    CellTable cells = table(setting, network.table(true));
    PrintWriter out = setting.out();
    out.printf(
        "  %d simulated reports. Median errors in m, walking / cycling / driving:%n",
        reports(outings));
    String columns = "  %-20s %-16s %-16s %-13s %-13s %s%n";
    out.printf(columns, "", "simulated", "thesis", "in 95%", "no timing", "nor directions");
    CellTable bare = table(setting, network.table(false));
    List<Outing> untimed = outings.stream().map(Outing::untimed).toList();
    for (Method method : METHODS) {
      FilterFactory filters = filters(method, town, cells);
      List<Score> scores = new ArrayList<>();
      for (Trips trips : TRIPS) {
        scores.add(
            score(
                method, filters, outings.stream().filter(it -> it.mode() == trips.mode).toList()));
      }
      out.printf(
          columns,
          method.name,
          String.join(" / ", scores.stream().map(it -> whole(it.median())).toList()),
          method.thesis,
          String.join(" / ", scores.stream().map(it -> whole(100 * it.inside95())).toList()),
          whole(score(method, filters, untimed).median()),
          whole(score(method, filters(method, town, bare), untimed).median()));
    }
    out.printf(
        "  The mode from handovers is right for %.0f%% of the reports (thesis: 78%%).%n",
        100.0 * outings.stream().mapToInt(it -> rightModes(it, cells)).sum() / reports(outings));
    race(setting, town, cells, outings);
  }

  /** One outing of each mode, live, with an estimate after every report. */
  private static void race(Setting setting, Town town, CellMap cells, List<Outing> all) {
    List<Outing> outings = List.of(all.get(0), all.get(OUTINGS), all.get(2 * OUTINGS));
    List<Method> timed = METHODS.stream().filter(it -> it.roads && !it.late).toList();
    List<DoubleSupplier> passes = new ArrayList<>();
    for (Method method : timed) {
      passes.add(() -> score(method, filters(method, town, cells), outings).median());
    }
    List<Race.Result> results = Race.run(setting.seconds(), passes);
    for (int i = 0; i < timed.size(); i++) {
      double passesASecond = results.get(i).passesASecond();
      setting
          .out()
          .printf(
              "  %-20s %,7.0f updates/s on a core, %.1f times cell-pf's%n",
              timed.get(i).name,
              passesASecond * reports(outings),
              passesASecond / results.get(0).passesASecond());
    }
  }

  private static int rightModes(Outing outing, CellTable cells) {
    var handovers = new Handovers();
    int right = 0;
    for (Outing.Report report : outing.reports()) {
      String serving = report.rows().get(0).getCell().getPeer();
      handovers.servedBy(cells.sector(serving, Town.FRAME).orElseThrow().mast(), report.time());
      right += handovers.mode() == outing.mode() ? 1 : 0;
    }
    return right;
  }

  private static CellTable table(Setting setting, String csv) throws IOException {
    return CellTable.read(Files.writeString(setting.scratch().resolve("cells.csv"), csv));
  }

  private static FilterFactory filters(Method method, Town town, CellMap cells) {
    FilterFactory filters = Filters.named(method.filter).withCells(cells);
    return method.roads ? filters.withRoads(town.roads()) : filters;
  }

  private static Score score(Method method, FilterFactory filters, List<Outing> outings) {
    List<Answer> answers =
        outings.stream().flatMap(it -> it.follow(filters, method.late).stream()).toList();
    return Score.of(answers.size(), answers);
  }

  private static int reports(List<Outing> outings) {
    return outings.stream().mapToInt(it -> it.reports().size()).sum();
  }

  private static String whole(double value) {
    return Long.toString(Math.round(value));
  }
}
