package io.credence.drools.internal.reasons;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.InputException;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.drools.FactExplanation;
import io.credence.drools.FactExplanation.Kind;
import io.credence.drools.FactExplanation.Reason;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.reasons.BranchSearch.Finding;
import io.credence.drools.internal.reasons.FactGoal.Wanted;
import io.credence.drools.internal.reasons.Stage.Failure;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.session.SessionProgram;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One question of why a fact is absent, with those that it leads to. */
final class Absence {
  /** Each fact that is asked about costs a search of each of its rules. */
  private static final int MOST_FACTS = 30;

  /** Of a condition with many matches before it, or a goal with many atoms, so many are shown. */
  private static final int MOST_ALIKE = 3;

  private final FactExplainer explainer;
  private final SessionFacts facts;
  private final RuleBaseText text;
  private final Set<String> asked = new HashSet<>();

  Absence(FactExplainer explainer, SessionFacts facts, RuleBaseText text) {
    this.explainer = explainer;
    this.facts = facts;
    this.text = text;
  }

  FactExplanation explain(FactGoal goal) {
    boolean first = asked.isEmpty();
    if (!asked.add(goal.text())) {
      return noted(goal, "The reasons are above.");
    } else if (asked.size() > MOST_FACTS) {
      return noted(
          goal, "Ask about it to see why: one explanation follows " + MOST_FACTS + " facts.");
    }
    Set<Reason> reasons = new LinkedHashSet<>();
    List<String> notes = new ArrayList<>();
    Optional<Explanation> conclusion = ruledOut(goal, reasons, notes);
    boolean possible = false;
    for (Producer producer : explainer.producers()) {
      for (Reason reason : reasonsOf(producer, goal)) {
        boolean told =
            (reason.kind() == Kind.MATCHED || reason.kind() == Kind.ZERO_CHANCE)
                && reasons.stream()
                    .anyMatch(r -> r.kind() == Kind.ZERO_CHANCE && r.rule().equals(reason.rule()));
        if (!told) {
          reasons.add(reason);
          possible |= producer.uncertain() && reason.kind() == Kind.MATCHED;
        }
      }
    }
    Set<Kind> kinds = reasons.stream().map(Reason::kind).collect(Collectors.toSet());
    Set<String> unread = text.unread();
    if (possible
        && notes.isEmpty()
        && kinds.stream().noneMatch(Set.of(Kind.EVIDENCE, Kind.PREVENTED)::contains)) {
      notes.add(
          derived(goal).isEmpty()
              ? "No match has derived it. If the facts have changed, call fireAllRules() first."
              : "Each condition is possible, but there is no case in which they all hold, nothing prevents it, and the evidence is as observed.");
    } else if (reasons.isEmpty() && notes.isEmpty() && unread.isEmpty()) {
      notes.add("No rule gives such a fact, so only the application could insert it.");
    }
    if (first && !unread.isEmpty()) {
      notes.add(
          "The text of these rules is not at hand, so they were not looked into: %s%s."
              .formatted(
                  unread.stream().limit(5).map(FactText::quote).collect(Collectors.joining(", ")),
                  unread.size() > 5 ? " and " + (unread.size() - 5) + " more" : ""));
    }
    return new FactExplanation(
        goal.text(), false, conclusion, List.of(), List.copyOf(reasons), notes);
  }

  private static FactExplanation noted(FactGoal goal, String note) {
    return new FactExplanation(
        goal.text(), false, Optional.empty(), List.of(), List.of(), List.of(note));
  }

  private static boolean isUncertain(FactGoal goal) {
    return UncertainFact.class.isAssignableFrom(goal.type());
  }

  /** The atoms that fit the goal, and that some match derives. */
  private List<Atom> derived(FactGoal goal) {
    SessionProgram program = facts.program;
    return program == null
        ? List.of()
        : program.atoms().stream()
            .filter(atom -> atom.isDefined() && goal.fits(program.factOf(atom)))
            .sorted(Comparator.comparing(Atom::toString))
            .toList();
  }

