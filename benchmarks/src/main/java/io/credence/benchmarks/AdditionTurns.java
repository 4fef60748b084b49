package io.credence.benchmarks;

import io.credence.drools.UncertainFact;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.kie.api.runtime.KieSession;

/**
 * What one more rule file costs the accounts of {@code accounts.udrl}, under the default method.
 */
public final class AdditionTurns {
  private static final int ACCOUNTS_PER_BRANCH = 20;

  private final Random random = new Random(1);
  private final RuleBase rules;
  private final int accounts;
  private int payments;
  private double bytes;

  private AdditionTurns(int accounts, String... files) throws IOException {
    this.accounts = accounts;
    rules =
        new RuleBase(
            Arrays.stream(files).map(file -> "accounts/" + file + ".udrl").toList(),
            "acme.accounts");
  }

  /**
   * Takes the name of an addition, and a small and a large number of accounts. Prints the seconds
   * of the small first firing without it. Then, with it, the small and the large first firing, one
   * more open payment in each, and the bytes that each session holds.
   */
  public static void main(String[] args) throws IOException {
    int few = Integer.parseInt(args[1]);
    AdditionTurns plain = new AdditionTurns(few, "accounts");
    AdditionTurns small = new AdditionTurns(few, "accounts", args[0]);
    AdditionTurns large = new AdditionTurns(Integer.parseInt(args[2]), "accounts", args[0]);
    double[] firsts = ChangeTurns.byTurns(3, 5, plain::firstFiring, small::firstFiring);
    double largeFirst = ChangeTurns.byTurns(1, 1, large::firstFiring)[0];
    double[] opens = ChangeTurns.byTurns(100, 101, small.openPayments(), large.openPayments());
    for (double figure :
        new double[] {
          firsts[0], firsts[1], largeFirst, opens[0], opens[1], small.bytes, large.bytes
        }) {
      System.out.println(figure);
    }
  }

  private double firstFiring() {
    KieSession session = filled();
    double seconds = ChangeTurns.timed(session::fireAllRules);
    session.dispose();
    return seconds;
  }

  private DoubleSupplier openPayments() {
    long before = Probe.liveHeap();
    KieSession session = filled();
    session.fireAllRules();
    bytes = (double) Probe.liveHeap() - before;
    ChangeTurns.requireNoProblem(session);
    ChangeTurns.require(
        session
            .getObjects(fact -> fact instanceof UncertainFact each && !each.estimate().exact())
            .isEmpty(),
        "a conclusion is approximate");
    return () ->
        ChangeTurns.timed(
            () -> {
              pay(session, random.nextInt(accounts), "open");
              session.fireAllRules();
            });
  }

  /** Each account has an open payment and two closed ones, of which one in 30 is disputed. */
  private KieSession filled() {
    random.setSeed(1);
    payments = 0;
    KieSession session = rules.newSession();
    int branches = accounts / ACCOUNTS_PER_BRANCH;
    for (int branch = 0; branch < branches; branch++) {
      session.insert(rules.fact("Branch", branch, branch % 3, 30 + branch % 40));
    }
    for (int account = 0; account < accounts; account++) {
      session.insert(
          rules.fact("Account", account, account % branches, account < 10 ? 0 : account / 2));
      for (int k = 0; k < 3; k++) {
        pay(session, account, k == 0 ? "open" : random.nextInt(30) == 0 ? "disputed" : "settled");
      }
    }
    return session;
  }

  private void pay(KieSession session, int account, String state) {
    session.insert(rules.fact("Payment", payments++, account, state, random.nextDouble() / 20));
  }
}
