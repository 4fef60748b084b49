package io.credence.aproblog.internal.engine.evaluate.value;

import io.credence.beta.Label;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.NormalScore;
import org.jspecify.annotations.Nullable;

/**
 * The labels' uncertainty as independent Betas. A label with k outcomes is broken like a stick, k −
 * 1 times: each <em>fraction</em> is the Beta share that one outcome takes of what the earlier ones
 * have left.
 */
public final class StickBreaking {
  public final Label[] labels;

  /**
   * For each fraction: its label's slot, and the shapes of its own outcome and of all later ones.
   */
  public final int[] slots;

  public final double[] alpha;
  public final double[] beta;
  private final int[] first;

  public StickBreaking(Label[] labels) {
    this.labels = labels;
    first = new int[labels.length + 1];
    for (int slot = 0; slot < labels.length; slot++) {
      Label label = labels[slot];
      first[slot + 1] =
          first[slot] + (label.isFixed() ? 0 : label.outcomes() - (label.exhaustive() ? 1 : 0));
    }
    slots = new int[first[labels.length]];
    alpha = new double[slots.length];
    beta = new double[slots.length];
    for (int slot = 0; slot < labels.length; slot++) {
      double later = count(slot) == 0 ? 0 : labels[slot].alpha(count(slot));
      for (int outcome = count(slot) - 1; outcome >= 0; outcome--) {
        int fraction = first[slot] + outcome;
        slots[fraction] = slot;
        alpha[fraction] = labels[slot].alpha(outcome);
        beta[fraction] = later;
        later += alpha[fraction];
      }
    }
  }

  public int size() {
    return slots.length;
  }

  /** The fraction for the slot's outcome 0. The others follow. */
  public int first(int slot) {
    return first[slot];
  }

  /** The formula of the fraction's label. With one, it may be correlated with other fractions. */
  public @Nullable Formula formula(int fraction) {
    return labels[slots[fraction]].formula();
  }

  /** The score with which a fraction rises, if it has a formula. */
  public @Nullable NormalScore score(int fraction) {
    Formula formula = formula(fraction);
    return formula == null ? null : formula.score(fraction - first[slots[fraction]]);
  }

  public int count(int slot) {
    return first[slot + 1] - first[slot];
  }

  /**
   * By how much one standard deviation of the fraction raises the log of its outcome. With {@link
   * #fall}, these directions factor the Dirichlet's covariance exactly.
   */
  public double rise(int fraction) {
    return spread(fraction) * Math.sqrt(beta[fraction]) / Math.sqrt(alpha[fraction]);
  }

  /** By how much it lowers the log of each later outcome. */
  public double fall(int fraction) {
    return spread(fraction) * Math.sqrt(alpha[fraction]) / Math.sqrt(beta[fraction]);
  }

  private double spread(int fraction) {
    double strength = labels[slots[fraction]].strength();
    return Math.sqrt(strength / (strength + 1) / (alpha[fraction] + beta[fraction]));
  }
}