  /** Adds what takes the chance from those atoms, and gives the explanation if there is one. */
  private Optional<Explanation> ruledOut(FactGoal goal, Set<Reason> reasons, List<String> notes) {
    List<Atom> atoms = derived(goal);
    Optional<Explanation> explanation = Optional.empty();
    for (int i = 0; i < Math.min(MOST_ALIKE, atoms.size()); i++) {
      explanation = facts.explain(atoms.get(i));
      if (explanation.isPresent() && explanation.get().estimate().mean() > 0) {
        notes.add(atoms.get(i) + " is concluded, but has been deleted from the session.");
      } else {
        reasons.addAll(RuledOut.of(facts, atoms.get(i), explanation.orElse(null)));
      }
    }
    if (atoms.size() > MOST_ALIKE) {
      notes.add((atoms.size() - MOST_ALIKE) + " more such facts are derived, and absent.");
    }
    return atoms.size() == 1 ? explanation : Optional.empty();
  }

  private List<Reason> reasonsOf(Producer producer, FactGoal goal) {
    Producer.Product product = producer.product();
    String rule = producer.rule();
    if (product.type() == null && !isUncertain(goal)) {
      String message =
          "It may insert any fact: %s cannot be looked into."
              .formatted(Token.join(product.tokens()));
      return List.of(
          Wording.plain(
              rule, Kind.OPAQUE, product.tokens().get(0).place(), "the consequence", message));
    } else if (!producer.mayGive(goal) || givesOtherLiterals(product, goal)) {
      return List.of();
    } else if (producer.attribute("enabled").equals("false")) {
      return List.of(
          Wording.plain(
              rule, Kind.DISABLED, producer.place(), "enabled false", "It is not enabled."));
    } else if (producer.conditions() == null) {
      return List.of(opaque(producer, "they have a form that only Drools reads"));
    }
    List<Reason> reasons = new ArrayList<>();
    for (BranchSearch search : explainer.searchesOf(producer)) {
      Finding finding;
      try {
        finding = search.run(goal, facts);
      } catch (RuntimeException | LinkageError failed) {
        LoggerFactory.getLogger(FactExplanation.class.getPackageName())
            .debug(
                "The search of {} failed: {}",
                producer.place(),
                failed instanceof InputException ? failed.getMessage() : failed.getClass());
        reasons.add(opaque(producer, causeOf(failed)));
        continue;
      }
      if (finding.stage().failure() != Failure.OTHER_VALUES
          || finding.stage().condition() != null) {
        Wording wording = explainer.wording(search, finding, goal);
        List<SearchProbe.Sighting> sightings = wording.nearestFirst();
        reasons.add(
            wording.reason(
                sightings.get(0), further(search, finding.stage(), wording, sightings, goal)));
      }
    }
    return reasons;
  }

  /** Spares the search of each of many facts, or of the rows of a table. */
  private static boolean givesOtherLiterals(Producer.Product product, FactGoal goal) {
    return product.values().entrySet().stream()
        .filter(
            value ->
                Expressions.isOperand(value.getValue())
                    && Expressions.roots(value.getValue()).isEmpty())
        .anyMatch(
            value ->
                Expressions.valueOf(value.getValue(), null, new LinkedHashMap<>())
                    .filter(literal -> !goal.fits(value.getKey(), literal.object()))
                    .isPresent());
  }

  private static Reason opaque(Producer producer, String why) {
    String message = "Its conditions cannot be looked into, since " + why + ".";
    return Wording.plain(producer.rule(), Kind.OPAQUE, producer.place(), "the conditions", message);
  }

  /** By its class alone: an exception's message may hold anything. */
  private static String causeOf(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    return failure instanceof LinkageError
        ? "that needs drools-compiler and drools-mvel on the class path"
        : failure instanceof InputException
            ? "Drools cannot build them apart from their rule"
            : "testing them threw " + cause.getClass().getSimpleName();
  }

