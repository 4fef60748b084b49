package io.credence.drools.internal.runtime;

import io.credence.beta.Opinion;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.program.MatchDraft;
import org.jspecify.annotations.Nullable;

/**
 * What the consequence of a translated rule says about its match, in one chain of calls: the
 * uncertain conditions, the heads, and then the label. It takes effect when the consequence ends.
 */
public final class Draft {
  private final MatchDraft draft;

  Draft(MatchDraft draft) {
    this.draft = draft;
  }

  /** See {@link Conjunction#given}. */
  public Draft given(Object twin) {
    draft.conditions = draft.conditions.given(twin);
    return this;
  }

  /** See {@link Conjunction#givenAny}. */
  public Draft givenAny(Object alternatives) {
    draft.conditions = draft.conditions.givenAny(alternatives);
    return this;
  }

  /** See {@link Conjunction#orAny}. */
  public Draft orAny(Object alternatives) {
    draft.conditions = draft.conditions.orAny(alternatives);
    return this;
  }

  /** See {@link Conjunction#givenNone}. */
  public Draft givenNone(Object alternatives) {
    draft.conditions = draft.conditions.givenNone(alternatives);
    return this;
  }

  /** See {@link Conjunction#givenAtLeast}. */
  public Draft givenAtLeast(Object alternatives, boolean recursive) {
    draft.conditions = draft.conditions.givenAtLeast(alternatives, recursive);
    return this;
  }

  /** See {@link Conjunction#least}. It follows {@link #labelled}, so that it may fail. */
  public Draft least(@Nullable Number count) {
    draft.conditions = draft.conditions.least(count);
    return this;
  }

  /** The head of a rule that makes it false. */
  public Draft prevents(Object head) {
    draft.prevent((UncertainFact) head);
    return this;
  }

  /** The rule is a {@code one per}. Its keys come next. */
  public Draft onePer() {
    draft.onePer();
    return this;
  }

  /** The rule is a total. Its keys come next. */
  public Draft total() {
    draft.total();
    return this;
  }

  /** What the match adds to its total. It follows {@link #labelled}, so that it may fail. */
  public void adds(@Nullable Number amount) {
    draft.add(amount);
  }

  /** The next key of {@code one per}, or of a total. */
  public Draft key(@Nullable Object key) {
    draft.key(key);
    return this;
  }

  /** The head, or the next head of {@code one of}. */
  public Draft derives(Object head) {
    draft.derive((UncertainFact) head);
    return this;
  }

  /** One head of an evidence rule. */
  public Draft observes(Object head, boolean value) {
    draft.observe((UncertainFact) head, value);
    return this;
  }

  /** The label comes next. An exception from here on is a bad label, and harms nothing else. */
  public Draft labelled() {
    draft.labelled = true;
    return this;
  }

  /** The label reads this fact, so each such fact has an unknown of its own. */
  public Draft per(@Nullable Object fact) {
    draft.per(fact);
    return this;
  }

  /** The next key of {@code per}. Each value of the keys has an unknown of its own. */
  public Draft group(@Nullable Object key) {
    draft.group(key);
    return this;
  }

  /** {@code for X}: the units for which odds apply, or the span of a rate. */
  public Draft units(@Nullable Number amount) {
    draft.units(amount);
    return this;
  }

  /** The label is the one that is declared at this place. Its value comes next. */
  public Draft named(String packageName, String name, String place, Number baseRate) {
    draft.named(packageName, name, place, baseRate.doubleValue());
    return this;
  }

  /** There is no label after all: {@link #labelled} was for the counts of {@code at least}. */
  public void certain() {
    draft.labelled = false;
  }

  /** {@code likelihood( a, b )}. */
  public void likelihood(@Nullable Number ifHolds, @Nullable Number ifNot) {
    draft.likelihood(ifHolds, ifNot);
  }

  /** What is wrong with a source of a {@code fuse}; "" if nothing is. */
  public Draft fused(String fault) {
    if (!fault.isEmpty()) {
      throw new IllegalArgumentException(fault);
    }
    return this;
  }

  /** {@code observed K of N}. */
  public void observed(@Nullable Number successes, @Nullable Number trials) {
    draft.label(LabelForm.OBSERVED, successes, trials);
  }

  /** {@code observed K in EXPOSURE}. */
  public void rate(@Nullable Number events, @Nullable Number exposure) {
    draft.label(LabelForm.RATE, events, exposure);
  }

  /** {@code odds( unknown )}. */
  public void odds() {
    draft.label(LabelForm.ODDS);
  }

  /** {@code odds( r )}. */
  public void odds(@Nullable Number ratio) {
    draft.label(LabelForm.ODDS, ratio);
  }

  /** {@code odds( low to high )}. */
  public void odds(@Nullable Number low, @Nullable Number high) {
    draft.label(LabelForm.ODDS, low, high);
  }

  /** {@code beta( α, β )}. */
  public void beta(@Nullable Number alpha, @Nullable Number beta) {
    draft.label(LabelForm.BETA, alpha, beta);
  }

  /** {@code opinion( b, d, u )}, at the base rate of the head's type. */
  public void opinion(
      @Nullable Number belief, @Nullable Number disbelief, @Nullable Number uncertainty) {
    draft.label(LabelForm.OPINION, belief, disbelief, uncertainty);
  }

  /** {@code opinion( b, d, u, a )}. */
  public void opinion(
      @Nullable Number belief,
      @Nullable Number disbelief,
      @Nullable Number uncertainty,
      @Nullable Number baseRate) {
    draft.label(LabelForm.OPINION, belief, disbelief, uncertainty, baseRate);
  }

  /** {@code opinion( anOpinionObject )}. */
  public void opinion(@Nullable Opinion opinion) {
    draft.opinion(opinion);
  }

  /** {@code probability( p )}. */
  public void probability(@Nullable Number probability) {
    draft.label(LabelForm.PROBABILITY, probability);
  }

  /** The weight of the next head of {@code one of}. */
  public Draft weight(@Nullable Number weight) {
    draft.amount(LabelForm.WEIGHTS, weight);
    return this;
  }

  /** The probability of the next head of a choice. */
  public Draft chance(@Nullable Number probability) {
    draft.amount(LabelForm.PROBABILITIES, probability);
    return this;
  }
}
