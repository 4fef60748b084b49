package io.credence.drools.internal.runtime;

import io.credence.aproblog.internal.ground.Origin;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the consequence of a translated rule says about its match, in one chain of calls: the
 * uncertain conditions, the heads, and then the label. It takes effect when the consequence ends.
 */
public final class Draft {

  /**
   * The rule that a user wrote. Its package tells it from a namesake in a file of the same name.
   */
  record Site(String packageName, Origin origin) {}

  final Site site;
  Conjunction conditions = Conjunction.EMPTY;
  final List<FactState> heads = new ArrayList<>(1);

  /** For an evidence rule, the value of each head. */
  final List<Boolean> observed = new ArrayList<>(0);

  /** What selects the label's unknown among those of the rule. */
  final List<Object> sources = new ArrayList<>(0);

  private final List<@Nullable Number> weights = new ArrayList<>(0);

  /** Whether the rule has a label, and all that remains is to compute it. */
  boolean labelled;

  @Nullable Label label;

  /** Why a labelled rule has no label, if that is known. */
  @Nullable String fault;

  Draft(Site site) {
    this.site = site;
  }

  /** See {@link Conjunction#given}. */
  public Draft given(Object twin) {
    conditions = conditions.given(twin);
    return this;
  }

  /** See {@link Conjunction#givenAny}. */
  public Draft givenAny(Object alternatives) {
    conditions = conditions.givenAny(alternatives);
    return this;
  }

  /** See {@link Conjunction#orAny}. */
  public Draft orAny(Object alternatives) {
    conditions = conditions.orAny(alternatives);
    return this;
  }

  /** See {@link Conjunction#givenNone}. */
  public Draft givenNone(Object alternatives) {
    conditions = conditions.givenNone(alternatives);
    return this;
  }

  /** The head, or the next head of {@code one of}. */
  public Draft derives(Object head) {
    heads.add((FactState) head);
    return this;
  }

  /** One head of an evidence rule. */
  public Draft observes(Object head, boolean value) {
    observed.add(value);
    return derives(head);
  }

  /** The label comes next. An exception from here on is a bad label, and harms nothing else. */
  public Draft labelled() {
    labelled = true;
    return this;
  }

  /** The label reads this fact, so each such fact has an unknown of its own. */
  public Draft per(@Nullable Object fact) {
    sources.add(Unknowns.source(fact));
    return this;
  }

  /** {@code observed K of N}. */
  public void observed(@Nullable Number successes, @Nullable Number trials) {
    set(Labels.OBSERVED, successes, trials);
  }

  /** {@code beta( α, β )}. */
  public void beta(@Nullable Number alpha, @Nullable Number beta) {
    set(Labels.BETA, alpha, beta);
  }

  /** {@code opinion( b, d, u )}, at the base rate of the head's type. */
  public void opinion(
      @Nullable Number belief, @Nullable Number disbelief, @Nullable Number uncertainty) {
    set(Labels.OPINION, belief, disbelief, uncertainty);
  }

  /** {@code opinion( b, d, u, a )}. */
  public void opinion(
      @Nullable Number belief,
      @Nullable Number disbelief,
      @Nullable Number uncertainty,
      @Nullable Number baseRate) {
    set(Labels.OPINION, belief, disbelief, uncertainty, baseRate);
  }

  /** {@code opinion( anOpinionObject )}. */
  public void opinion(@Nullable Opinion opinion) {
    label = Label.of(present(opinion));
  }

  /** {@code probability( p )}. */
  public void probability(@Nullable Number probability) {
    set(Labels.PROBABILITY, probability);
  }

  /** The weight of the next head of {@code one of}. */
  public Draft weight(@Nullable Number weight) {
    weights.add(weight);
    if (weights.size() == heads.size()) {
      set(Labels.WEIGHTS, weights.toArray(new Number[0]));
    }
    return this;
  }

  private void set(Labels form, @Nullable Number... arguments) {
    double[] values = new double[arguments.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = present(arguments[i]).doubleValue();
    }
    try {
      label = form.of(values, FactShape.of(heads.get(0)).baseRate());
    } catch (IllegalArgumentException outOfRange) {
      fault = outOfRange.getMessage();
    }
  }

  private static <T> T present(@Nullable T value) {
    if (value == null) {
      throw new NullPointerException("one of its values is null");
    }
    return value;
  }
}
