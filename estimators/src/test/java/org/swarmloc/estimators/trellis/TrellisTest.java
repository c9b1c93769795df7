package org.swarmloc.estimators.trellis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TrellisTest {
  private static final int STATES = 4;
  private static final int STEPS = 6;
  private static final double BARRED = Double.POSITIVE_INFINITY;

  @Test
  void withNoBeamFindsThePathThatBruteForceFinds() {
    for (long seed = 0; seed < 100; seed++) {
      var random = new SplittableRandom(seed);
      double jump = seed % 2 == 0 ? BARRED : 1.5;
      double[][] moves = table(random, STATES, 0.4);
      double[][] emissions = table(random, STEPS, 0);
      for (int state = 0; state < STATES; state++) {
        moves[state][state] = random.nextDouble();
      }
      Trellis trellis = Trellis.EMPTY;
      for (int step = 0; step < STEPS; step++) {
        trellis =
            trellis.next(step(step, moves, emissions[step], jump), Trellis.NO_BEAM).within(jump);
      }
      assertThat(states(trellis)).as("seed %d", seed).isEqualTo(bruteForce(moves, emissions, jump));
    }
  }

  @Test
  void aBeamKeepsTheCheapestAndSoCanMissTheBest() {
    double[][] stay = {{0, BARRED}, {BARRED, 0}};
    for (int beam = 1; beam <= 2; beam++) {
      Trellis trellis =
          Trellis.EMPTY
              .next(step(0, stay, new double[] {0, 1}, BARRED), beam)
              .next(step(1, stay, new double[] {5, 0}, BARRED), beam);
      assertThat(states(trellis)).containsExactly(beam - 1, beam - 1);
    }
  }

  @Test
  void forgetsAllButTheStepThatSpansTheHorizon() {
    Trellis trellis = Trellis.EMPTY;
    for (int time = 0; time < 10; time++) {
      trellis = trellis.next(step(time, new double[][] {{0}}, new double[] {0}, BARRED), 1);
    }
    trellis.forgetBefore(6.5);
    assertThat(trellis.path())
        .extracting(Trellis.Survivor::time)
        .containsExactly(6.0, 7.0, 8.0, 9.0);
  }

  private static Trellis.Step step(int time, double[][] moves, double[] emission, double jump) {
    Trellis.Moves all =
        (from, target) -> {
          for (int to = 0; to < moves.length; to++) {
            target.to(to, moves[from][to]);
          }
        };
    return new Trellis.Step(time, moves.length, all, state -> emission[state], jump);
  }

  private static List<Integer> states(Trellis trellis) {
    return trellis.path().stream().map(Trellis.Survivor::state).toList();
  }

  private static double[][] table(SplittableRandom random, int rows, double barred) {
    double[][] table = new double[rows][STATES];
    for (double[] row : table) {
      for (int i = 0; i < STATES; i++) {
        row[i] = random.nextDouble() < barred ? BARRED : 3 * random.nextDouble();
      }
    }
    return table;
  }

  private static List<Integer> bruteForce(double[][] moves, double[][] emissions, double jump) {
    List<Integer> best = List.of();
    double least = BARRED;
    for (int number = 0; number < Math.pow(STATES, STEPS); number++) {
      var path = new ArrayList<Integer>();
      double cost = 0;
      for (int step = 0, digits = number; step < STEPS; step++, digits /= STATES) {
        int state = digits % STATES;
        cost += emissions[step][state];
        cost += step == 0 ? 0 : Math.min(jump, moves[path.get(step - 1)][state]);
        path.add(state);
      }
      if (cost < least) {
        least = cost;
        best = path;
      }
    }
    return best;
  }
}
