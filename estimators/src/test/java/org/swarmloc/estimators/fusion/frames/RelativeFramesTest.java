package org.swarmloc.estimators.fusion.frames;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.fusion.frames.state.Seat;
import org.swarmloc.estimators.world.Body.Gait;
import org.swarmloc.estimators.world.Rows;
import org.swarmloc.estimators.world.World;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.PeerRange;

class RelativeFramesTest {
  private static final List<String> WEST = List.of("a", "b", "c", "d");
  private static final List<String> EAST = List.of("p", "q", "r", "s");
  private static final List<String> ALL = List.of("a", "b", "c", "d", "p", "q", "r", "s");

  private static World twoGroups(long seed, Gait gait) {
    var world = new World(Filters.standard(), seed).rangeNoise(0.1, false);
    for (int i = 0; i < 4; i++) {
      world.join(WEST.get(i), gait, 14 * (i % 2), 14 * (i / 2));
      world.join(EAST.get(i), gait, 28 + 14 * (i % 2), 3 + 14 * (i / 2));
    }
    return world;
  }

  private static void run(World world, int seconds, List<List<String>> groups) {
    for (int step = 0; step < 5 * seconds; step++) {
      world.advance(0.2);
      for (List<String> group : groups) {
        for (int i = 0; i < group.size(); i++) {
          for (String other : group.subList(0, i)) {
            world.range(group.get(i), other);
          }
        }
      }
    }
  }

  private static double distanceError(World world, List<String> nodes) {
    double squares = 0;
    for (String one : nodes) {
      for (String other : nodes) {
        Estimate a = world.estimate(one);
        Estimate b = world.estimate(other);
        double truth =
            Math.hypot(
                world.truth(one).x() - world.truth(other).x(),
                world.truth(one).y() - world.truth(other).y());
        squares += Math.pow(Math.hypot(a.getX() - b.getX(), a.getY() - b.getY()) - truth, 2);
      }
    }
    return Math.sqrt(squares / nodes.size() / (nodes.size() - 1));
  }

  private static List<String> frames(World world, List<String> nodes) {
    return nodes.stream().map(node -> world.estimate(node).getFrame()).distinct().toList();
  }

  @ParameterizedTest
  @CsvSource({"STILL, 0", "WALKING, 0", "WALKING, 0.2", "DRIVING, 0"})
  void groupsAgreeOnFramesAndMergeThemWhenTheyMeet(Gait gait, double loss) {
    World world = twoGroups(1, gait).lossy(loss, loss / 2);
    run(world, 20, List.of(WEST, EAST));
    assertThat(frames(world, WEST)).containsExactly("relative:a");
    assertThat(frames(world, EAST)).containsExactly("relative:p");
    assertThat(distanceError(world, WEST)).isLessThan(0.35);

    ALL.forEach(world::handOver);
    run(world, 20, List.of(ALL));
    assertThat(frames(world, ALL)).hasSize(1);
    assertThat(distanceError(world, ALL)).isLessThan(0.35);
  }

  @Test
  void threeFixesTieTheGroupToTheSiteAndItStopsTalkingOfFrames() {
    World world = twoGroups(2, Gait.STILL);
    run(world, 5, List.of(ALL));
    assertThat(frames(world, ALL)).containsExactly("relative:a");

    world.fix("a", 0.1).fix("c", 0.1).fix("q", 0.1);
    run(world, 15, List.of(ALL));
    assertThat(frames(world, ALL)).containsExactly("");
    assertThat(ALL).allSatisfy(node -> assertThat(world.error(node)).isLessThan(0.5));
    var range = PeerRange.newBuilder().setRow(Rows.range(world.time(), "b", "d", 14, 0.1)).build();
    assertThat(world.filter("b").summarize(range).getFrames()).isEmpty();
  }

  @Test
  void aFrameOutlivesItsFounderAndACrashOfTheRest() {
    World world = twoGroups(3, Gait.WALKING);
    run(world, 5, List.of(WEST));
    List<String> rest = ALL.subList(1, ALL.size());
    WEST.forEach(world::resume);
    run(world, 20, List.of(rest));
    assertThat(frames(world, rest)).containsExactly("relative:a");
    assertThat(distanceError(world, rest)).isLessThan(0.35);
  }

  @Test
  void aLayoutLeavesOutANodeThatCouldBeOnEitherSide() {
    double none = Double.NaN;
    double[][] metres = {
      {0, 3, 4, 5, 1},
      {3, 0, 5, 4, 2.5},
      {4, 5, 0, 3, none},
      {5, 4, 3, 0, none},
      {1, 2.5, none, none, 0}
    };
    List<Seat> seats = new DistanceLayout(metres).seats(List.of("a", "b", "c", "d", "e"));
    assertThat(seats).extracting(Seat::getNode).containsExactly("a", "b", "c", "d");
    Seat d = seats.get(3);
    for (int i = 0; i < 3; i++) {
      assertThat(Math.hypot(d.getX() - seats.get(i).getX(), d.getY() - seats.get(i).getY()))
          .isCloseTo(metres[3][i], within(0.01));
    }
  }
}
