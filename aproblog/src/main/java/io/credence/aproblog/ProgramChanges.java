package io.credence.aproblog;

import io.credence.aproblog.internal.prolog.grounding.Grounding;
import io.credence.aproblog.internal.prolog.syntax.Parser;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.ground.TwinProgram;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Further evidence, actions and other labels for a program, by the names that its text gives them.
 */
record ProgramChanges(
    List<Map.Entry<String, Boolean>> evidence,
    Map<String, Label> labels,
    Map<Term, Boolean> actions) {
  static final ProgramChanges NONE = new ProgramChanges(List.of(), Map.of(), Map.of());

  private static final Origin SUPPOSED = Origin.of("given", Place.of("what-if"));

  ProgramChanges given(String atom, boolean value) {
    return new ProgramChanges(
        Stream.concat(evidence.stream(), Stream.of(Map.entry(atom, value))).toList(),
        labels,
        actions);
  }

  ProgramChanges withLabel(String name, Label label) {
    Map<String, Label> all = new LinkedHashMap<>(labels);
    all.put(name, Objects.requireNonNull(label, "label"));
    return new ProgramChanges(evidence, all, actions);
  }

  ProgramChanges set(String atom, boolean value) {
    Map<Term, Boolean> all = new LinkedHashMap<>(actions);
    if (Boolean.valueOf(!value).equals(all.put(atomOf(atom), value))) {
      throw new IllegalArgumentException(
          atom + " is set both true and false. Keep one of the two.");
    }
    return new ProgramChanges(evidence, labels, all);
  }

  /** Refuses a question that is about one world, if there are actions. */
  void requireNoActions(String question) {
    if (!actions.isEmpty()) {
      throw new IllegalStateException(
          question + " cannot be asked after an action. Leave out set.");
    }
  }

  /** Grounds the program with some further atoms, and makes the changes in what that gives. */
  Grounding ground(List<Term> extra, Function<List<Term>, Grounding> grounder) {
    List<Term> all = new ArrayList<>(extra);
    evidence.forEach(seen -> all.add(atomOf(seen.getKey())));
    all.addAll(actions.keySet());
    Grounding grounding = grounder.apply(all);
    GroundProgram program = grounding.program();
    for (int i = 0; i < evidence.size(); i++) {
      Atom atom = derived(grounding, extra.size() + i, evidence.get(i).getKey());
      program.add(new Observation(atom, evidence.get(i).getValue(), SUPPOSED, null));
    }
    Map<String, Unknown> unknowns = labels.isEmpty() ? Map.of() : unknownsByName(grounding);
    // Every rule of a new grounding counts as changed already.
    labels.forEach(
        (name, label) -> program.relabel(unknownFor(unknowns, name, label), label, List.of()));
    return actions.isEmpty() ? grounding : afterActions(grounding, extra.size() + evidence.size());
  }

  /** The atom for one of the further terms that were grounded. */
  static Atom derived(Grounding grounding, int extra, String name) {
    Atom atom = grounding.extra().get(extra);
    if (!atom.isDefined()) {
      throw Subject.unknown(
          name,
          "nothing derives " + name + ".",
          grounding.queries().stream().map(Term::toString).toList());
    }
    return atom;
  }

  private Grounding afterActions(Grounding grounding, int first) {
    int next = first;
    for (Term term : actions.keySet()) {
      if (derived(grounding, next++, term.toString()).isSettled()) {
        throw new IllegalArgumentException(
            term
                + " is certain, and grounding has relied on that. Give it a label, such as 1.0::, to set it.");
      }
    }
    // Goals of different forms can each have an atom for the same term.
    Map<Atom, Boolean> fixed = new LinkedHashMap<>();
    for (Rule rule : grounding.program().rules()) {
      for (Atom head : rule.heads()) {
        if (!head.isAuxiliary() && actions.containsKey(head.key())) {
          fixed.put(head, actions.get(head.key()));
        }
      }
    }
    List<Atom> asked =
        Stream.concat(grounding.queried().stream(), grounding.extra().stream()).toList();
    TwinProgram twin = new TwinProgram(asked, grounding.program().observations(), fixed);
    twin.asked.forEach(twin.program()::query);
    int queries = grounding.queried().size();
    return new Grounding(
        twin.program(),
        grounding.queries(),
        twin.asked.subList(0, queries),
        twin.asked.subList(queries, asked.size()),
        grounding.labels(),
        grounding.warnings());
  }

  static Term atomOf(String text) {
    try {
      Term term = Parser.term("atom", text);
      if (term.isGround() && term.isCallable()) {
        return term;
      }
    } catch (InputException e) {
      throw new IllegalArgumentException(text + " is not an atom: " + e.reason(), e);
    }
    throw new IllegalArgumentException(text + " is not an atom with all of its values. Give them.");
  }

  static Map<String, Unknown> unknownsByName(Grounding grounding) {
    Map<String, Unknown> unknowns = new LinkedHashMap<>();
    for (Grounding.Written written : grounding.labels()) {
      // Names differ, unless the values in two of them were cut short alike.
      String name = written.unknown().name();
      if (unknowns.putIfAbsent(name, written.unknown()) != null) {
        unknowns.put(name + " #" + unknowns.size(), written.unknown());
      }
    }
    return unknowns;
  }

  /** The unknown of this name, which must be for as many heads as the label is. */
  static Unknown unknownFor(Map<String, Unknown> unknowns, String name, Label label) {
    Unknown unknown = unknowns.get(name);
    if (unknown == null) {
      String remedy =
          Spelling.nearest(name, unknowns.keySet())
              .map(nearest -> "Did you mean \"" + nearest + "\"?")
              .orElse("Name a clause without its labels, as in labels().");
      throw new IllegalArgumentException("there is no label \"" + name + "\". " + remedy);
    }
    if (label.outcomes() != unknown.label().outcomes()) {
      throw new IllegalArgumentException(
          "\"%s\" has %s head(s), but the label %s is for %s. Give one value for each head."
              .formatted(name, unknown.label().outcomes(), label, label.outcomes()));
    }
    return unknown;
  }
}
