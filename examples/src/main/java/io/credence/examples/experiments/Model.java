package io.credence.examples.experiments;

import io.credence.beta.Beta;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A family of programs whose true answers can be worked out without the engine. */
interface Model {
  /** The paper's models, whose size is the number of observations behind each label. */
  List<Model> FROM_PAPER =
      List.of(
          new Smokers(),
          new BooleanNetwork("Net1", 12, 23, 24, 35, 36, 67, 58, 59),
          new BooleanNetwork("Net2", 12, 24, 25, 35, 36, 57, 58, 98),
          new BooleanNetwork("Net3", 12, 25, 35, 36, 45, 47, 58, 59));

  /** Models shaped like rule bases, whose size is the number of payments, steps or signals. */
  List<Model> RULE_BASES = List.of(new Payments(), new Chain(), new Alarms());

  /** The models and sizes that are run with evidence from the truth. */
  List<Map.Entry<Observable, Integer>> IN_USE =
      List.of(
          Map.entry((Observable) FROM_PAPER.get(1), 10),
          Map.entry((Observable) FROM_PAPER.get(2), 10),
          Map.entry((Observable) FROM_PAPER.get(3), 10),
          Map.entry(new Payments(), 10),
          Map.entry(new Chain(), 10),
          Map.entry(new Chain(), 50),
          Map.entry(new Witnesses(), 10),
          Map.entry(new Witnesses(), 50));

  List<Integer> SIZES = List.of(10, 50, 100);

  String name();

  /** One program, with its facts, evidence and labels drawn at random. */
  Trial draw(int size, Random random);

  /** A model whose evidence can also come from the truth, as it does in use. */
  interface Observable extends Model {
    /**
     * One program. If {@code truthful}, true rates are drawn from its labels, and its evidence from
     * those.
     */
    Trial draw(int size, Random random, boolean truthful);

    @Override
    default Trial draw(int size, Random random) {
      return draw(size, random, false);
    }
  }

  /** The label that comes of watching a uniformly drawn probability so many times. */
  static Beta observed(int observations, Random random) {
    double truth = random.nextDouble();
    long successes = random.doubles(observations).filter(x -> x < truth).count();
    return Beta.observed((double) successes, observations);
  }

  /** The chance of {@code value}, for something that is true with probability {@code p}. */
  static double chance(boolean value, double p) {
    return value ? p : 1 - p;
  }
}
