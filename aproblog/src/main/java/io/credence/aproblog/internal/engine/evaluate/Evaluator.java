package io.credence.aproblog.internal.engine.evaluate;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.SharedCache;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.evaluate.sampling.StrataCache;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.plan.Cost;
import io.credence.aproblog.internal.engine.plan.Strategy;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Beta;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/**
 * Summarises components under one set of settings. Those with the same shape and labels share their
 * results. Each thread needs its own evaluator, but evaluators can share results and draws.
 */
public final class Evaluator {
  private static final long CACHED_BYTES = 24L << 20;
  private static final long[] NO_SEEDS = {};

  /** A summary for each of a component's queries, and what they cost when they were first found. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Evaluated(Summary[] summaries, Cost cost) {}

  private final Settings settings;
  private final StrataCache deck;
  private final SharedCache<Key, Optional<Evaluated>> results;
  private long components;
  private long hits;

  public Evaluator(Settings settings) {
    this.settings = settings;
    deck = new StrataCache(settings.seed());
    results = new SharedCache<>(CACHED_BYTES);
  }

  /** An evaluator with the same settings, results and draws as another, now and later. */
  public Evaluator(Evaluator shared) {
    settings = shared.settings;
    deck = shared.deck;
    results = shared.results;
  }

  /**
   * A summary for each of the component's queries; empty if its evidence is impossible.
   *
   * @param large whether its region is large enough for a junction tree
   */
  public Optional<Evaluated> summarise(
      Component component,
      Label[] labels,
      Cuts.InShape cuts,
      boolean large,
      Function<Shape, Circuit> circuits,
      DoubleConsumer progress) {
    Shape shape = component.shape();
    boolean draws = settings.method() == Method.AUTO || settings.method() == Method.SAMPLING;
    Key key =
        new Key(shape, labels, draws ? seeds(component.unknowns(), labels, large) : NO_SEEDS, cuts);
    Optional<Evaluated> known = results.get(key);
    components++;
    if (known != null) {
      hits++;
      return known;
    }
    Summary[] closed = LoneChoice.summaries(shape, labels, settings.method());
    if (closed != null) {
      return Optional.of(new Evaluated(closed, new Cost(Strategy.TOGETHER, closed.length, 0)));
    }
    Circuit circuit = circuits.apply(shape);
    boolean weighs =
        settings.method() == Method.AUTO
            && shape.hasEvidence()
            && !Arrays.stream(labels).allMatch(Label::isFixed);
    Evaluation evaluation =
        new Evaluation(
            circuit, labels, weighs ? new CaseEvidence(shape, cuts, circuits) : CaseEvidence.NONE);
    Optional<Evaluated> found =
        evaluation.point().isPossible()
            ? Optional.of(
                new Evaluated(
                    evaluation.summaries(this, shape, key.seeds, progress),
                    new Cost(
                        circuit.strategy(), circuit.terms(), evaluation.draws(settings, shape))))
            : Optional.empty();
    long bytes =
        200
            + 4L * shape.size()
            + 12L * labels.length
            + (draws ? 400L : 60L) * component.queries().length;
    if (bytes < CACHED_BYTES / 16) {
      results.put(key, found, bytes);
    }
    return found;
  }

  public Settings settings() {
    return settings;
  }

  /** How many components this evaluator was given. */
  public long components() {
    return components;
  }

  /** For how many of them the results were known. */
  public long hits() {
    return hits;
  }

  StrataCache deck() {
    return deck;
  }

  /**
   * A label's draws follow from its rule and its value, so they do not depend on the order of the
   * facts, and alike components get alike draws. Twins within a component go in order of name.
   */
  private long[] seeds(List<Unknown> unknowns, Label[] labels, boolean large) {
    long[] seeds = new long[labels.length];
    LongIndex taken = new LongIndex(labels.length);
    List<Integer> open = new ArrayList<>(labels.length);
    for (int slot = 0; slot < labels.length; slot++) {
      if (!labels[slot].isFixed()) {
        seeds[slot] = seed(unknowns.get(slot), labels[slot], large);
        taken.number(seeds[slot]);
        open.add(slot);
      }
    }
    if (taken.size() < open.size()) {
      open.sort(Comparator.comparing(slot -> unknowns.get(slot).name()));
      int[] twins = new int[taken.size()];
      for (int slot : open) {
        int rank = twins[taken.find(seeds[slot])]++;
        seeds[slot] = seedOfTwin(seeds[slot], rank);
      }
    }
    return seeds;
  }

  /**
   * What selects the draws of a label that has no twin. In a large region that includes the facts
   * which the label reads, so that one more twin does not give all the others new draws.
   */
  long seed(Unknown unknown, Label label, boolean large) {
    long seed = Hashing.mix(Hashing.mix(settings.seed()) + identity(unknown, label));
    if (large && readsFacts(unknown)) {
      for (int i = 0; i < unknown.name().length(); i++) {
        seed = Hashing.mix(seed + unknown.name().charAt(i));
      }
    }
    return seed;
  }

  /** Whether the unknown is one of several that its rule may have. */
  public static boolean readsFacts(Unknown unknown) {
    return !unknown.name().equals(unknown.origin().name());
  }

  /** The seed of a label that has so many twins before it. */
  public static long seedOfTwin(long seed, int rank) {
    return rank == 0 ? seed : Hashing.mix(seed ^ Hashing.mix(rank));
  }

  /**
   * What twins have in common: the rule's name and the label's value. It leaves out the base rate
   * and the last digits, which an export does not keep.
   */
  public static long identity(Unknown unknown, Label label) {
    Label plain =
        label.outcomes() == 1 && !label.isFixed() && label.formula() == null
            ? Label.of(Beta.of(rounded(label.alpha(0)), rounded(label.alpha(1))))
            : label;
    return LongIndex.pair(unknown.origin().name().hashCode(), plain.hashCode());
  }

  /** To 28 bits after the point, unless that leaves the range of a shape. */
  private static double rounded(double shape) {
    double rounded =
        Double.longBitsToDouble((Double.doubleToLongBits(shape) + (1 << 23)) & -(1L << 24));
    return 1e-300 < shape && shape < 1e300 ? rounded : shape;
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Key(Shape shape, Label[] labels, long[] seeds, Cuts.InShape cuts) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that
          && shape.equals(that.shape)
          && Arrays.equals(labels, that.labels)
          && Arrays.equals(seeds, that.seeds)
          && cuts.equals(that.cuts);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * shape.hashCode() + Arrays.hashCode(labels)) + Arrays.hashCode(seeds);
    }
  }
}
