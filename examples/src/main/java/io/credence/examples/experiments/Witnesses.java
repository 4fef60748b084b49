package io.credence.examples.experiments;

import io.credence.beta.Beta;
import java.util.Random;

/** Witnesses of one event, who share two vague rates. The truth is the product of their odds. */
final class Witnesses implements Model.Observable {
  private static final double PRIOR = 0.3;

  @Override
  public String name() {
    return "witnesses";
  }

  @Override
  public Trial draw(int size, Random random, boolean truthful) {
    String each = "says(W) :- between(1,%s,W), ".formatted(size);
    Trial.Builder trial =
        new Trial.Builder()
            .clause(PRIOR + "::happened")
            .clause(Beta.of(4, 2), each + "happened")
            .clause(Beta.of(2, 4), each + "\\+happened");
    double rate = truthful ? trial.drawRates(random)[random.nextDouble() < PRIOR ? 0 : 1] : 0.5;
    long agreeing = random.doubles(size).filter(x -> x < rate).count();
    for (int witness = 1; witness <= size; witness++) {
      trial.evidence("says(" + witness + ")", witness <= agreeing);
    }
    return trial
        .query("happened")
        .build(
            theta -> {
              double against =
                  (1 - PRIOR)
                      / PRIOR
                      * Math.pow(theta[1] / theta[0], (double) agreeing)
                      * Math.pow((1 - theta[1]) / (1 - theta[0]), (double) (size - agreeing));
              return new double[] {1 / (1 + against)};
            });
  }
}
