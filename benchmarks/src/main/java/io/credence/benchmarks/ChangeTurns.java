package io.credence.benchmarks;

import io.credence.aproblog.Estimate;
import io.credence.drools.InferenceProblem;
import io.credence.drools.UncertainFact;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.ClassObjectFilter;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Times one change to a session in which everything hangs together. The two sides of a ratio take
 * turns in one JVM, and their medians are printed, in seconds. A wrong answer is thrown.
 */
public final class ChangeTurns {
  private static final int PAYMENTS_PER_CARD = 5;
  private static final int PAYMENTS_PER_SHOP = 50;

  /** A live session and a fresh one differ by rounding, which sampling keeps in floats. */
  private static final double TOLERANCE = 1e-8;

  private final Random random = new Random(1);
  private final RuleBase rules;

  private ChangeTurns(String name, String packageName) throws IOException {
    rules = new RuleBase(name + ".udrl", packageName);
  }

  /** Takes the name of a measurement, the large size, and the small size or the disputes. */
  public static void main(String[] args) throws IOException {
    int large = Integer.parseInt(args[1]);
    int other = Integer.parseInt(args[2]);
    double[] medians =
        switch (args[0]) {
          case "payment" -> new ChangeTurns("campaign", "acme.fraud").payment(large, other);
          case "dispute" -> new ChangeTurns("campaign", "acme.fraud").dispute(large, other);
          case "step" -> new ChangeTurns("chain", "acme.chain").step(large, other);
          case "open" -> new ChangeTurns("shops", "acme.shops").open(large, other);
          case "load" -> new ChangeTurns("shops", "acme.shops").load(large, other);
          default -> throw new IllegalArgumentException("there is no measurement " + args[0]);
        };
    Arrays.stream(medians).forEach(System.out::println);
  }

  /** One payment in twenty is disputed. */
  private double[] payment(int large, int small) {
    IntFunction<DoubleSupplier> side =
        size ->
            comesAndGoes(
                rules.run(campaign(size, size / 20)),
                size,
                id ->
                    rules.fact("Payment", id, random.nextInt(size / PAYMENTS_PER_CARD), 500, true));
    return byTurns(2_000, 2_001, side.apply(large), side.apply(small));
  }

  /**
   * With few disputes the campaign is in doubt, so that one more, on a payment abroad, moves every
   * conclusion that has to do with a stolen card.
   */
  private double[] dispute(int payments, int disputes) {
    List<Object> facts = campaign(payments, disputes);
    KieSession live = rules.run(facts);
    DoubleSupplier change =
        () -> {
          Map<Object, Estimate> before = estimates(live, "Fraud", "payment");
          Object dispute = rules.fact("Dispute", 3 * random.nextInt(payments / 3));
          facts.add(dispute);
          double seconds = timed(() -> insertAndFire(live, dispute));
          before.entrySet().removeAll(estimates(live, "Fraud", "payment").entrySet());
          require(before.size() > payments / 3, "the dispute moved only " + before.size());
          return seconds;
        };
    DoubleSupplier afresh =
        () -> {
          KieSession[] fresh = new KieSession[1];
          double seconds = timed(() -> fresh[0] = rules.run(facts));
          Map<Object, Estimate> expected = estimates(fresh[0], "Fraud", "payment");
          estimates(live, "Fraud", "payment")
              .forEach((payment, estimate) -> requireSame(estimate, expected.get(payment)));
          fresh[0].dispose();
          return seconds;
        };
    byTurns(1, 1, change);
    return byTurns(0, 3, change, afresh);
  }

  /** Both chains end in the same alarms, and a chain forgets, so their last steps must agree. */
  private double[] step(int large, int small) {
    int turns = 25;
    int warmUp = 10;
    List<KieSession> sessions = new ArrayList<>();
    IntFunction<DoubleSupplier> side =
        size -> {
          IntFunction<Object> step =
              id -> rules.fact("Step", id, id - 1, new SplittableRandom(id - size).nextBoolean());
          KieSession session = rules.run(IntStream.range(0, size).mapToObj(step).toList());
          sessions.add(session);
          int[] next = {size};
          return () -> timed(() -> insertAndFire(session, step.apply(next[0]++)));
        };
    double[] medians = byTurns(warmUp, turns, side.apply(large), side.apply(small));
    requireSame(
        estimates(sessions.get(0), "Faulty", "step").get(large + warmUp + turns - 1),
        estimates(sessions.get(1), "Faulty", "step").get(small + warmUp + turns - 1));
    return medians;
  }

  private double[] open(int large, int small) {
    IntFunction<DoubleSupplier> side =
        size ->
            comesAndGoes(
                rules.run(shops(size)),
                size,
                id ->
                    rules.fact(
                        "Payment",
                        id,
                        random.nextInt(size / PAYMENTS_PER_CARD),
                        random.nextInt(size / PAYMENTS_PER_SHOP),
                        "open"));
    return byTurns(100, 101, side.apply(large), side.apply(small));
  }

