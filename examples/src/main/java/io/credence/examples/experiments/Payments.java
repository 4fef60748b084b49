package io.credence.examples.experiments;

import io.credence.beta.Beta;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Card fraud, at five payments a card. The truth sums over stolen and travelling for each card. */
final class Payments implements Model {
  private record Payment(int card, int amount, boolean abroad, boolean disputed) {}

  @Override
  public String name() {
    return "payments";
  }

  @Override
  public Trial draw(int size, Random random) {
    Trial.Builder trial =
        new Trial.Builder()
            .clause(Beta.of(3, 97), "stolen(C) :- card(C)")
            .clause(Beta.of(6, 24), "travelling(C) :- card(C)")
            .clause(
                Beta.of(9, 3), "fraud(P) :- payment(P,C,_), abroad(P), stolen(C), \\+travelling(C)")
            .clause(Beta.of(5, 7), "fraud(P) :- payment(P,C,A), A > 800, stolen(C)")
            .clause(Beta.of(2, 398), "fraud(P) :- payment(P,_,_)")
            .clause(Beta.of(17, 5), "disputed(P) :- fraud(P)")
            .clause(Beta.of(2, 98), "disputed(P) :- payment(P,_,_)");
    int cards = Math.max(1, size / 5);
    for (int card = 0; card < cards; card++) {
      trial.clause("card(" + card + ")");
    }
    List<Payment> payments = new ArrayList<>();
    for (int id = 0; id < size; id++) {
      Payment payment =
          new Payment(
              random.nextInt(cards),
              random.nextInt(1, 1000),
              id == 0 || random.nextDouble() < 0.3,
              random.nextDouble() < 0.05);
      payments.add(payment);
      trial.clause("payment(" + id + "," + payment.card() + "," + payment.amount() + ")");
      if (payment.abroad()) {
        trial.clause("abroad(" + id + ")");
      }
      if (payment.disputed()) {
        trial.evidence("disputed(" + id + ")", true);
      }
      trial.query("fraud(" + id + ")");
    }
    return trial.build(theta -> truth(cards, payments, theta));
  }

  private static double[] truth(int cards, List<Payment> payments, double[] theta) {
    double[] joint = new double[payments.size()];
    double[] total = new double[cards];
    double disputedIfFraud = 1 - (1 - theta[5]) * (1 - theta[6]);
    for (int state = 0; state < 4; state++) {
      boolean stolen = state >= 2;
      boolean travelling = state % 2 == 1;
      double[] weight = new double[cards];
      Arrays.fill(weight, Model.chance(stolen, theta[0]) * Model.chance(travelling, theta[1]));
      double[] fraud = new double[payments.size()];
      for (int id = 0; id < fraud.length; id++) {
        Payment payment = payments.get(id);
        double abroad = stolen && !travelling && payment.abroad() ? theta[2] : 0;
        double large = stolen && payment.amount() > 800 ? theta[3] : 0;
        fraud[id] = 1 - (1 - abroad) * (1 - large) * (1 - theta[4]);
        if (payment.disputed()) {
          double disputed = fraud[id] * disputedIfFraud + (1 - fraud[id]) * theta[6];
          weight[payment.card()] *= disputed;
          fraud[id] *= disputedIfFraud / disputed;
        }
      }
      for (int id = 0; id < fraud.length; id++) {
        joint[id] += weight[payments.get(id).card()] * fraud[id];
      }
      Arrays.setAll(total, card -> total[card] + weight[card]);
    }
    Arrays.setAll(joint, id -> joint[id] / total[payments.get(id).card()]);
    return joint;
  }
}
