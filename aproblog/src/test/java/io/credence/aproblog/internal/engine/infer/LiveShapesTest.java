package io.credence.aproblog.internal.engine.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.beta.Beta;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Accounts under shared causes, with random additions of the kinds that authors make: summaries,
 * loops, labels and scores of their own, and readers of distant facts. After each batch of changes
 * the live engine must agree with a circuit of the whole, compiled afresh.
 */
class LiveShapesTest {
  private static final int RUNS = Integer.getInteger("credence.test.runs", 9);
  private static final int ACCOUNTS = 44;
  private static final Method[] METHODS = {Method.AUTO, Method.FIRST_ORDER, Method.SAMPLING};

  private final NamedRules rules = new NamedRules();
  private final Recorder recorder = new Recorder();
  private final List<Unknown> labels = new ArrayList<>();
  private final List<CountAtom> counts = new ArrayList<>();

  /** The rules and evidence that a later change may take away. */
  private final List<Rule> added = new ArrayList<>();

  private final List<Observation> seen = new ArrayList<>();
  private Random random;
  private int names;
  private int looped;

  static IntStream seeds() {
    return IntStream.range(0, RUNS).map(run -> run + Integer.getInteger("credence.test.seed", 0));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void liveEngineEqualsAFreshOne(int seed) {
    random = new Random(seed * 7919L);
    Settings settings = Settings.defaults().withMethod(METHODS[seed % 3]).withSamples(64);
    Engine engine = new Engine(settings);
    for (int i = 0; i < 8; i++) {
      labels.add(NamedRules.beta("rule " + i, 20 + random.nextInt(20), 30 + random.nextInt(90)));
    }
    int causes = random.nextInt(8) == 0 ? 4 : 1 + random.nextInt(2);
    IntStream.range(0, causes).forEach(cause -> rules.add(any(), "cause " + cause));
    IntStream.range(0, ACCOUNTS).forEach(account -> account(account, causes));
    addition();
    if (seed % 6 == 3) {
      population();
    }

    int inTree = 0;
    for (int round = 0; round < 10; round++) {
      long solved = engine.counts().components();
      if (random.nextInt(5) == 0) {
        int[] left = {random.nextInt(100)};
        recorder.stop = () -> left[0]-- <= 0;
        engine.update(rules.program, recorder);
        recorder.stop = () -> false;
        change();
      }
      engine.update(rules.program, recorder);
      inTree += engine.counts().components() - solved < 3 && recorder.problems.isEmpty() ? 1 : 0;
      rules.assertAsFresh(recorder, settings);
      if (!recorder.problems.isEmpty()) {
        seen.forEach(rules.program::remove);
        seen.clear();
      }
      if (round % 3 == 0) {
        addition();
      }
      IntStream.rangeClosed(0, random.nextInt(4)).forEach(i -> change());
    }
    assertThat(inTree)
        .as("rounds that solved next to nothing as a whole: %s", recorder.advice)
        .isGreaterThan(1);
  }

  private void account(int account, int causes) {
    rules.add(labels.get(0), "stolen " + account);
    for (int cause = 0; cause < causes; cause++) {
      added.add(rules.add(labels.get(cause + 1), "stolen " + account, "cause " + cause));
    }
    for (String payment : List.of("open ", "closed ")) {
      rules.add(labels.get(6), payment + account);
      rules.add(labels.get(7), payment + account, "stolen " + account);
    }
    if (random.nextInt(3) > 0) {
      seen.add(rules.observe("closed " + account, random.nextInt(4) == 0));
    }
  }

  /** An observed summary of just enough facts to end their cases, until changes take some away. */
  private void population() {
    String name = "summary " + names++;
    CountAtom count = CountAtom.of(2, any().origin());
    boolean counting = random.nextBoolean();
    Unknown rare = NamedRules.beta("gathers", 2, 60);
    seen.add(rules.observe(name, random.nextBoolean()));
    if (counting) {
      add(reading(count, name, any()));
    }
    for (int i = 0; i <= Cuts.GATHERED; i++) {
      String atom = List.of("stolen ", "open ", "further ").get(i % 3) + i / 3;
      if (i % 3 == 2) {
        rules.add(rare, atom, "stolen " + i / 3);
      }
      if (counting) {
        add(count.counting(rules.atom(atom)));
      } else {
        added.add(rules.add(rare, name, atom));
      }
    }
  }

  private void addition() {
    int first = random.nextInt(ACCOUNTS - 14);
    String name = "summary " + names++;
    switch (random.nextInt(14)) {
      case 0 -> IntStream.range(first, first + 14).forEach(account -> term(name, account));
      case 1, 2 -> {
        CountAtom count = CountAtom.of(List.of(2, 3, 12).get(random.nextInt(3)), any().origin());
        counts.add(count);
        IntStream.range(first, first + (random.nextBoolean() ? 14 : 5))
            .forEach(account -> add(count.counting(rules.atom(near(account)))));
        add(reading(count, random.nextBoolean() ? name : summary(), any()));
      }
      case 3 -> {
        for (int account : loop(3 + random.nextInt(5))) {
          added.add(rules.add(labels.get(4), "device " + name, "stolen " + account));
          added.add(rules.add(labels.get(5), "stolen " + account, "device " + name));
        }
      }
      case 4, 12 -> {
        int[] ring = loop(random.nextInt(3) == 0 ? 6 : 5);
        List<Integer> dense = random.nextBoolean() ? List.of(1, 2, 3) : List.of(1, 2, 3, 4);
        for (int i = 0; i < ring.length; i++) {
          for (int step : ring.length == 5 ? dense : List.of(1, 5)) {
            added.add(
                rules.add(
                    labels.get(4),
                    "stolen " + ring[i],
                    "stolen " + ring[(i + step) % ring.length]));
          }
        }
      }
      case 5 -> {
        for (int account = 0; account < ACCOUNTS; account++) {
          added.add(rules.add(labels.get(3), "stolen " + account, "lax " + account / 11));
          added.add(
              account % 11 == 0
                  ? rules.add(own(name + account), "lax " + account / 11)
                  : rules.add(score(), near(account)));
        }
      }
      case 6 ->
          IntStream.range(first, first + 6)
              .forEach(account -> added.add(rules.add(own(name + account), near(account))));
      case 7 ->
          added.add(rules.add(any(), name, near(first), "-" + near(random.nextInt(ACCOUNTS))));
      case 11 -> {
        for (int least : new int[] {1, 2 + random.nextInt(2)}) {
          CountAtom count = CountAtom.of(least, any().origin());
          counts.add(count);
          IntStream.range(first, first + 14)
              .forEach(account -> add(count.counting(rules.atom(near(account)))));
          add(reading(count, name, null));
        }
      }
      case 8, 9, 10 -> {
        String alarm = random.nextBoolean() ? name : "alarm " + name;
        IntStream.range(0, 25).forEach(account -> term(name, account));
        if (!alarm.equals(name)) {
          added.add(rules.add(any(), alarm, name));
          added.add(rules.add(any(), alarm, random.nextBoolean() ? "cause 0" : summary()));
        }
        IntStream.range(random.nextInt(ACCOUNTS - 10), ACCOUNTS)
            .forEach(account -> review(alarm, account));
      }
      default -> {
        added.add(rules.add(any(), name, "cause 0"));
        seen.add(rules.observe(name, random.nextBoolean()));
      }
    }
  }

  private void change() {
    int account = random.nextInt(ACCOUNTS);
    switch (random.nextInt(15)) {
      case 14 -> added.add(rules.add(any(), "late " + account, near(account), "cause 0"));
      case 12, 13 -> review(summary(), account);
      case 0, 1 ->
          rules.program.remove(
              added.remove(added.size() - 1 - random.nextInt(Math.min(30, added.size()))));
      case 2 -> {
        if (!seen.isEmpty()) {
          rules.program.remove(seen.remove(random.nextInt(seen.size())));
        }
      }
      case 3, 4 -> seen.add(rules.observe(near(account), random.nextInt(3) == 0));
      case 5 -> term(summary(), account);
      case 6 -> {
        if (!counts.isEmpty()) {
          CountAtom count = counts.get(random.nextInt(counts.size()));
          add(
              random.nextInt(4) == 0
                  ? reading(count, "reader 3", null)
                  : count.counting(rules.atom(near(account))));
        }
      }
      case 7 ->
          added.add(
              rules.add(
                  random.nextBoolean() ? null : any(), "reader " + random.nextInt(3), summary()));
      case 8 ->
          added.add(
              rules.add(any(), "reader " + random.nextInt(3), "-" + summary(), near(account)));
      case 9 -> {
        String atom = random.nextBoolean() ? summary() : "cause 0";
        if (random.nextBoolean() && rules.atom(atom).isDefined()) {
          seen.add(rules.observe(atom, true));
        }
      }
      case 10 -> {
        Unknown unknown = any();
        List<Rule> users =
            rules.program.rules().stream().filter(rule -> rule.unknown() == unknown).toList();
        rules.program.relabel(unknown, Label.of(Beta.of(20 + random.nextInt(20), 60)), users);
      }
      default ->
          added.add(
              rules.add(
                  random.nextBoolean() ? null : score(), "open " + account, "stolen " + account));
    }
  }

  /** A rule for one account that reads a summary, and mostly some of the account's own facts. */
  private void review(String summary, int account) {
    String head = "review %d for %s".formatted(account, summary);
    List<String> body = new ArrayList<>(List.of(random.nextInt(4) == 0 ? "-" + summary : summary));
    IntStream.range(0, random.nextInt(3)).forEach(i -> body.add(near(account)));
    added.add(rules.add(labels.get(3), head, body.stream().distinct().toArray(String[]::new)));
    if (random.nextInt(8) == 0) {
      added.add(rules.add(labels.get(2), "after " + head, head, "-" + near(account)));
    }
  }

  private Rule reading(CountAtom count, String head, Unknown label) {
    Origin origin = (label == null ? any() : label).origin();
    return new Rule(
        new Atom[] {rules.atom(head)}, new Atom[] {count}, Rule.NO_ATOMS, label, origin, null);
  }

  private void term(String summary, int account) {
    Unknown label = random.nextBoolean() ? null : labels.get(2);
    added.add(
        random.nextInt(4) == 0
            ? rules.add(label, summary, "open " + account, "-stolen " + account)
            : rules.add(label, summary, near(account)));
  }

  /** So many accounts that are on no loop yet; none if there are too few. */
  private int[] loop(int size) {
    looped += size;
    return IntStream.range(looped - size, looped <= ACCOUNTS ? looped : 0).toArray();
  }

  private void add(Rule rule) {
    rules.program.add(rule);
    added.add(rule);
  }

  private String summary() {
    return "summary " + random.nextInt(names);
  }

  private String near(int account) {
    return List.of("stolen ", "open ", "closed ").get(random.nextInt(3)) + account;
  }

  private Unknown any() {
    return labels.get(random.nextInt(labels.size()));
  }

  /** An unknown of one rule, for one fact. Many have equal values. */
  private Unknown own(String fact) {
    Unknown rule = NamedRules.beta("audits", 5 + random.nextInt(2), 40);
    return new Unknown("audits for " + fact, rule.origin(), rule.label());
  }

  private Unknown score() {
    return NamedRules.unknown("score", Label.of(random.nextDouble() / 5));
  }
}