  /**
   * Explains the facts that the failed condition asks for, if none is there and rules give such.
   */
  private List<FactExplanation> further(
      BranchSearch search,
      Stage stage,
      Wording wording,
      List<SearchProbe.Sighting> sightings,
      FactGoal goal) {
    Condition condition = stage.condition();
    if (condition == null
        || stage.failure() == Failure.OTHER_VALUES
        || stage.failure() == Failure.OPAQUE) {
      return List.of();
    }
    Map<String, FactGoal> goals = new LinkedHashMap<>();
    for (Condition.Pattern pattern : needed(condition)) {
      Class<?> type = text.classOf(pattern.typeName(), search.producer.file()).orElse(null);
      int most = goals.size() + MOST_ALIKE;
      for (int i = 0; type != null && i < sightings.size() && goals.size() < most; i++) {
        FactGoal next =
            askedFor(pattern, type, wording.variablesOf(sightings.get(i)), search.producer, goal);
        goals.putIfAbsent(next.text(), next);
      }
    }
    return goals.values().stream()
        .filter(
            next ->
                isUncertain(next)
                    || explainer.producers().stream().anyMatch(each -> each.mayGive(next)))
        .filter(next -> facts.fitting(next).isEmpty())
        .map(this::explain)
        .toList();
  }

  /** The patterns on a session's facts that the condition would be nearer to holding with. */
  private static List<Condition.Pattern> needed(Condition condition) {
    if (condition instanceof Condition.Pattern pattern) {
      boolean stored =
          pattern.supply() == Condition.Supply.MEMORY
              || pattern.supply() == Condition.Supply.STREAM;
      return stored ? List.of(pattern) : List.of();
    } else if (condition instanceof Condition.Computed
        || (condition instanceof Condition.Quantified quantified && quantified.negated())) {
      return List.of();
    }
    return condition.parts().stream()
        .skip(condition instanceof Condition.Forall ? 1 : 0)
        .flatMap(part -> needed(part).stream())
        .toList();
  }

  /** The fields that the pattern's equalities fix, and those that it binds for the goal's own. */
  private static FactGoal askedFor(
      Condition.Pattern pattern,
      Class<?> type,
      Map<String, @Nullable Object> variables,
      Producer producer,
      FactGoal goal) {
    Map<String, Class<?>> types = new LinkedHashMap<>();
    FactGoal.fieldsOf(type).forEach(field -> types.put(field.getName(), field.getType()));
    Map<String, Wanted> fields = new LinkedHashMap<>();
    for (List<Token> constraint : Expressions.conjuncts(pattern.constraints())) {
      Map.Entry<String, List<Token>> sides =
          Expressions.equality(constraint, variables.keySet()).orElse(null);
      Class<?> fieldType = sides == null ? null : types.get(sides.getKey());
      if (sides != null && fieldType != null) {
        // Drools reads a string as a date where the field is one, which is not repeated here.
        Expressions.valueOf(sides.getValue(), null, variables)
            .filter(
                value ->
                    !(value.object() instanceof String)
                        || (FactShape.isValue(fieldType)
                            && !fieldType.getName().startsWith("java.time")))
            .ifPresent(value -> fields.put(sides.getKey(), Wanted.of(value.object())));
      } else if (constraint.size() == 3 && types.containsKey(constraint.get(2).text())) {
        goal.fields()
            .forEach(
                (field, wanted) -> {
                  List<Token> value = producer.product().values().getOrDefault(field, List.of());
                  if (constraint.get(1).is(":")
                      && Token.join(value).equals(constraint.get(0).text())) {
                    fields.put(constraint.get(2).text(), wanted);
                  }
                });
      }
    }
    return FactGoal.of(type, true, fields);
  }
}