  /** The times for a new session of each size, and then the bytes that each holds. */
  private double[] load(int large, int small) {
    double[] bytes = new double[2];
    IntFunction<DoubleSupplier> side =
        size -> {
          List<Object> facts = shops(size);
          return () -> {
            KieSession[] session = new KieSession[1];
            long before = Probe.liveHeap();
            double seconds = timed(() -> session[0] = rules.run(facts));
            bytes[size == large ? 0 : 1] = (double) Probe.liveHeap() - before;
            require(
                estimates(session[0], "Fraud", "payment").size() == size,
                "a payment has no answer");
            session[0].dispose();
            return seconds;
          };
        };
    DoubleSupplier smaller = side.apply(small);
    byTurns(0, 1, smaller);
    double[] times = byTurns(0, 5, side.apply(large), smaller);
    return new double[] {times[0], times[1], bytes[0], bytes[1]};
  }

  /** Every third payment is abroad. */
  private List<Object> campaign(int payments, int disputes) {
    List<Object> facts = new ArrayList<>();
    int cards = payments / PAYMENTS_PER_CARD;
    for (int card = 0; card < cards; card++) {
      facts.add(rules.fact("Card", card));
    }
    for (int id = 0; id < payments; id++) {
      facts.add(
          rules.fact("Payment", id, random.nextInt(cards), 1 + random.nextInt(999), id % 3 == 0));
      if (id < disputes) {
        facts.add(rules.fact("Dispute", id));
      }
    }
    return facts;
  }

  /** Payments drawn from the model of {@code shops.udrl}, with each label at its mean. */
  private List<Object> shops(int payments) {
    List<Object> facts = new ArrayList<>();
    boolean[] stolen = new boolean[payments / PAYMENTS_PER_CARD];
    boolean[] crooked = new boolean[payments / PAYMENTS_PER_SHOP];
    for (int card = 0; card < stolen.length; card++) {
      stolen[card] = random.nextDouble() < 0.03;
      facts.add(rules.fact("Card", card));
    }
    for (int shop = 0; shop < crooked.length; shop++) {
      crooked[shop] = random.nextDouble() < 0.04;
      facts.add(rules.fact("Shop", shop));
    }
    for (int id = 0; id < payments; id++) {
      int card = random.nextInt(stolen.length);
      int shop = random.nextInt(crooked.length);
      double fraud = 1 - (stolen[card] ? 0.55 : 1) * (crooked[shop] ? 0.7 : 1) * 0.995;
      boolean disputed = random.nextDouble() < 1 - (1 - fraud * 34 / 44) * 0.98;
      String quiet = random.nextDouble() < 0.8 ? "settled" : "open";
      facts.add(rules.fact("Payment", id, card, shop, disputed ? "disputed" : quiet));
    }
    return facts;
  }

  /**
   * Times the insertion of a payment, which must get its two conclusions. It leaves off the clock.
   */
  private static DoubleSupplier comesAndGoes(
      KieSession session, int firstId, IntFunction<Object> payments) {
    requireNoProblem(session);
    int[] next = {firstId};
    return () -> {
      Object payment = payments.apply(next[0]++);
      long facts = session.getFactCount();
      FactHandle[] handle = new FactHandle[1];
      double seconds = timed(() -> handle[0] = insertAndFire(session, payment));
      require(session.getFactCount() == facts + 3, "a payment lacks its conclusions");
      session.delete(handle[0]);
      session.fireAllRules();
      return seconds;
    };
  }

  private static FactHandle insertAndFire(KieSession session, Object fact) {
    FactHandle handle = session.insert(fact);
    session.fireAllRules();
    return handle;
  }

  static double timed(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  static double[] byTurns(int warmUp, int turns, DoubleSupplier... sides) {
    double[][] times = new double[sides.length][turns];
    for (int turn = -warmUp; turn < turns; turn++) {
      for (int side = 0; side < sides.length; side++) {
        times[side][Math.max(0, turn)] = sides[side].getAsDouble();
      }
    }
    return Arrays.stream(times)
        .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[turns / 2])
        .toArray();
  }

  private Map<Object, Estimate> estimates(KieSession session, String type, String field) {
    requireNoProblem(session);
    Map<Object, Estimate> estimates = new HashMap<>();
    for (Object fact : rules.all(session, type)) {
      estimates.put(rules.type(type).get(fact, field), ((UncertainFact) fact).estimate());
    }
    return estimates;
  }

  static void requireNoProblem(KieSession session) {
    List<?> problems =
        List.copyOf(session.getObjects(new ClassObjectFilter(InferenceProblem.class)));
    require(problems.isEmpty(), problems.toString());
  }

  private static void requireSame(@Nullable Estimate one, @Nullable Estimate other) {
    if (one == null
        || other == null
        || Math.abs(one.mean() - other.mean()) > TOLERANCE * other.mean()
        || Math.abs(one.variance() - other.variance()) > 100 * TOLERANCE * other.variance()) {
      throw new IllegalStateException(one + " should equal " + other);
    }
  }

  static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }
}
