package io.credence.examples.experiments;

import io.credence.beta.Beta;
import java.util.Random;

/** A hidden Markov chain with every step observed. The truth is the forward algorithm. */
final class Chain implements Model.Observable {

  @Override
  public String name() {
    return "chain";
  }

  @Override
  public Trial draw(int size, Random random, boolean truthful) {
    Trial.Builder trial =
        new Trial.Builder()
            .clause(Beta.of(5, 5), "faulty(0)")
            .clause(Beta.of(18, 4), "faulty(T) :- next(S,T), faulty(S)")
            .clause(Beta.of(3, 19), "faulty(T) :- next(S,T), \\+faulty(S)")
            .clause(Beta.of(16, 6), "alarm(T) :- next(_,T), faulty(T)")
            .clause(Beta.of(4, 18), "alarm(T) :- next(_,T), \\+faulty(T)");
    boolean[] alarms = truthful ? alarms(size, trial.drawRates(random), random) : new boolean[size];
    for (int step = 1; step <= size; step++) {
      alarms[step - 1] = truthful ? alarms[step - 1] : random.nextBoolean();
      trial.clause("next(" + (step - 1) + "," + step + ")");
      trial.evidence("alarm(" + step + ")", alarms[step - 1]);
    }
    return trial.query("faulty(" + size + ")").build(theta -> truth(alarms, theta));
  }

  private static boolean[] alarms(int size, double[] theta, Random random) {
    boolean[] alarms = new boolean[size];
    boolean faulty = random.nextDouble() < theta[0];
    for (int step = 0; step < size; step++) {
      faulty = random.nextDouble() < theta[faulty ? 1 : 2];
      alarms[step] = random.nextDouble() < theta[faulty ? 3 : 4];
    }
    return alarms;
  }

  private static double[] truth(boolean[] alarms, double[] theta) {
    double faulty = theta[0];
    for (boolean alarm : alarms) {
      double prior = faulty * theta[1] + (1 - faulty) * theta[2];
      double joint = prior * Model.chance(alarm, theta[3]);
      faulty = joint / (joint + (1 - prior) * Model.chance(alarm, theta[4]));
    }
    return new double[] {faulty};
  }
}
