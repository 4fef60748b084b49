package io.credence.examples.experiments;

import io.credence.beta.Beta;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Card fraud, at five payments a card. The truth sums over stolen and travelling for each card. */
final class Payments implements Model.Observable {
  private record Payment(int card, int amount, boolean abroad, @Nullable Boolean disputed) {}

  @Override
  public String name() {
    return "payments";
  }

  @Override
  public Trial draw(int size, Random random, boolean truthful) {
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
    double[] rates = truthful ? trial.drawRates(random) : new double[0];
    boolean[] stolen = new boolean[cards];
    boolean[] travelling = new boolean[cards];
    for (int card = 0; truthful && card < cards; card++) {
      stolen[card] = random.nextDouble() < rates[0];
      travelling[card] = random.nextDouble() < rates[1];
    }
    List<Payment> payments = new ArrayList<>();
    for (int id = 0; id < size; id++) {
      Payment payment =
          new Payment(
              random.nextInt(cards),
              random.nextInt(1, 1000),
              id == 0 || random.nextDouble() < 0.3,
              random.nextDouble() < 0.05 ? Boolean.TRUE : null);
      if (truthful) {
        // Every second payment is settled, whichever way it went.
        boolean fraud =
            random.nextDouble()
                < fraud(payment, stolen[payment.card()], travelling[payment.card()], rates);
        boolean disputed = random.nextDouble() < 1 - (fraud ? 1 - rates[5] : 1) * (1 - rates[6]);
        payment =
            new Payment(
                payment.card(),
                payment.amount(),
                payment.abroad(),
                id % 2 == 0 ? Boolean.valueOf(disputed) : null);
      }
      payments.add(payment);
      trial.clause("payment(" + id + "," + payment.card() + "," + payment.amount() + ")");
      if (payment.abroad()) {
        trial.clause("abroad(" + id + ")");
      }
      if (payment.disputed() != null) {
        trial.evidence("disputed(" + id + ")", payment.disputed());
      }
      trial.query("fraud(" + id + ")");
    }
    return trial.build(theta -> truth(cards, payments, theta));
  }

  private static double fraud(Payment payment, boolean stolen, boolean travelling, double[] theta) {
    double abroad = stolen && !travelling && payment.abroad() ? theta[2] : 0;
    double large = stolen && payment.amount() > 800 ? theta[3] : 0;
    return 1 - (1 - abroad) * (1 - large) * (1 - theta[4]);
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
        fraud[id] = fraud(payment, stolen, travelling, theta);
        if (payment.disputed() != null) {
          double ifFraud = Model.chance(payment.disputed(), disputedIfFraud);
          double seen =
              fraud[id] * ifFraud + (1 - fraud[id]) * Model.chance(payment.disputed(), theta[6]);
          weight[payment.card()] *= seen;
          fraud[id] *= ifFraud / seen;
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
