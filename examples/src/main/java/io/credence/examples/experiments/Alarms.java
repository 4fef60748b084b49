package io.credence.examples.experiments;

import io.credence.beta.Beta;
import java.util.Random;

/** Many weak signals that share one vague label. The truth is 1 − (1 − θ)<sup>n</sup>. */
final class Alarms implements Model {

  @Override
  public String name() {
    return "alarms";
  }

  @Override
  public Trial draw(int size, Random random) {
    Trial.Builder trial = new Trial.Builder().clause(Beta.of(2, 2 * size), "incident :- signal(S)");
    for (int signal = 0; signal < size; signal++) {
      trial.clause("signal(" + signal + ")");
    }
    return trial.query("incident").build(theta -> new double[] {1 - Math.pow(1 - theta[0], size)});
  }
}
