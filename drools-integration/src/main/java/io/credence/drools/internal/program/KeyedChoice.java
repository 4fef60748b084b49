package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.HeadMatches;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.spi.fact.FactText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The matches of one {@code one per} rule that have equal keys, and the rule that they make. */
final class KeyedChoice {
  /** One match: a head, and its weight or probability. */
  static final class Candidate {
    final MatchGrounding grounding;
    final MatchDraft.Site site;
    private final List<@Nullable Object> keys;
    private final UncertainFact head;
    private final LabelForm form;
    private final double amount;
    private final @Nullable String fault;

    /** The head's text, as of the last time that the candidate was filed. */
    private String name = "";

    @Nullable KeyedChoice choice;

    Candidate(MatchGrounding grounding, MatchDraft draft) {
      this.grounding = grounding;
      site = draft.site;
      keys = Objects.requireNonNull(draft.keys);
      head = draft.heads.get(0);
      form = draft.amountForm;
      amount = draft.amount;
      fault = Double.isNaN(amount) ? Unknowns.fault(draft, grounding) : null;
    }

    int keyHash() {
      return 31 * site.hashCode() + Arrays.deepHashCode(compared());
    }

    /** As in a constraint, 1.5 and 1.50 are the same amount. */
    private Object[] compared() {
      return keys.stream()
          .map(key -> key instanceof BigDecimal number ? number.stripTrailingZeros() : key)
          .toArray();
    }
  }

  /** The rule's match: its candidates, in the order of its heads. */
  record Ballot(List<Candidate> candidates) implements HeadMatches {
    @Override
    public MatchGrounding of(int outcome) {
      return candidates.get(outcome).grounding;
    }

    @Override
    public String toString() {
      return candidates.get(0).keys.stream().map(FactText::of).collect(Collectors.joining(", "));
    }
  }

  /** Draws follow the order of the heads, so it must not depend on the order of the facts. */
  private static final Comparator<Candidate> BY_HEAD =
      Comparator.comparing((Candidate each) -> each.name).thenComparingDouble(each -> each.amount);

  /** The hash of the keys, as they were when the choice was filed. */
  final int hash;

  private final Set<Candidate> candidates = new LinkedHashSet<>();

  @Nullable Rule rule;

  KeyedChoice(int hash) {
    this.hash = hash;
  }

  boolean isEmpty() {
    return candidates.isEmpty();
  }

  /** Whether the candidate has this choice's rule and keys. An empty choice has none. */
  boolean suits(Candidate other) {
    Candidate own = isEmpty() ? null : candidates.iterator().next();
    return own != null
        && own.site.equals(other.site)
        && Arrays.deepEquals(own.compared(), other.compared());
  }

  void add(Candidate candidate) {
    candidate.name = FactText.atom(candidate.head);
    candidate.choice = this;
    candidates.add(candidate);
  }

  void remove(Candidate candidate) {
    candidate.choice = null;
    candidates.remove(candidate);
  }

  /** A new rule for the present candidates; null if none of them has a chance. */
  @Nullable Rule write(Function<UncertainFact, Atom> atoms) {
    List<Candidate> running = new ArrayList<>(candidates);
    running.removeIf(each -> each.amount == 0);
    if (running.isEmpty()) {
      candidates.stream().filter(each -> each.form == LabelForm.WEIGHTS).forEach(running::add);
    }
    if (running.isEmpty()) {
      return null;
    }
    running.sort(BY_HEAD);
    Atom[] heads = running.stream().map(each -> atoms.apply(each.head)).toArray(Atom[]::new);
    Ballot ballot = new Ballot(running);
    Origin origin = running.get(0).site.origin();
    return new Rule(heads, Rule.NO_ATOMS, Rule.NO_ATOMS, unknownOf(ballot, origin), origin, ballot);
  }

  /** Null for the only head with a weight, which is certain. */
  private static @Nullable Unknown unknownOf(Ballot ballot, Origin origin) {
    String keys = ballot.toString();
    String forKeys = keys.isEmpty() ? "" : " for " + keys;
    String name = origin.name() + forKeys;
    for (Candidate candidate : ballot.candidates) {
      if (candidate.fault != null) {
        return Unknown.faulty(name, origin, candidate.fault);
      }
    }
    double[] amounts = ballot.candidates.stream().mapToDouble(each -> each.amount).toArray();
    String reason = "every weight is 0. Give some match a weight above 0.";
    try {
      if (ballot.candidates.get(0).form == LabelForm.PROBABILITIES) {
        return new Unknown(name, origin, LabelForm.PROBABILITIES.of(amounts, 0.5));
      } else if (amounts[0] > 0) {
        return amounts.length == 1
            ? null
            : new Unknown(name, origin, Label.of(Dirichlet.of(amounts)));
      }
    } catch (IllegalArgumentException outOfRange) {
      reason = outOfRange.getMessage();
    }
    return Unknown.faulty(
        name,
        origin,
        "rule %s has a bad choice%s: %s".formatted(FactText.quote(origin.name()), forKeys, reason));
  }
}
