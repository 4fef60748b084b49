package io.credence.examples.experiments;

import java.util.Random;
import java.util.stream.IntStream;

/**
 * Friends and Smokers: four people, three shared labels and a cycle. The truth sums over worlds.
 */
final class Smokers implements Model {
  private static final int PEOPLE = 4;

  /** Who may influence whom. That 4 does not influence 2 is evidence, so that pair is left out. */
  private static final int[][] INFLUENCES = {{2, 1}, {1, 2}, {2, 3}, {2, 4}};

  /** Who smokes in each world. A world has a bit for each person's stress, then each influence. */
  private static final int[] SMOKERS =
      IntStream.range(0, 1 << (PEOPLE + INFLUENCES.length)).map(Smokers::smokers).toArray();

  @Override
  public String name() {
    return "Smokers";
  }

  @Override
  public Trial draw(int size, Random random) {
    Trial.Builder trial =
        new Trial.Builder()
            .clause(Model.observed(size, random), "stress(X) :- person(X)")
            .clause(Model.observed(size, random), "influences(Y,X) :- friend(X,Y)")
            .clause(Model.observed(size, random), "asthma(X) :- smokes(X)")
            .clause("smokes(X) :- stress(X)")
            .clause("smokes(X) :- influences(Y,X), smokes(Y)")
            .clause("friend(2,4)")
            .evidence("smokes(2)", true)
            .evidence("influences(4,2)", false)
            .query("smokes(1)")
            .query("smokes(3)")
            .query("smokes(4)");
    for (int[] pair : INFLUENCES) {
      trial.clause("friend(" + pair[1] + "," + pair[0] + ")");
    }
    for (int person = 1; person <= PEOPLE; person++) {
      trial.clause("person(" + person + ")").query("asthma(" + person + ")");
    }
    return trial.build(Smokers::truth);
  }

  private static int smokers(int world) {
    int smokers = world & ((1 << PEOPLE) - 1);
    for (int round = 0; round < PEOPLE; round++) {
      for (int i = 0; i < INFLUENCES.length; i++) {
        if (has(world, PEOPLE + i) && has(smokers, INFLUENCES[i][0] - 1)) {
          smokers |= 1 << (INFLUENCES[i][1] - 1);
        }
      }
    }
    return smokers;
  }

  private static double[] truth(double[] theta) {
    double[] smokes = new double[PEOPLE];
    for (int world = 0; world < SMOKERS.length; world++) {
      double weight = has(SMOKERS[world], 1) ? 1 : 0;
      for (int bit = 0; bit < PEOPLE + INFLUENCES.length; bit++) {
        weight *= Model.chance(has(world, bit), theta[bit < PEOPLE ? 0 : 1]);
      }
      for (int person = 0; person < PEOPLE; person++) {
        smokes[person] += has(SMOKERS[world], person) ? weight : 0;
      }
    }
    double one = smokes[0] / smokes[1];
    double three = smokes[2] / smokes[1];
    double four = smokes[3] / smokes[1];
    double asthma = theta[2];
    return new double[] {one, three, four, one * asthma, asthma, three * asthma, four * asthma};
  }

  private static boolean has(int bits, int bit) {
    return (bits >> bit & 1) != 0;
  }
}
