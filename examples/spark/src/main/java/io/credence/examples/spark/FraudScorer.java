package io.credence.examples.spark;

import io.credence.drools.InferenceProblem;
import io.credence.drools.UncertainFact;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kie.api.KieBase;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.KieSession;

/** Scores one group of payments with the fraud example's rules. It knows nothing of Spark. */
final class FraudScorer {
  private static final String PACKAGE = "acme.fraud";

  private final KieBase rules;

  FraudScorer(KieBase rules) {
    this.rules = rules;
  }

  /** Uses a session of its own, so threads may share a scorer. */
  List<Score> score(Iterable<Payment> payments) throws ReflectiveOperationException {
    KieSession session = rules.newKieSession();
    try {
      Set<Integer> cards = new HashSet<>();
      for (Payment payment : payments) {
        if (cards.add(payment.card())) {
          session.insert(fact("Card", Map.of("id", payment.card())));
        }
        session.insert(
            fact(
                "Payment",
                Map.of(
                    "id",
                    payment.id(),
                    "card",
                    payment.card(),
                    "amount",
                    payment.amount(),
                    "abroad",
                    payment.abroad())));
        if (payment.disputed()) {
          session.insert(fact("Dispute", Map.of("payment", payment.id())));
        }
      }
      session.fireAllRules();
      return scores(session);
    } finally {
      session.dispose();
    }
  }

  private List<Score> scores(KieSession session) {
    FactType fraud = rules.getFactType(PACKAGE, "Fraud");
    List<Score> scores = new ArrayList<>();
    for (Object fact : session.getObjects()) {
      if (fact instanceof InferenceProblem problem) {
        // Its conclusions are vacuous, and must not pass for scores.
        throw new IllegalStateException(problem.getMessage());
      } else if (fact instanceof UncertainFact conclusion
          && fraud.getFactClass().isInstance(fact)) {
        int payment = (Integer) fraud.get(fact, "payment");
        scores.add(new Score(payment, conclusion.getProbability(), conclusion.getVariance()));
      }
    }
    return scores;
  }

  private Object fact(String name, Map<String, Object> fields) throws ReflectiveOperationException {
    FactType type = rules.getFactType(PACKAGE, name);
    Object fact = type.newInstance();
    type.setFromMap(fact, fields);
    return fact;
  }
}
