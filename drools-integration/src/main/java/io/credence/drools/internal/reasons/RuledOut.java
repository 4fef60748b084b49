package io.credence.drools.internal.reasons;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.Place;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Gloss;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.drools.FactExplanation.Kind;
import io.credence.drools.FactExplanation.Reason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says why a fact has the probability 0 although some match derives it. */
final class RuledOut {
  private final SessionFacts facts;
  private final Atom atom;
  private final Set<Reason> reasons = new LinkedHashSet<>();

  private RuledOut(SessionFacts facts, Atom atom) {
    this.facts = facts;
    this.atom = atom;
  }

  /** What the ground program shows for certain; {@code explanation} is the atom's own, if any. */
  static List<Reason> of(SessionFacts facts, Atom atom, @Nullable Explanation explanation) {
    RuledOut found = new RuledOut(facts, atom);
    found.observed();
    if (explanation != null && found.reasons.isEmpty()) {
      explanation.evidenceEffects().forEach(found::implied);
    }
    for (Rule rule : atom.definitions()) {
      if (rule.negative().length == 1 && Gloss.roleOf(rule.negative()[0]) == Gloss.Role.PREVENTED) {
        Atom made = rule.positive()[0];
        made.definitions().forEach(each -> found.noChance(each, made));
        found.prevented(rule.negative()[0]);
      } else {
        found.noChance(rule, atom);
      }
    }
    List<Reason> sorted = new ArrayList<>(found.reasons);
    sorted.sort(
        Comparator.comparing(Reason::kind)
            .thenComparing(Reason::rule)
            .thenComparing(Reason::message));
    return sorted;
  }

  private void observed() {
    for (Observation seen : atom.observations()) {
      if (!seen.value()) {
        String message =
            "It rules out %s, which it observes to be false%s.".formatted(atom, on(seen.match()));
        add(seen.origin(), Kind.EVIDENCE, "ruled out by evidence", message);
      }
    }
  }

  /** Evidence on other facts, or a likelihood of 0, without which the fact would have a chance. */
  private void implied(Explanation.EvidenceEffect effect) {
    if (effect.probabilityWithout() > 0) {
      Origin origin =
          Objects.requireNonNull(facts.program).program().observations().stream()
              .map(Observation::origin)
              .filter(each -> each.name().equals(effect.rule()))
              .findFirst()
              .orElse(Origin.of(effect.rule(), Place.of("session")));
      String message = "Its evidence, %s, rules out %s.".formatted(effect.evidence(), atom);
      add(origin, Kind.EVIDENCE, "ruled out by evidence", message);
    }
  }

  private void noChance(Rule rule, Atom head) {
    if (chance(rule, head) == 0) {
      String message =
          "It matches%s, but gives %s a chance of 0.".formatted(on(rule.match()), atom);
      add(rule.origin(), Kind.ZERO_CHANCE, "a chance of 0", message);
    }
  }

  /** Several rules may be sure to prevent it only together, so their atom is what is asked. */
  private void prevented(Atom prevented) {
    boolean sure =
        facts
            .explain(prevented)
            .filter(each -> SearchProbe.isSure(each.estimate().mean()))
            .isPresent();
    for (Rule rule : sure ? prevented.definitions() : List.<Rule>of()) {
      if (chance(rule, prevented) > 0) {
        add(
            rule.origin(),
            Kind.PREVENTED,
            "prevented",
            "It prevents %s%s.".formatted(atom, on(rule.match())));
      }
    }
  }

  /** The mean of the rule's label for this head; NaN if the label is bad. */
  private static double chance(Rule rule, Atom head) {
    Unknown unknown = rule.unknown();
    if (unknown == null || unknown.fault() != null) {
      return unknown == null ? 1 : Double.NaN;
    }
    double sum = 0;
    for (int i = 0; i < rule.heads().length; i++) {
      sum += rule.heads()[i] == head ? unknown.label().mean(i) : 0;
    }
    return sum;
  }

  private static String on(@Nullable Object match) {
    return match == null || match.toString().isEmpty() ? "" : " on " + match;
  }

  private void add(Origin origin, Kind kind, String failed, String message) {
    reasons.add(Wording.plain(origin.name(), kind, origin.place(), failed, message));
  }
}
