package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.approximate.Chance;
import io.credence.aproblog.internal.engine.evaluate.sampling.LatinHypercube;
import io.credence.aproblog.internal.engine.evaluate.sampling.StrataCache;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One set of draws for the labels of many components, so that a label that they share ties them.
 * Unknowns that are alike, and that one component would draw apart, are drawn apart here too.
 */
public final class LabelDraws {
  private final int count;
  private final boolean drawn;
  private final Map<Unknown, Integer> slots = new HashMap<>();
  private final LatinHypercube cube;
  private final Map<Unknown, double[][]> adopted = new HashMap<>(0);
  private double[][] column = {};

  /** So many draws of these unknowns, whose order must not depend on that of the facts. */
  public LabelDraws(List<Unknown> unknowns, int count, Settings settings) {
    this.count = count;
    drawn = settings.method() != Method.PROBABILITY;
    List<Label> labels = new ArrayList<>();
    LongIndex seeds = new LongIndex(8);
    for (Unknown unknown : unknowns) {
      if (varies(unknown) && slots.putIfAbsent(unknown, labels.size()) == null) {
        labels.add(unknown.label());
        Chance.unique(Chance.key(settings.seed(), Chance.key(unknown.name())), seeds);
      }
    }
    StickBreaking fractions = new StickBreaking(labels.toArray(new Label[0]));
    cube =
        new LatinHypercube(fractions, seeds.keys(), count, false, new StrataCache(settings.seed()));
  }

  public int count() {
    return count;
  }

  /** Whether the draws differ. */
  public boolean varies(Unknown unknown) {
    return drawn && !unknown.label().isFixed();
  }

  /** How many outcomes of the label can happen, "none" included. */
  public static int outcomes(Label label) {
    return label.outcomes() + (label.exhaustive() ? 0 : 1);
  }

  /** Has the unknown take these values, by outcome and draw. */
  void adopt(Unknown unknown, double[][] values) {
    adopted.putIfAbsent(unknown, values);
  }

  /** What {@link #fill} knows the unknown by; -1 if it does not vary. */
  public int slotOf(Unknown unknown) {
    return varies(unknown) ? Objects.requireNonNull(slots.get(unknown)) : -1;
  }

  /** Writes the probability of each outcome in one draw, from index {@code at} on. */
  public void fill(Unknown unknown, int slot, int draw, double[] into, int at) {
    int outcomes = outcomes(unknown.label());
    double[][] given = adopted.isEmpty() ? null : adopted.get(unknown);
    if (slot >= 0 && given == null) {
      column = column.length == outcomes ? column : new double[outcomes][1];
      cube.fill(slot, draw, 1, column);
    }
    for (int outcome = 0; outcome < outcomes; outcome++) {
      into[at + outcome] =
          slot < 0
              ? unknown.label().mean(outcome)
              : given == null ? column[outcome][0] : given[outcome][draw % given[outcome].length];
    }
  }
}
