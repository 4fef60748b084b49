package io.credence.examples.experiments;

import io.credence.beta.Beta;
import java.util.Random;

/** A hidden Markov chain with every step observed. The truth is the forward algorithm. */
final class Chain implements Model {

  @Override
  public String name() {
    return "chain";
  }

  @Override
  public Trial draw(int size, Random random) {
    Trial.Builder trial =
        new Trial.Builder()
            .clause(Beta.of(5, 5), "faulty(0)")
            .clause(Beta.of(18, 4), "faulty(T) :- next(S,T), faulty(S)")
            .clause(Beta.of(3, 19), "faulty(T) :- next(S,T), \\+faulty(S)")
            .clause(Beta.of(16, 6), "alarm(T) :- next(_,T), faulty(T)")
            .clause(Beta.of(4, 18), "alarm(T) :- next(_,T), \\+faulty(T)");
    boolean[] alarms = new boolean[size];
    for (int step = 1; step <= size; step++) {
      alarms[step - 1] = random.nextBoolean();
      trial.clause("next(" + (step - 1) + "," + step + ")");
      trial.evidence("alarm(" + step + ")", alarms[step - 1]);
    }
    return trial.query("faulty(" + size + ")").build(theta -> truth(alarms, theta));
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
